namespace GridTwin.Tests;

public sealed class BreakTests : IDisposable
{
    private const string Reality = """
        reality:
          assets:
            load: {power_kw: {error: {relative: 0.05}}}
            lot: {drivers: {late: {share: 0.5, by: {min: 0s, max: 1h}},
              emptier: {share: 0.5, by_kwh: {min: 0, max: 4}}}}
          faults:
            - {kind: failure, asset: lot, chargers: 1, per_day: 0.5, for: {min: 5min, max: 30min}}
            - {kind: price_spike, per_day: 0.05, for: {min: 10min, max: 1h}, add_per_kwh: {min: 0, max: 4}}
            - {kind: delayed_commands, per_day: 0.5, for: 1h, delay: {min: 1s, max: 5min}}
            - {kind: heat_wave, per_day: 0.3, for: 6h, rise_c: {min: 2, max: 8}}
        """;

    private readonly Scratch _folder = new();
    private readonly string _path;

    public BreakTests() =>
        _path = _folder.Write(
            "t.yaml",
            Yaml(
                "grid: {type: grid, import_limit_kw: 40, buy_price: 0.2}\nload: {type: load, power_kw: 10}\n"
                    + "lot: {type: car_park, chargers: 3, charge_kw: 11, "
                    + $"sessions: [{Car("a", 8, 17, "energy_kwh: 30")}, {Car("b", 13, 22, "energy_kwh: 30")}]}}",
                24,
                more: Reality
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_finds_a_planted_weakness_that_random_runs_miss_and_shrinks_it_to_that_cause()
    {
        var twin = TwinFile.Load(_path, []).Twin;
        var requirement = Requirement.Parse("ev_shortfall_kwh < 1");
        ControllerFactory planted = (_, _, _) => new Planted();
        await using var workers = new RunPool(2);

        var random = await workers.MapAsync(
            [.. Enumerable.Range(1, 100)],
            (simulator, seed) => simulator.PlayAsync(World.Draw(twin, seed), planted),
            default
        );
        Assert.All(random, run => Assert.Equal(0, run.Outcome.EvShortfallKwh));

        var contender = new NamedController("planted", planted, null, null);
        var result = await new FailureSearch(
            twin,
            new(
                new("", [], false, null, []),
                sets => TwinFile.Load(_path, sets).Twin,
                contender,
                contender,
                [requirement],
                workers,
                default
            )
        ).RunAsync(200);
        var found = TwinFile.Load(_path, result.Attempt.Scenario.Sets()).Twin;
        var fault = Assert.Single(World.Draw(found, found.Seed).Faults);

        Assert.True(result.Attempt.IsBroken);
        Assert.StartsWith("fault: {kind: price_spike", Assert.Single(result.Attempt.Scenario.Describe()));
        Assert.InRange(fault.Size, 3, 3 + (4.0 / 64));
        Assert.Equal(Duration.FromMinutes(10), fault.End - fault.Start);
    }

    [Fact]
    public async Task The_twin_that_it_writes_replays_the_failure()
    {
        // The load passes 12.5 kW only with a heat wave and a forecast error together: 10 × 1.15 × 1.16 is 13.34.
        string[] options =
        [
            "--controller",
            "llf",
            "--set",
            "assets.grid.import_limit_kw=12.5",
            "--set",
            "assets.lot.sessions=[]",
            "--require",
            "over_limit_min <= 0",
            "--json",
        ];
        var found = await Processes.GridTwin(_folder, ["break", "t.yaml", .. options, "--workers", "1"]);
        var replay = await Processes.GridTwin(
            _folder,
            [.. ChildProcess.Words((string)found.Json["replay"]!).Skip(1), "--json"]
        );

        Assert.Equal(1, found.ExitCode);
        Assert.Equal(2, found.Json["causes"]!.AsArray().Count);
        Assert.InRange((double)replay.Json["violations"]![0]!["worst"]!, 1e-4, 0.1);
        Assert.Equal(
            found.Json["causes"]!.ToJsonString(),
            (await Processes.GridTwin(_folder, ["break", "t.yaml", .. options, "--workers", "2"])).Json[
                "causes"
            ]!.ToJsonString()
        );
    }

    [Fact]
    public async Task Where_it_finds_nothing_it_says_how_much_it_tried()
    {
        var result = await Processes.GridTwin(
            _folder,
            "break",
            "t.yaml",
            "--controller",
            "llf",
            "--require",
            "ev_shortfall_kwh < 1",
            "--tries",
            "40"
        );
        Assert.Equal(0, result.ExitCode);
        Assert.StartsWith(
            "NOT BROKEN: llf met every requirement in 40 tries, drawn from the 7 possible causes",
            result.Output
        );
    }

    /// <summary>
    /// Charges at once, unless it sees a price above 3.2 in the hour after 14:00, which stops it for good.
    /// </summary>
    private sealed class Planted : IController
    {
        private readonly UncontrolledController _sound = new();
        private bool _isStuck;

        public ValueTask<Decision> DecideAsync(Observation observation)
        {
            _isStuck |=
                observation.Now.InUtc().Hour == 14 && observation.Meters.Present(new("grid", "buy_price")) > 3.2;
            return _isStuck
                ? new(new Decision(new Dictionary<string, SetPoint>(), Instant.MaxValue))
                : _sound.DecideAsync(observation);
        }
    }
}
