namespace GridTwin.Model;

/// <summary>A kind of fault, and what its one number means.</summary>
/// <param name="Name">The <c>kind</c> in the twin file.</param>
/// <param name="SizeKey">The key of its size, if it has one. A <c>delay</c> is held in hours.</param>
/// <param name="DefaultSize">Null where the size must be given.</param>
/// <param name="LessIsWorse">The size is what is left, not what is lost.</param>
/// <param name="IsPhysical">It acts on the site, where a controller can see it, and not on the controller's links.</param>
internal sealed record FaultKind(
    string Name,
    string? SizeKey = null,
    double? DefaultSize = null,
    bool LessIsWorse = false,
    bool IsPhysical = false
)
{
    public const string DelayKey = "delay";

    public static readonly FaultKind Outage = new("outage", IsPhysical: true);
    public static readonly FaultKind GridLimit = new("grid_limit", "limit_kw", LessIsWorse: true, IsPhysical: true);
    public static readonly FaultKind PriceSpike = new("price_spike", "add_per_kwh", IsPhysical: true);
    public static readonly FaultKind HeatWave = new("heat_wave", "rise_c", IsPhysical: true);
    public static readonly FaultKind Failure = new("failure", "power_fraction", 0, LessIsWorse: true, IsPhysical: true);
    public static readonly FaultKind ReserveCall = new("reserve_call", "share", 1, IsPhysical: true);
    public static readonly FaultKind LostCommands = new("lost_commands", "share", 1);
    public static readonly FaultKind DelayedCommands = new("delayed_commands", DelayKey);
    public static readonly FaultKind StaleMeasurements = new("stale_measurements");
    public static readonly FaultKind NoisyMeasurements = new("noisy_measurements", "relative");
    public static readonly FaultKind LatePlanner = new("late_planner", DelayKey);
    public static readonly FaultKind SilentPlanner = new("silent_planner");

    public static IReadOnlyList<FaultKind> All =>
        [
            Outage,
            GridLimit,
            PriceSpike,
            HeatWave,
            Failure,
            ReserveCall,
            LostCommands,
            DelayedCommands,
            StaleMeasurements,
            NoisyMeasurements,
            LatePlanner,
            SilentPlanner,
        ];
}

/// <summary>One fault, as it happens.</summary>
internal sealed record Fault(FaultKind Kind, Instant Start, Instant End, double Size)
{
    /// <summary>Null where it concerns the whole site.</summary>
    public string? AssetId { get; init; }

    /// <summary>In a car park, it hits this many chargers, from the first on.</summary>
    public int Chargers { get; init; } = int.MaxValue;

    /// <summary>How long before its start controllers are told of it, and of its end.</summary>
    public Duration? Notice { get; init; }

    /// <summary>In a heat wave, the share by which loads grow for each degree.</summary>
    public double LoadPerC { get; init; }

    public string Description =>
        Kind.Name
        + Kind.SizeKey switch
        {
            null => "",
            FaultKind.DelayKey => $", delay {Text.Span(Durations.WholeSeconds(Size))}",
            var key => $", {key} {Text.Number(Size)}",
        };

    public bool Holds(Instant time) => time >= Start && time < End;

    public bool Hits(string assetId) => AssetId is null || AssetId == assetId;
}

/// <summary>A fault as the twin states it: at a set time with some chance, or at a random rate within some hours of the day.</summary>
/// <param name="Pattern">The fault, but for its time and size.</param>
/// <param name="At">Null for a random rate.</param>
/// <param name="Rate">The chance of the one at its set time, or else the mean number a day.</param>
/// <param name="FromHour">The earliest random start, on the local clock.</param>
/// <param name="ToHour">The latest.</param>
/// <param name="Hours">How long it lasts.</param>
/// <param name="Size">In the unit of its kind's size.</param>
internal sealed record FaultRisk(
    Fault Pattern,
    Instant? At,
    double Rate,
    double FromHour,
    double ToHour,
    Distribution Hours,
    Distribution Size
);
