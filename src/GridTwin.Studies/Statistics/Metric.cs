using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A figure by which runs are compared. It has a heading if it is shown in the main table.</summary>
internal sealed record Metric(string Name, string? Heading, Func<RunRecord, double>? Measure, bool MoreIsBetter = false)
{
    public const string TotalCost = "total_cost";
    public const string Objective = "objective";
    public const string ServiceCost = "service_cost";
    public const string Regret = "regret";
    public const string Delivered = "delivered_percent";
    public const string Unserved = "unserved_kwh";
    public const string DecisionTime = "decision_ms";

    public static IReadOnlyList<Metric> All { get; } =
    [
        new(TotalCost, "Cost", run => run.Outcome.TotalCost),
        new(Regret, "Regret", null),
        new(Delivered, "Delivered %", run => DeliveredPercent(Ended(run)), MoreIsBetter: true),
        new(
            "worst_driver_percent",
            "Worst driver %",
            run => Ended(run).Select(outcome => DeliveredPercent([outcome])).Append(100).Min(),
            MoreIsBetter: true
        ),
        new("peak_import_kw", "Peak kW", run => run.Outcome.PeakImportKw),
        new("over_limit_min", "Over limit min", run =>
            run.Violations.Where(violation => violation.Kind is "import_limit" or "export_limit")
                .Sum(violation => (violation.End - violation.Start).TotalMinutes)
        ),
        new(Unserved, "Unserved kWh", run => Tolerance.Significant(run.Outcome.UnservedKwh)),
        new("health_lost_percent", "Health lost %", HealthLostPercent),
        new("emissions_kg", "Emissions kg", run => run.Outcome.EmissionsKg.Values.Sum()),
        new("churn_kw", "Churn kW", run => run.ChurnKw),
        new(DecisionTime, "Decision ms", run => run.DecisionTime.TotalMilliseconds),
        new(Objective, null, run => run.Outcome.Objective),
        new(ServiceCost, null, run =>
            run.Outcome.TotalCost
            + run.Outcome.Penalties.GetValueOrDefault("ev_shortfall")
            + run.Outcome.Penalties.GetValueOrDefault("unserved_load")
        ),
        new("ev_shortfall_kwh", null, run => run.Outcome.EvShortfallKwh),
        new("ev_delivered_kwh", null, run => run.Outcome.EvDeliveredKwh, MoreIsBetter: true),
        new("ev_turned_away", null, run => run.Sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway)),
        new("violations", null, run => run.Violations.Count),
        new("fallbacks", null, run => run.Fallbacks),
    ];

    /// <summary>All but the regret, which takes the oracle's run as well. Rounding keeps 100.00000000001 kW from failing a limit of 100.</summary>
    public static Dictionary<string, double> Of(RunRecord run) =>
        All.Where(metric => metric.Measure is not null)
            .ToDictionary(metric => metric.Name, metric => Math.Round(metric.Measure?.Invoke(run) ?? 0, 6) + 0.0);

    public static bool AreWhole(IReadOnlyDictionary<string, double> metrics) =>
        All.All(metric => metric.Measure is null || metrics.ContainsKey(metric.Name));

    public static Dictionary<string, double> WithRegret(
        IReadOnlyDictionary<string, double> run,
        IReadOnlyDictionary<string, double> oracle
    ) => new(run) { [Regret] = Math.Round(run[ServiceCost] - oracle[ServiceCost], 6) };

    private static List<SessionOutcome> Ended(RunRecord run) =>
        [.. run.Sessions.Where(outcome => outcome.End != SessionEnd.StillParked && outcome.Session.NeededKwh > 0)];

    private static double DeliveredPercent(List<SessionOutcome> outcomes) =>
        outcomes.Count == 0
            ? 100
            : 100
                * Math.Max(
                    0,
                    1
                        - (
                            outcomes.Sum(outcome => outcome.ShortfallKwh)
                            / outcomes.Sum(outcome => outcome.Session.NeededKwh)
                        )
                );

    private static double HealthLostPercent(RunRecord run) =>
        run.Site.Assets.OfType<Battery>().ToList() is [_, ..] batteries
            ? 100
                * batteries.Sum(battery => run.Outcome.Trace[battery.Id].Total(Quantity.FadedKwh))
                / batteries.Sum(battery => battery.CapacityKwh)
            : 0;
}
