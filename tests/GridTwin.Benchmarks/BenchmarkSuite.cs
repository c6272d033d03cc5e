using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>Every benchmark, in the order of the printed table.</summary>
internal static class BenchmarkSuite
{
    private const string RealCases = "../shared/cases/real";
    private const string JplWeek = "../shared/cases/electrical/jpl-week.yaml";
    private const string LargeCases = "../shared/cases/large";
    private const string SixtyChargers = "tests/GridTwin.Benchmarks/sixty-chargers.yaml";
    private const string HundredChargers = "tests/GridTwin.Benchmarks/hundred-chargers.yaml";

    public static IReadOnlyList<Benchmark> All { get; } =
    [
        .. Runs(),
        .. Campaigns(),
        .. Sizings(),
        .. LargePlans(),
        .. LimitedFleets(),
        .. PublishedModels(),
        .. Growth(),
        .. Sharing(),
        .. PythonSteps(),
        .. Reading(),
        ChargePoints(),
    ];

    private static IEnumerable<Benchmark> Runs()
    {
        const string CampusWeek = $"run {RealCases}/campus-week.yaml --controller mpc";
        const string CampusFromFebruary = $"{CampusWeek} --set time.start=2019-02-02T00:00";

        // The targets for the two JPL years are a fiftieth and a hundredth of ACN-Sim's 51.8 s and 200 s.
        return
        [
            new("start-up", "run tests/GridTwin.Benchmarks/one-load.yaml", Cost) { TargetSeconds = 0.4 },
            new("jpl-year", $"run {RealCases}/jpl-year.yaml --controller uncontrolled", Delivered)
            {
                TargetSeconds = 1.04,
                TargetMegabytes = 400,
            },
            new("jpl-year-100kw", $"run {RealCases}/jpl-year-100kw.yaml --controller llf", Delivered)
            {
                TargetSeconds = 2,
            },
            new("jpl-week-amps-llf", $"run {JplWeek} --controller llf", DeliveredAndLoading) { TargetSeconds = 3 },
            new("jpl-week-amps-mpc", $"run {JplWeek} --controller mpc", DeliveredAndLoading) { TargetSeconds = 60 },
            new("campus-week", CampusWeek, Cost) { TargetSeconds = 7 },
            new("campus-month", $"{CampusFromFebruary} --set time.duration=30d", Cost),
            new("campus-year", $"{CampusFromFebruary} --set time.duration=365d", Cost) { TargetSeconds = 480 },
            new("workplace", "run twins/workplace.yaml", Cost) { TargetSeconds = 2 },
        ];
    }

    private static IEnumerable<Benchmark> Campaigns()
    {
        const string ThousandRuns = $"stress {HundredChargers} --controller llf --runs 1000";
        return
        [
            new("thousand-runs", $"{ThousandRuns} --no-regret", MeanCost) { TargetSeconds = 15 },
            new("thousand-runs-with-regret", ThousandRuns, MeanCost) { TargetSeconds = 25 },
        ];
    }

    private static IEnumerable<Benchmark> Sizings()
    {
        const string DepotYear = "size examples/depot/depot.yaml --set time.duration=365d --set time.step=15min";
        return
        [
            new("size-reopt", "size ../shared/cases/sizing/reopt.yaml", LifeCycleCost)
            {
                TargetSeconds = 60,
                TargetMegabytes = 2000,
            },
            new("size-depot-year", DepotYear, LifeCycleCost) { TargetSeconds = 300 },
            new("size-park-year", $"size {SixtyChargers}", LifeCycleCost) { TargetSeconds = 300 },
        ];
    }

    private static IEnumerable<Benchmark> LargePlans() =>
        [
            new("plan-car-park-1000", $"plan {LargeCases}/car-park-1000.yaml", Objective) { TargetSeconds = 3 },
            new("plan-cars-100", $"plan {LargeCases}/cars-100.yaml --gap 0.01", Objective)
            {
                TargetSeconds = 1.8,
                MaxObjective = 392.5,
            },
            new("plan-cars-1000", $"plan {LargeCases}/cars-1000.yaml --gap 0.01", Objective)
            {
                TargetSeconds = 15,
                MaxObjective = 3373,
            },
            new("plan-cars-10000", $"plan {LargeCases}/cars-10000.yaml --gap 0.01", Objective)
            {
                TargetSeconds = 60,
                TargetMegabytes = 4000,
                MaxObjective = 34075,
            },
            new("plan-cars-10000-in-10s", $"plan {LargeCases}/cars-10000.yaml --gap 0 --time-limit 10s", Objective)
            {
                TargetSeconds = 11,
            },
        ];

    private static IEnumerable<Benchmark> LimitedFleets()
    {
        const string TenThousandCars = "plan tests/GridTwin.Benchmarks/ten-thousand-cars.yaml --time-limit 10s";
        string[] cases = ["minimum", "taper", "reserve", "usage", "mix"];
        return cases.Select(name => new Benchmark($"plan-fleet-{name}", $"{TenThousandCars} --case {name}", Objective)
        {
            TargetSeconds = 11,
        });
    }

    private static IEnumerable<Benchmark> PublishedModels() =>
        [
            new("aluisio-iterated", "plan twins/aluisio-2019.yaml", Iterations) { TargetSeconds = 3 },
            new("qi-scenarios", "study scenarios twins/qi-2023.yaml --runs 0", Scenarios) { TargetSeconds = 3 },
            new("marzoghi-front", "study interval twins/marzoghi-2019.yaml --runs 0", Front) { TargetSeconds = 60 },
        ];

    /// <summary>Shows how the time grows with the number of cars, with shorter steps and with longer runs.</summary>
    private static IEnumerable<Benchmark> Growth() =>
        [
            ScaledRun(cars: 100, step: "15min", days: 10),
            ScaledRun(cars: 200, step: "15min", days: 1),
            ScaledRun(cars: 2000, step: "15min", days: 1),
            ScaledRun(cars: 200, step: "15min", days: 10),
            ScaledRun(cars: 2000, step: "15min", days: 10),
            ScaledRun(cars: 100, step: "90s", days: 10),
            ScaledRun(cars: 100, step: "15min", days: 100),
            ScaledRun(cars: 100, step: "15min", days: 1000),
        ];

    /// <summary>Shows what it costs to send small runs to a worker.</summary>
    private static IEnumerable<Benchmark> Sharing()
    {
        const string SmallRuns =
            $"stress {HundredChargers} --controller llf --runs 4000 --no-regret --set assets.lot.sessions.per_day=10";
        return
        [
            new("share-none", $"{SmallRuns} --workers 1", MeanCost),
            new("share-all", $"{SmallRuns} --workers 0", MeanCost) { HasWorker = true },
        ];
    }

    private static IEnumerable<Benchmark> PythonSteps()
    {
        const string Script = "tests/GridTwin.Benchmarks/env_steps.py";
        return
        [
            new("python-steps", Script, StepRate) { MinStepsPerSecond = 2800 },
            new("python-steps-projected", $"{Script} --project", StepRate),
        ];
    }

    private static IEnumerable<Benchmark> Reading()
    {
        const int Million = 1_000_000;
        return
        [
            new("read-series-million", "inspect", Rows)
            {
                InputLines = LargeFiles.Series(Million),
                TargetSeconds = 2,
                TargetMegabytes = 250,
            },
            new("read-sessions-million", "inspect", Rows)
            {
                InputLines = LargeFiles.SessionLog(Million),
                TargetSeconds = 2,
                TargetMegabytes = 250,
            },
            new("read-series-six-million", "inspect", Rows)
            {
                InputLines = LargeFiles.Series(6 * Million),
                TargetMegabytes = 1500,
            },
        ];
    }

    private static string Rows(JsonNode summary) => $"{(int?)summary["count"]:N0} rows";

    /// <summary>Five minutes at speed 1. Booting takes some seconds more, but the clock must keep up.</summary>
    private static Benchmark ChargePoints() =>
        new("ocpp-1000", "run tests/GridTwin.Benchmarks/thousand-charge-points.yaml", Exchange)
        {
            HasBackend = true,
            TargetSeconds = 315,
            TargetMegabytes = 1000,
        };

    private static Benchmark ScaledRun(int cars, string step, int days)
    {
        const int ImportKwPerCar = 3;
        var command =
            $"run {HundredChargers} --controller llf"
            + $" --set assets.lot.chargers={cars}"
            + $" --set assets.lot.sessions.per_day={cars}"
            + $" --set assets.grid.import_limit_kw={ImportKwPerCar * cars}"
            + $" --set time.step={step}"
            + $" --set time.duration={days}d";
        return new Benchmark($"growth-{cars}cars-{step}-{days}d", command, Delivered);
    }

    private static string Delivered(JsonNode summary) =>
        $"{(double?)summary["realised"]?["ev_delivered_kwh"]:N0} kWh delivered";

    private static string DeliveredAndLoading(JsonNode summary) =>
        $"{Delivered(summary)}, lines loaded to {(double?)summary["realised"]?["peak_loading_percent"]:F1}%";

    private static string StepRate(JsonNode summary) =>
        $"{(double?)summary["steps_per_second"]:N0} steps a second, "
        + $"{(double?)summary["delivered_kwh"]:N0} kWh delivered";

    private static string Exchange(JsonNode summary)
    {
        var backend = summary["backend"];
        var messages = (int?)backend?["messages_sent"] + (int?)backend?["messages_received"];
        var problems = backend?["problems"]?.AsArray().Count;
        return $"{DeliveredAndLoading(summary)}, {messages:N0} messages, {problems} problems";
    }

    private static string Cost(JsonNode summary) => $"cost {(double?)summary["realised"]?["total_cost"]:N2}";

    private static string LifeCycleCost(JsonNode summary)
    {
        var error = (double?)summary["representative_days"]?["error"];
        var sampling = error is null ? "" : $", representative days off by {100 * error:F1}%";
        return $"life-cycle cost {(double?)summary["life_cycle_cost"]:N0}{sampling}";
    }

    private static string MeanCost(JsonNode summary) =>
        $"mean cost {(double?)summary["results"]?[0]?["metrics"]?["total_cost"]?["mean"]:N2}";

    private static string Objective(JsonNode summary)
    {
        var objective = (double?)summary["planned"]?["objective"];
        var gapPercent = 100 * (double?)summary["gap"];
        return $"objective {objective:N2}, gap {gapPercent:F2}%";
    }

    private static string Iterations(JsonNode summary) =>
        $"{summary["iterations"]?.AsArray().Count} solves, converged: {summary["converged"]}";

    private static string Scenarios(JsonNode summary) =>
        $"{summary["scenarios"]?.AsArray().Count} scenarios, {summary["status"]}";

    private static string Front(JsonNode summary) => $"{summary["front"]?.AsArray().Count} points, {summary["status"]}";
}
