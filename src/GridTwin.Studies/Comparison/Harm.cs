namespace GridTwin.Studies;

/// <summary>A way in which a run lets the site or its users down, and which a low cost cannot make up for.</summary>
/// <param name="Goal">What a run without this harm achieves.</param>
/// <param name="Material">A smaller mean difference between two contenders does not decide between them.</param>
/// <param name="Severe">From this mean on, a contender fails.</param>
/// <param name="AlsoGovernedBy">Other metrics on which a requirement says how much of it is acceptable.</param>
internal sealed record Harm(Requirement Goal, double Material, double Severe, params string[] AlsoGovernedBy)
{
    private const double Any = 1e-9;

    /// <summary>The gravest comes first.</summary>
    public static IReadOnlyList<Harm> All { get; } =
    [
        new(None(Metric.Trips), Material: Any, Severe: Any, Metric.DarkMinutes),
        new(None(Metric.OverLimit), Material: 1, Severe: 1, Metric.PeakLoading),
        new(None(Metric.Unserved), Material: 0.1, Severe: 1),
        new(
            Requirement.Parse($"{Metric.Delivered} >= 100"),
            Material: 1,
            Severe: 5,
            Metric.Shortfall,
            Metric.WorstDriver
        ),
        new(None(Metric.FinalShortfall), Material: 1, Severe: double.PositiveInfinity),
    ];

    public string MetricName => Goal.MetricName;

    /// <summary>How far a mean of its metric is from the goal.</summary>
    public double AmountAt(double? mean) => Math.Abs((mean ?? Goal.Threshold) - Goal.Threshold);

    public bool IsGovernedBy(Requirement requirement) =>
        requirement.MetricName == MetricName || AlsoGovernedBy.Contains(requirement.MetricName);

    private static Requirement None(string metric) => Requirement.Parse($"{metric} <= 0");
}
