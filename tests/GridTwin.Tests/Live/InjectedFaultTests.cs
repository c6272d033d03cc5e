using GridTwin.Reporting;
using static GridTwin.Tests.ProtectedSites;
using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

/// <summary>A fault that is added to a running simulation must act just as if it had been in the twin.</summary>
public sealed class InjectedFaultTests
{
    private const string Often = "per_day: 12, for: {min: 5min, max: 70min}";

    [Theory]
    [InlineData(1, "llf")]
    [InlineData(2, "mpc")]
    [InlineData(3, "self-consumption")]
    [InlineData(5, "cheapest-hours")]
    public Task Every_kind_of_fault(int seed, string controller) =>
        AssertSameAsFromTheStart(new RandomSite(seed).ToYaml().Replace("per_day: 1,", "per_day: 5,"), controller);

    [Theory]
    [InlineData(1, "edf")]
    [InlineData(2, "day-ahead")]
    public Task Failures_on_buses_and_calls_on_the_reserve(int seed, string controller)
    {
        string[] assets = ["pv", "van", "tank", "pump", "gas", "inverter"];
        var failures = assets.Select(id => $"{{kind: failure, asset: {id}, power_fraction: 0.1, {Often}}}, ");
        var yaml = new RandomSite(seed).WithEverything().Replace("faults: [", $"faults: [{string.Concat(failures)}");
        return AssertSameAsFromTheStart(yaml, controller);
    }

    [Theory]
    [InlineData(6, "llf")]
    [InlineData(12, "uncontrolled")]
    public Task Panels_that_fail_trip_and_heat_up(int seed, string controller)
    {
        const string Devices = "transformer: onan, protection: {rating_a: 9, multiples: [2], times_s: [600]}";
        var yaml = new RandomWiring(seed).ToYaml().Replace("type: panel,", $"type: panel, {Devices},");
        var faults = Faults(
            $"kind: failure, asset: first, {Often}",
            $"kind: failure, asset: second, power_fraction: 0.5, {Often}",
            $"kind: heat_wave, rise_c: 15, {Often}",
            $"kind: outage, {Often}"
        );
        return AssertSameAsFromTheStart(yaml + faults, controller);
    }

    [Fact]
    public Task A_cabinet_that_fails() =>
        AssertSameAsFromTheStart(
            new RandomHub(3).ToYaml() + Faults($"kind: failure, asset: c, power_fraction: 0.2, {Often}"),
            "llf"
        );

    [Fact]
    public async Task A_battery_that_an_FMU_simulates()
    {
        using var folder = new Scratch();
        var fmu = $"fmu: {{file: '{new TestFmu(3).WriteTo(folder)}', {TestFmu.StoreKeys}}}";
        var battery = $"b: {{type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0.5, soc_final: 0, {fmu}}}";
        var faults = Faults("kind: failure, asset: b, at: 2026-01-05T01:10:30, for: 20min");
        var yaml = Yaml($"{BigGrid}\nload: {{type: load, power_kw: 9}}\n{battery}", more: faults);

        await AssertSameAsFromTheStart(yaml, "self-consumption");
    }

    [Fact]
    public async Task A_fault_in_a_moving_run_begins_within_its_step_and_the_controller_is_not_started_again()
    {
        var world = World.Draw(TwinOf(SiteOf(GridOf(100), Oven("4h", [10], "bus: main"))), seed: 1);
        var controllersMade = 0;
        Instant? start = null;
        Pacer pacer = null!;
        pacer = new Pacer(world.Expected.Time, speed: 60, view =>
        {
            if (start is not null || view.Now == At(0))
                return;

            var outage = new Fault(FaultKind.Outage, default, At(1), Size: 0);
            start = pacer.Revise(now => world with { Faults = [outage with { Start = now }] });
            pacer.SetSpeed(LiveServer.MaxSpeed);
        });
        IController Counted(PriorKnowledge knowledge, Site truth, IPlanner planner)
        {
            controllersMade++;
            return new Watcher();
        }

        await using var simulator = new Simulator(1) { PlaysOnce = true };
        var run = await simulator.RunAsync(world, Counted, pacer, default);

        Assert.InRange(start!.Value, At(0) + Duration.FromSeconds(1), At(0.24));
        Assert.Equal(10 * ThreePhaseKwPerA * start.Value.HoursUntil(At(1)), run.Outcome.UnservedKwh, 1e-6);
        Assert.Equal(1, controllersMade);
    }

    [Fact]
    public async Task A_backend_stays_connected_and_is_told_of_a_charger_that_fails()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        var world = World.Draw(TwinOf(OcppSites.Site()), seed: 1);
        var failure = new Fault(FaultKind.Failure, At(0.5), At(0.6), Size: 0) { AssetId = "lot" };
        Pacer pacer = null!;
        pacer = new Pacer(world.Expected.Time, speed: 1e6, view =>
        {
            if (pacer.RevisedWorld is not null || view.CompleteSteps == 0)
                return;

            pacer.Revise(_ => world with { Faults = [failure] });
            pacer.Resume();
        });
        pacer.Pause();

        await using var simulator = new Simulator(1);
        await simulator.RunAsync(world, OcppSites.BackendAt(OcppSites.Settings(backend.Url)).Factory, pacer, default);

        Assert.Equal(30, backend.Calls.Single(call => call.State == "Faulted").Minute);
        Assert.Single(backend.Requests);
    }

    /// <summary>Steps through the run, and adds each fault in the pause before it begins or is announced.</summary>
    private static async Task AssertSameAsFromTheStart(string yaml, string controller)
    {
        var drawn = World.Draw(TwinOf(yaml), seed: 1);
        var time = drawn.Expected.Time;

        // Every third fault begins on a step's boundary, which is where a paused run stands.
        Fault Moved(Fault fault, int index) =>
            index % 3 == 2 ? fault with { Start = time.At(time.IndexOf(fault.Start)) } : fault;
        var world = drawn with { Faults = [.. drawn.Faults.Select(Moved).OrderBy(fault => fault.Start)] };
        World KnownBefore(Instant end) =>
            world with
            {
                Faults = [.. world.Faults.Where(fault => fault.Start - (fault.Notice ?? Duration.Zero) < end)],
            };

        var nextPause = time.At(1);
        Pacer pacer = null!;
        pacer = new Pacer(time, speed: 1, view =>
        {
            if (view.Now != nextPause || view.Now == time.End)
                return;

            nextPause += time.Step;
            pacer.Revise(_ => KnownBefore(nextPause));
            pacer.Step();
        });
        pacer.Pause();

        var factory = Controllers.Prepare(new(controller, SolverOptions.Default));
        var atFirst = KnownBefore(time.At(1));
        await using var simulator = new Simulator(1) { PlaysOnce = true };
        var injected = await simulator.RunAsync(atFirst, factory, pacer, default);
        var expected = await simulator.RunAsync(world, factory);

        Assert.True(atFirst.Faults.Count < world.Faults.Count);
        Assert.Equal(TablesOf(expected), TablesOf(injected));
        Assert.Equal(expected.Outcome.Objective, injected.Outcome.Objective, 1e-6);
    }

    private static string TablesOf(RunRecord record)
    {
        using var text = new StringWriter();
        RunTables.Events(record, text);
        RunTables.Schedule(record, text);
        RunTables.Timeseries(record, text);
        RunTables.Sessions(record, text);
        return text.ToString();
    }
}
