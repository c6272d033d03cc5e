namespace GridTwin.Simulation;

/// <summary>Brings an asset up to <paramref name="Now"/> and tells it what is wanted from then on.</summary>
/// <param name="Now">Never earlier than before. Of several instructions at one instant, the last holds.</param>
/// <param name="SetPoint">What the controller asks. For the grid or a feeder, the flow that its bus needs.</param>
/// <param name="ForcedDrawKw">What an island, a full feeder or a call on the reserve needs it to draw instead.</param>
/// <param name="IsLast">The run ends here.</param>
/// <param name="ReserveMetKw">For the reserve, how much of it the stores hold or, in a call, deliver.</param>
internal sealed record Instruction(
    Instant Now,
    SetPoint? SetPoint,
    double? ForcedDrawKw = null,
    bool IsLast = false,
    double ReserveMetKw = 0
)
{
    /// <summary>For the grid or a panel, the currents that flow through it.</summary>
    public LineCurrents Currents { get; init; }

    /// <summary>A panel above it has tripped or failed, so it gives and takes nothing, and has no set-point.</summary>
    public bool IsDark { get; init; }

    /// <summary>The grid connection's own breaker or fuse is open, which the site meets as an outage.</summary>
    public bool IsGridTripped { get; init; }

    /// <summary>For a car or a vehicle at a cabinet, the power that it is given.</summary>
    public double CabinetShareKw { get; init; }

    /// <summary>For a cabinet, what it gives.</summary>
    public CabinetOutput? CabinetOutput { get; init; }

    /// <summary>The site with faults added. The asset then repeats its last response, and time does not move.</summary>
    public Site? RevisedTruth { get; init; }

    /// <summary>The set-point's power, or 0 without a set-point.</summary>
    public double SetPointKw => SetPoint?.PowerKw ?? 0;

    /// <summary>The power that the set-point sheds, or 0 without a set-point.</summary>
    public double ShedKw => SetPoint?.ShedKw ?? 0;

    /// <summary>The share of its rating that it has now, given what faults leave of it.</summary>
    public double ShareLeftOf(Profile availability) => IsDark ? 0 : availability.At(Now);

    public bool IsOutageOn(Site site) => IsGridTripped || site.IsOutageAt(Now);
}
