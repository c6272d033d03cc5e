namespace GridTwin.Control;

/// <summary>
/// Equal sharing by water filling: every car gets the same power, and what one cannot take goes to the rest. Where a
/// share would be below the chargers' minimum, the latest arrivals wait.
/// </summary>
internal sealed class EqualShareRule : IRule
{
    public void Allocate(PowerBudget budget, Observation observation)
    {
        var headroomKw = budget.LimitKw - budget.ImportKw;
        bool GetsItsMinimum(CarState car, int carsAhead) =>
            headroomKw >= (carsAhead + 1) * car.Park.Hardware.MinChargeKw;

        // The slowest cars go first, so that what they cannot take is shared among the others.
        var served = budget.WaitingCars.Where(GetsItsMinimum).OrderBy(car => car.MaxKw).ToList();
        foreach (var (index, car) in served.Index())
        {
            var shareKw = (budget.LimitKw - budget.ImportKw) / (served.Count - index);
            budget.Charge(car, ceilingKw: budget.ImportKw + shareKw);
        }
    }
}
