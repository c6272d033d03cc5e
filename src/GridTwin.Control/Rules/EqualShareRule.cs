namespace GridTwin.Control;

/// <summary>Every car gets the same power, and what one cannot take goes to the rest. Where a share would be below the chargers' minimum, the latest arrivals wait.</summary>
internal sealed class EqualShareRule : IRule
{
    public void Allocate(PowerBudget budget, Observation observation)
    {
        var roomKw = budget.LimitKw - budget.ImportKw;
        var served = budget
            .Waiting.Where((car, ahead) => roomKw >= (ahead + 1) * car.Park.Hardware.MinChargeKw)
            .OrderBy(car => car.HighestKw)
            .ToList();
        foreach (var (index, car) in served.Index())
            budget.Charge(car, budget.ImportKw + ((budget.LimitKw - budget.ImportKw) / (served.Count - index)));
    }
}
