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

    /// <summary>Higher is nearer to failing. Ties go to the higher objective, which is a sign of strain.</summary>
    public (double WorstExcess, double Objective) Nearness => (WorstExcess, Objective);

    private double WorstExcess =>
        Values.Select(result => result.Requirement.Excess(result.Value)).DefaultIfEmpty(double.NegativeInfinity).Max();
}
