namespace GridTwin.Model;

/// <summary>Plans are solved again, with efficiencies at the last plan's powers, until the set-points move by less than the tolerance in all.</summary>
internal sealed record IterationSettings(int MostIterations, double ToleranceKwh)
{
    public static IterationSettings Default { get; } = new(20, 0.05);
}
