namespace GridTwin.Studies;

/// <summary>How a controller fared in one scenario. A controller that crashes there has failed too.</summary>
internal sealed record Attempt(
    StressScenario Scenario,
    IReadOnlyList<(Requirement Requirement, double Value)> Values,
    double Objective,
    string? Crash = null
)
{
    public bool IsBroken => Crash is not null || Values.Any(result => !result.Requirement.IsMetBy(result.Value));

    /// <summary>The requirement that it misses by most, or comes nearest to missing. A crash has none.</summary>
    public (Requirement Requirement, double Value) Nearest =>
        Values.MaxBy(result => (!result.Requirement.IsMetBy(result.Value), result.Requirement.Excess(result.Value)));

    /// <summary>In a search for a trip, the highest heat of any breaker or fuse. Otherwise it is 0.</summary>
    public double TripHeatPercent { get; init; }

    /// <summary>
    /// Higher is nearer to failing. Ties go to the hotter device, and then to the higher objective, which is a sign of
    /// strain.
    /// </summary>
    public (double WorstExcess, double TripHeat, double Objective) Nearness =>
        (WorstExcess, TripHeatPercent, Objective);

    private double WorstExcess =>
        Values.Select(result => result.Requirement.Excess(result.Value)).DefaultIfEmpty(double.NegativeInfinity).Max();
}
