using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>One command line, and what it should stay within.</summary>
/// <param name="Name">By which it is chosen.</param>
/// <param name="Command">Its words are split at spaces. Paths are from the root of the checkout.</param>
/// <param name="TargetSeconds">Null where it is only measured.</param>
/// <param name="Result">A few words from its summary, which show that the work was done.</param>
internal sealed record Benchmark(string Name, string Command, double? TargetSeconds, Func<JsonNode, string> Result)
{
    private const string Real = "../shared/cases/real";
    private const string Large = "../shared/cases/large";
    private const string Hundred = "tests/GridTwin.Benchmarks/hundred-chargers.yaml";
    private const string CampusFrom = $"run {Real}/campus-week.yaml --controller mpc --set time.start=2019-02-02T00:00";
    private const string SmallRuns =
        $"stress {Hundred} --controller llf --runs 4000 --no-regret --set assets.lot.sessions.per_day=10";

    // Those for the JPL years are a twentieth and a fiftieth of ACN-Sim's 53 and 211 s.
    public static IReadOnlyList<Benchmark> All { get; } =
    [
        new("jpl-year", $"run {Real}/jpl-year.yaml --controller uncontrolled", 2.65, Delivered)
        {
            TargetMegabytes = 400,
        },
        new("jpl-year-100kw", $"run {Real}/jpl-year-100kw.yaml --controller llf", 4.22, Delivered),
        new("campus-week", $"run {Real}/campus-week.yaml --controller mpc", 10, Cost),
        new("campus-month", $"{CampusFrom} --set time.duration=30d", null, Cost),
        new("campus-year", $"{CampusFrom} --set time.duration=365d", 480, Cost),
        new("workplace", "run twins/workplace.yaml", 2, Cost),
        new("thousand-runs", $"stress {Hundred} --controller llf --runs 1000 --no-regret", 15, MeanCost),
        new("thousand-runs-with-regret", $"stress {Hundred} --controller llf --runs 1000", null, MeanCost),
        new("plan-car-park-1000", $"plan {Large}/car-park-1000.yaml", 3, Objective),
        new("plan-cars-100", $"plan {Large}/cars-100.yaml --gap 0.01", 4, Objective) { MostObjective = 392.5 },
        new("plan-cars-1000", $"plan {Large}/cars-1000.yaml --gap 0.01", 15, Objective) { MostObjective = 3373 },
        new("plan-cars-10000", $"plan {Large}/cars-10000.yaml --gap 0.01", 60, Objective)
        {
            MostObjective = 34075,
            TargetMegabytes = 4000,
        },
        new("plan-cars-10000-in-10s", $"plan {Large}/cars-10000.yaml --gap 0 --time-limit 10s", 12, Objective),
        new("aluisio-iterated", "plan twins/aluisio-2019.yaml", 3, summary =>
            $"{summary["iterations"]?.AsArray().Count} solves, converged: {summary["converged"]}"
        ),
        new("qi-scenarios", "study scenarios twins/qi-2023.yaml --runs 0", 3, summary =>
            $"{summary["scenarios"]?.AsArray().Count} scenarios, {summary["status"]}"
        ),
        new("marzoghi-front", "study interval twins/marzoghi-2019.yaml --runs 0", 60, summary =>
            $"{summary["front"]?.AsArray().Count} points, {summary["status"]}"
        ),
        Growth(100, "15min", 10),
        Growth(1000, "15min", 10),
        Growth(100, "90s", 10),
        Growth(100, "15min", 100),
        Growth(100, "15min", 1000),
        new("share-none", $"{SmallRuns} --workers 1", null, MeanCost),
        new("share-all", $"{SmallRuns} --workers 0", null, MeanCost) { HasWorker = true },
    ];

    public double? TargetMegabytes { get; init; }

    public double? MostObjective { get; init; }

    /// <summary>Another process on loopback plays the runs, one at a time. Only the coordinator is measured.</summary>
    public bool HasWorker { get; init; }

    public string[] Arguments => Command.Split(' ');

    public bool IsMetBy(Measurement run) =>
        !(
            run.Seconds > TargetSeconds
            || run.PeakMegabytes > TargetMegabytes
            || (double?)run.Summary["planned"]?["objective"] > MostObjective
        );

    private static Benchmark Growth(int cars, string step, int days) =>
        new(
            $"growth-{cars}cars-{step}-{days}d",
            $"run {Hundred} --controller llf --set assets.lot.chargers={cars} --set assets.lot.sessions.per_day={cars} --set assets.grid.import_limit_kw={3 * cars} --set time.step={step} --set time.duration={days}d",
            null,
            Delivered
        );

    private static string Delivered(JsonNode summary) =>
        $"{(double?)summary["realised"]?["ev_delivered_kwh"]:N0} kWh delivered";

    private static string Cost(JsonNode summary) => $"cost {(double?)summary["realised"]?["total_cost"]:N2}";

    private static string MeanCost(JsonNode summary) =>
        $"mean cost {(double?)summary["results"]?[0]?["metrics"]?["total_cost"]?["mean"]:N2}";

    private static string Objective(JsonNode summary) =>
        $"objective {(double?)summary["planned"]?["objective"]:N2}, gap {100 * (double?)summary["gap"]:F2}%";
}
