namespace GridTwin.Model;

/// <summary>
/// When iterated planning stops. A plan is solved again, with the efficiencies at the last plan's powers, until the
/// set-points together change by less than the tolerance.
/// </summary>
internal sealed record IterationSettings(int MaxIterations, double ToleranceKwh)
{
    public static IterationSettings Default { get; } = new(MaxIterations: 20, ToleranceKwh: 0.05);
}
