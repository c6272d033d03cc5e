using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A figure by which runs are compared.</summary>
/// <param name="Name">Its key in files and in requirements.</param>
/// <param name="Heading">Null if it is not shown in the main table.</param>
/// <param name="Measure">Null for the regret, which needs the oracle's run as well.</param>
/// <param name="MoreIsBetter">Otherwise less is better.</param>
internal sealed record Metric(string Name, string? Heading, Func<RunRecord, double>? Measure, bool MoreIsBetter = false)
{
    public const string TotalCost = "total_cost";
    public const string Objective = "objective";
    public const string ServiceCost = "service_cost";
    public const string CostWithOwed = "cost_with_owed";
    public const string Owed = "ev_owed_kwh";
    public const string FinalShortfall = "ev_final_shortfall_kwh";
    public const string Regret = "regret";
    public const string Delivered = "delivered_percent";
    public const string WorstDriver = "worst_driver_percent";
    public const string Shortfall = "ev_shortfall_kwh";
    public const string DeliveredKwh = "ev_delivered_kwh";
    public const string PeakImport = "peak_import_kw";
    public const string Unserved = "unserved_kwh";
    public const string OverLimit = "over_limit_min";
    public const string Trips = "trips";
    public const string DarkMinutes = "dark_min";
    public const string PeakLoading = "peak_loading_percent";
    public const string Violations = "violations";
    public const string LoadServed = "load_served_kwh";
    public const string WornBatteries = "worn_batteries";
    public const string TripHeat = "trip_heat_percent";
    public const string DecisionTime = "decision_ms";

    // Rounding keeps 100.00000000001 kW from failing a limit of 100.
    private const int Decimals = 6;

    public static IReadOnlyList<Metric> All { get; } =
    [
        new(TotalCost, "Cost", run => run.Outcome.TotalCost),
        new(Regret, "Regret", Measure: null),
        new(Delivered, "Delivered %", run => DeliveredPercent(Needs(run)), MoreIsBetter: true),
        new(WorstDriver, "Worst driver %", WorstDriverPercent, MoreIsBetter: true),
        new(PeakImport, "Peak kW", run => run.Outcome.PeakImportKw),
        new(OverLimit, "Over limit min", run => SiteLimits.MinutesOver(run.Violations)),
        new(Unserved, "Unserved kWh", run => Tolerance.ZeroIfNegligible(run.Outcome.UnservedKwh)),
        new("health_lost_percent", "Health lost %", HealthLostPercent),
        new("emissions_kg", "Emissions kg", run => run.Outcome.EmissionsKg.Values.Sum()),
        new("churn_kw", "Churn kW", run => run.ChurnKw),
        new(DecisionTime, "Decision ms", run => run.DecisionTime.TotalMilliseconds),
        new(Objective, Heading: null, run => run.Outcome.Objective),
        new(ServiceCost, Heading: null, CostWithServicePenalties),
        new(Shortfall, Heading: null, run => run.Outcome.EvShortfallKwh),
        new(DeliveredKwh, Heading: null, run => run.Outcome.EvDeliveredKwh, MoreIsBetter: true),
        new("ev_turned_away", Heading: null, run =>
            run.Sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway)
        ),
        new(Violations, Heading: null, run => run.Violations.Count),
        new("fallbacks", Heading: null, run => run.Fallbacks),
        new(CostWithOwed, "Cost with owed", run => run.Outcome.CostWithOwed),
        new(Owed, "Owed kWh", run => Tolerance.ZeroIfNegligible(run.Outcome.EvOwedKwh)),
        new(FinalShortfall, Heading: null, VehiclesFinalShortfallKwh) { Scope = MetricScope.Vehicle },
        new(PeakLoading, "Peak loading %", run => run.Outcome.PeakLoadingPercent ?? 0)
        {
            Scope = MetricScope.LimitInAmps,
        },
        new(Trips, "Trips", run => run.Trips.Count) { Scope = MetricScope.Protection },
        new(DarkMinutes, "Dark min", run => run.DarkMinutes) { Scope = MetricScope.Protection },
        new(TripHeat, "Trip heat %", run => run.Outcome.Peak(Quantity.TripHeatPercent))
        {
            Scope = MetricScope.Protection,
        },
        new("at_risk_s", "At risk s", run => run.Outcome.HighestTotal(Quantity.AtRiskSeconds))
        {
            Scope = MetricScope.Protection,
        },
        new("hot_spot_c", "Hot spot °C", run => run.Outcome.Peak(Quantity.PeakHotSpotC))
        {
            Scope = MetricScope.Transformer,
        },
        new("life_used_min", "Life used min", run => run.Outcome.HighestTotal(Quantity.LifeUsedMin))
        {
            Scope = MetricScope.Transformer,
        },
        new(LoadServed, Heading: null, LoadServedKwh, MoreIsBetter: true) { Scope = MetricScope.Load },
        new(WornBatteries, Heading: null, run => WornBattery.In(run).Count()) { Scope = MetricScope.Ageing },
    ];

    /// <summary>Null for a metric that every site has.</summary>
    public MetricScope? Scope { get; private init; }

    public static Metric Named(string name) => All.First(metric => metric.Name == name);

    public bool AppliesTo(Site site) => Scope?.Includes(site) ?? true;

    /// <summary>All metrics that apply to a run but the regret.</summary>
    public static Dictionary<string, double> Of(RunRecord run)
    {
        var values = new Dictionary<string, double>();
        foreach (var metric in All)
        {
            // Adding 0 turns a negative zero into a positive one.
            if (metric.Measure is { } measure && metric.AppliesTo(run.Site))
                values[metric.Name] = Math.Round(measure(run), Decimals) + 0.0;
        }

        return values;
    }

    /// <summary>Whether these hold every metric that <see cref="Of"/> gives for any site.</summary>
    public static bool AreComplete(IReadOnlyDictionary<string, double> metrics) =>
        All.All(metric => metric.Measure is null || metric.Scope is not null || metrics.ContainsKey(metric.Name));

    /// <summary>A run that ends below the oracle is its own yardstick, so the regret is never negative.</summary>
    public static Dictionary<string, double> WithRegret(
        IReadOnlyDictionary<string, double> run,
        IReadOnlyDictionary<string, double> oracle
    ) => new(run) { [Regret] = Math.Round(Math.Max(0, run[Objective] - oracle[Objective]), Decimals) };

    /// <summary>One for each car that has left, and one for all the trips of each fleet vehicle.</summary>
    private static List<EnergyNeed> Needs(RunRecord run)
    {
        var ofCars = run
            .Sessions.Where(outcome => outcome.End != SessionEnd.StillParked)
            .Select(outcome => new EnergyNeed(outcome.Session.NeededKwh, outcome.ShortfallKwh));
        var ofVehicles = run.Site.Assets.OfType<Vehicle>().Select(vehicle => TripsNeed(run.Outcome.Trace[vehicle.Id]));
        return [.. ofCars.Concat(ofVehicles).Where(need => need.NeededKwh > 0)];
    }

    private static EnergyNeed TripsNeed(AssetTrace vehicle)
    {
        var shortfallKwh = vehicle.Total(Quantity.ShortfallKwh);
        return new EnergyNeed(vehicle.Total(Quantity.TripKwh) + shortfallKwh, shortfallKwh);
    }

    private static double DeliveredPercent(List<EnergyNeed> needs)
    {
        if (needs.Count == 0)
            return 100;

        var shortfallKwh = needs.Sum(need => need.ShortfallKwh);
        var neededKwh = needs.Sum(need => need.NeededKwh);
        return 100 * Math.Max(0, 1 - (shortfallKwh / neededKwh));
    }

    private static double WorstDriverPercent(RunRecord run) =>
        Needs(run).Select(need => DeliveredPercent([need])).Append(100).Min();

    private static double CostWithServicePenalties(RunRecord run) =>
        run.Outcome.CostWithOwed
        + run.Outcome.Penalties.GetValueOrDefault("ev_shortfall")
        + run.Outcome.Penalties.GetValueOrDefault(Load.UnservedKind);

    private static double VehiclesFinalShortfallKwh(RunRecord run) =>
        run
            .Site.Assets.OfType<Vehicle>()
            .Sum(vehicle =>
                Tolerance.ZeroIfNegligible(run.Outcome.Trace[vehicle.Id].Total(Quantity.FinalShortfallKwh))
            );

    private static double LoadServedKwh(RunRecord run) =>
        run.Site.Assets.OfType<Load>().Sum(load => run.Outcome.Trace[load.Id].Total(Quantity.EnergyKwh));

    private static double HealthLostPercent(RunRecord run)
    {
        var batteries = run.Site.Assets.OfType<Battery>().ToList();
        if (batteries.Count == 0)
            return 0;

        var fadedKwh = batteries.Sum(battery => run.Outcome.Trace[battery.Id].Total(Quantity.FadedKwh));
        return 100 * fadedKwh / batteries.Sum(battery => battery.CapacityKwh);
    }

    private readonly record struct EnergyNeed(double NeededKwh, double ShortfallKwh);
}
