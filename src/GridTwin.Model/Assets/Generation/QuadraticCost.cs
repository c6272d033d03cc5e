namespace GridTwin.Model;

/// <summary>
/// A generator's hourly cost of <paramref name="PerKw2H"/> × output². The planner approximates it piecewise linearly,
/// with <paramref name="Segments"/> chords of equal width.
/// </summary>
internal sealed record QuadraticCost(double PerKw2H, int Segments)
{
    /// <summary>The approximation's largest error, which is at the middle of each chord.</summary>
    public double MaxErrorPerH(Generator generator)
    {
        var segmentKw = (generator.MaxKw - generator.MinRunningKw) / Segments;
        return PerKw2H * Math.Pow(segmentKw / 2, 2);
    }
}
