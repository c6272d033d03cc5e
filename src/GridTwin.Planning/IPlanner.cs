namespace GridTwin.Planning;

/// <summary>Makes plans for a controller during a run.</summary>
internal interface IPlanner
{
    Task<Plan> PlanAsync(PlanRequest request);

    /// <summary>The simulated time at which a plan that is asked for now would arrive, or null for never.</summary>
    Instant? AnswerTime(Instant now);
}
