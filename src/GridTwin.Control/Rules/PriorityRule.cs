namespace GridTwin.Control;

/// <summary>Cars charge at full power, lowest key first, until the limit is reached. Ties go to the car that came first.</summary>
internal sealed class PriorityRule(Func<CarState, Instant, double> key) : IRule
{
    public void Allocate(PowerBudget budget, Observation observation)
    {
        foreach (var car in budget.Waiting.OrderBy(car => key(car, observation.Now)))
            budget.Charge(car, budget.LimitKw);
    }
}
