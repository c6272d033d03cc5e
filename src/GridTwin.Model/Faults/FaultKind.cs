namespace GridTwin.Model;

/// <summary>A kind of fault, and what the size of such a fault means.</summary>
/// <param name="Name">The <c>kind</c> in the twin file.</param>
/// <param name="SizeKey">The key of its size, if it has one. A <c>delay</c> is held in hours.</param>
/// <param name="DefaultSize">Null where the size must be given.</param>
/// <param name="LessIsWorse">The size is what is left, not what is lost.</param>
/// <param name="IsPhysical">It acts on the site, where a controller can see it, not on the controller's links.</param>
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
    public static readonly FaultKind Failure = new(
        "failure",
        "power_fraction",
        DefaultSize: 0,
        LessIsWorse: true,
        IsPhysical: true
    );
    public static readonly FaultKind ReserveCall = new("reserve_call", "share", DefaultSize: 1, IsPhysical: true);
    public static readonly FaultKind LostCommands = new("lost_commands", "share", DefaultSize: 1);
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
