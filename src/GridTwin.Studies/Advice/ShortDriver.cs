namespace GridTwin.Studies;

/// <summary>A car or a vehicle that left with too little energy, and why.</summary>
/// <param name="Violation">Its shortfall.</param>
/// <param name="Asset">The car park or the vehicle.</param>
/// <param name="Stay">When it was, or would have been, plugged in.</param>
/// <param name="NeededKwh">What its battery was to gain, or what the vehicle's trip takes.</param>
/// <param name="Charging">Its ratings at its charger.</param>
internal sealed record ShortDriver(
    Violation Violation,
    Asset Asset,
    Interval Stay,
    double NeededKwh,
    ChargingModel Charging
)
{
    /// <summary>Null for a vehicle.</summary>
    public Session? Session { get; init; }

    /// <summary>What it got during the stay, at the meter.</summary>
    public double DeliveredKwh { get; init; }

    public ShortfallCause Cause { get; init; } = ShortfallCause.NotGiven;

    /// <summary>The grid, panel, feeder or cabinet that tripped, or was nearly full.</summary>
    public Asset? Supply { get; init; }

    public Fault? Fault { get; init; }

    /// <summary>For how long the cause lasted. For a stay that is too short, how long it should have been.</summary>
    public Duration CauseLasts { get; init; }

    public double ShortfallKwh => Violation.Worst;

    public double MeterShortfallKwh => ShortfallKwh / Charging.ChargeEfficiency;

    /// <summary>What drivers who are short for the same cause have in common.</summary>
    public string Concern => $"{Violation.Kind}/{Cause}";
}
