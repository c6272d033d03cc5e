namespace GridTwin.Planning;

/// <summary>
/// Keeps the targets of the cars that outlast the run reachable under the limits that they share afterwards. It is the
/// planner's form of <see cref="OwedEnergy.SharedSupplies"/>.
/// </summary>
internal static class OwedSupplyRows
{
    public static void Add(PlanContext context)
    {
        if (context.OwedCars.Count == 0)
            return;

        var model = context.Model;
        var cars = context.OwedCars.ConvertAll(owed => owed.Car);
        var laterOf = context.OwedCars.ToDictionary(owed => owed.Car.Park.CarId(owed.Car.Session), owed => owed.Later);
        Var? excess = null;
        foreach (var (index, supply) in context.OwedEnergy.SharedSupplies(cars).Index())
        {
            excess ??= model.AddSlack(
                new Label("owed_excess", Island.Id),
                context.OwedEnergy.SharedPenaltyPerKwh(cars)
            );
            var row = model.AtMost(new Label("owed_supply", Island.Id, index), supply.AvailableKwh).Minus(excess);
            foreach (var car in supply.Cars)
            {
                // What the car cannot take after these hours, it must take within them.
                var id = car.Park.CarId(car.Session);
                var due = model.AddVariable(new Label("owed_by_then", id, index));
                model
                    .AtMost(new Label("owed_due", id, index), car.RecoverableKwhAfter(supply.Hours))
                    .Plus(laterOf[id])
                    .Minus(due);
                row.Plus(due, 1 / car.Charging.ChargeEfficiency);
            }
        }
    }
}
