namespace GridTwin.Control;

/// <summary>
/// Sorts the cars by a key, lowest first, and gives each full power until the limit is reached. Ties go to the car
/// that came first.
/// </summary>
internal sealed class PriorityRule(Func<CarState, Instant, double> key, PlugOrder plugOrder) : IRule
{
    /// <summary>First come, first served (FCFS): in order of arrival.</summary>
    public static PriorityRule FirstComeFirstServed { get; } =
        new((car, _) => car.Session.Arrival.ToUnixTimeTicks(), PlugOrder.Arrival);

    /// <summary>Earliest deadline first (EDF): in order of stated departure.</summary>
    public static PriorityRule EarliestDeadlineFirst { get; } =
        new((car, _) => car.Session.Departure.ToUnixTimeTicks(), PlugOrder.Departure);

    /// <summary>Least laxity first (LLF): the car that can least afford to wait comes first.</summary>
    public static PriorityRule LeastLaxityFirst { get; } = new((car, now) => car.LaxityHours(now), PlugOrder.Laxity);

    public PlugOrder PlugOrder => plugOrder;

    public void ChargeCars(PowerBudget budget, Observation observation)
    {
        var queue = new CarQueue(budget, budget.LimitKw);
        foreach (var car in budget.WaitingCarsBy(key))
            queue.Serve(car);
        queue.Finish();
    }
}
