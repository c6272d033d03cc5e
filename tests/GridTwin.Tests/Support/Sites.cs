namespace GridTwin.Tests;

/// <summary>Small twins, written as users write them, and ways to plan and play them.</summary>
internal static class Sites
{
    public const string BigGrid = "grid: {type: grid, import_limit_kw: 1000, export_limit_kw: 1000, buy_price: 0.1}";

    public static readonly SolverOptions Exact = SolverOptions.Default with { Gap = 1e-7 };

    /// <summary>A time on the day on which <see cref="Yaml"/> starts its runs, a Monday.</summary>
    public static Instant At(double hours) =>
        Instant.FromUtc(2026, 1, 5, 0, 0) + Duration.FromSeconds(Math.Round(hours * 3600));

    /// <summary>The assets are on line 4 and after.</summary>
    public static string Yaml(
        string assets,
        int hours = 4,
        string step = "1h",
        string more = "",
        string start = "2026-01-05T00:00",
        string zone = "UTC"
    ) =>
        $"format: 1\ntime: {{start: {start}, zone: {zone}, duration: {hours}h, step: {step}}}\nassets:\n"
        + $"  {assets.ReplaceLineEndings("\n  ")}\n{more}\n";

    public static string Car(string id, double fromHour, double toHour, string needs) =>
        $"{{id: {id}, arrival: {Text.Utc(At(fromHour))}, departure: {Text.Utc(At(toHour))}, {needs}}}";

    public static LoadedTwin LoadWith(string yaml, params (string Name, string Content)[] files)
    {
        using var folder = new Scratch();
        foreach (var (name, content) in files)
            folder.Write(name, content);
        return TwinFile.Load(folder.Write("twin.yaml", yaml), []);
    }

    public static Twin TwinOf(string yaml, params (string Name, string Content)[] files) => LoadWith(yaml, files).Twin;

    public static IReadOnlyList<Problem> ProblemsOf(string yaml, params (string Name, string Content)[] files) =>
        Assert.Throws<InputException>(() => LoadWith(yaml, files)).Problems;

    public static RunRecord PlanOf(Site site) => RunRecord.Of(Planner.Solve(new(site, site.Time, Exact)));

    public static RunRecord PlanOf(string yaml) => PlanOf(World.Draw(TwinOf(yaml), 1).Expected);

    public static async Task<RunRecord> Run(
        Twin twin,
        string controller,
        bool ideal = false,
        int seed = 1,
        int threads = 1,
        int? horizonHours = null
    )
    {
        await using var simulator = new Simulator(threads);
        return await simulator.RunAsync(
            World.Draw(twin, seed, ideal),
            Controllers.Prepare(new(controller, Exact, horizonHours is { } hours ? Duration.FromHours(hours) : null))
        );
    }

    /// <summary>Plays fixed set-points against the plant.</summary>
    public static async Task<RunRecord> Play(string yaml, params (double Hour, string Id, double Kw)[] script)
    {
        await using var simulator = new Simulator(1);
        return await simulator.PlayAsync(World.Draw(TwinOf(yaml), 1), (_, _, _) => new Scripted(script));
    }

    /// <summary>Plays a plan's or a run's schedule against the plant, as <c>validate</c> does.</summary>
    public static async Task<RunRecord> Replay(string yaml, RunRecord record)
    {
        await using var simulator = new Simulator(1);
        var world = World.Draw(TwinOf(yaml), 1);
        return await simulator.PlayAsync(world, (_, _, _) => new ScheduleController(record.Schedule, world.Expected));
    }

    public static string Faults(params string[] faults) =>
        $"reality: {{faults: [{string.Join(", ", faults.Select(fault => $"{{{fault}}}"))}]}}";

    public static double[] Kw(this RunRecord record, string id) => record.Outcome.Trace.PowerKw(id);

    public static double[] Series(this RunRecord record, string id, Quantity quantity) =>
        record.Outcome.Trace[id][quantity];

    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-5) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private sealed class Scripted((double Hour, string Id, double Kw)[] script) : IController
    {
        public ValueTask<Decision> DecideAsync(Observation observation) =>
            new(
                new Decision(
                    script
                        .Where(row => At(row.Hour) <= observation.Now)
                        .GroupBy(row => row.Id)
                        .ToDictionary(rows => rows.Key, rows => new SetPoint(rows.Last().Kw)),
                    script
                        .Select(row => At(row.Hour))
                        .Where(time => time > observation.Now)
                        .Append(Instant.MaxValue)
                        .Min()
                )
            );
    }
}
