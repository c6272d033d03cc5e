namespace GridTwin.Simulation;

/// <summary>
/// A run as it stands. Nothing in it is a copy, so it costs no more as the run grows, and it may be read only while
/// the clock is showing it.
/// </summary>
/// <param name="Site">The true site, with the faults that are still to come.</param>
/// <param name="Now">It may lie between two instants at which something happens.</param>
/// <param name="Devices">The assets, and the cars that are parked.</param>
/// <param name="Realised">Only its complete steps hold.</param>
/// <param name="Plan">What the plans expect of each step, and how far they reach. Null without a plan.</param>
internal sealed record RunView(
    Site Site,
    Instant Now,
    IReadOnlyList<Device> Devices,
    Trace Realised,
    (Trace Trace, Instant Until)? Plan
)
{
    public int CompleteSteps => Site.Time.IndexOf(Now);

    /// <summary>All but the faults. The list only ever grows at its end.</summary>
    public required IReadOnlyList<RunEvent> Events { get; init; }

    public required ViolationLog Violations { get; init; }

    /// <summary>Copies the complete steps, if there are any. That takes longer as the run grows.</summary>
    public required Func<RunRecord?> CopyRecord { get; init; }

    public AssetState? StateOf(Device device) => device.Reading.State?.After(device.HoursSinceReading(Now));
}
