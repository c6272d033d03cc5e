namespace GridTwin.Tests;

/// <summary>The clock spares a controller some calls. A run must be the same as if it had made them all.</summary>
public sealed class SparedCallTests
{
    private const string Site = """
        grid: {type: grid, import_limit_kw: 30, buy_price: {every: 2h, values: [0.3, 0.1, 0.2], repeat: true}}
        battery: {type: battery, capacity_kwh: 20, charge_kw: 10, soc_initial: 0.5}
        lot:
          type: car_park
          chargers: 12
          charge_kw: 11
          taper: cccv
          sessions:
            per_day: 12
            arrival: {mean: "03:00", sd: 1h}
            stay: {mean: 6h, sd: 1h, min: 2h}
            capacity_kwh: 40
            soc_arrival: {min: 0.2, max: 0.6}
            soc_target: 0.95
        """;

    private static readonly string LinkFaults = Faults(
        "kind: lost_commands, share: 0.6, at: 2026-01-05T01:00, for: 4h",
        "kind: noisy_measurements, relative: 0.1, at: 2026-01-05T04:00, for: 2h",
        "kind: delayed_commands, delay: 3min, at: 2026-01-05T06:00, for: 1h"
    );

    [Theory]
    [InlineData("uncontrolled", false)]
    [InlineData("uncontrolled", true)]
    [InlineData("llf", false)]
    [InlineData("llf", true)]
    [InlineData("peak-shaving", true)]
    public async Task A_rule_is_called_less_often_and_sends_the_same_set_points(string rule, bool hasFaults)
    {
        var twin = TwinOf(Yaml(Site, hours: 12, step: "15min", more: hasFaults ? LinkFaults : ""));
        var create = Controllers.Prepare(new(rule, Exact));
        await using var simulator = new Simulator(1);

        async Task<(RunRecord Record, int Calls)> PlayAsync(bool takesEveryCall)
        {
            Counted? counted = null;
            var record = await simulator.PlayAsync(World.Draw(twin, seed: 1), (knowledge, truth, planner) =>
                counted = new Counted(create(knowledge, truth, planner), takesEveryCall)
            );
            return (record, counted!.Calls);
        }

        var spared = await PlayAsync(takesEveryCall: false);
        var unspared = await PlayAsync(takesEveryCall: true);

        Assert.Equal(unspared.Record.Schedule, spared.Record.Schedule);
        Assert.Equal(unspared.Record.Outcome.Objective, spared.Record.Outcome.Objective);
        Assert.InRange(spared.Calls, 1, unspared.Calls - 1);
    }

    private sealed class Counted(IController controller, bool takesEveryCall) : IController
    {
        public int Calls { get; private set; }

        public async ValueTask<Decision> DecideAsync(Observation observation)
        {
            Calls++;
            var decision = await controller.DecideAsync(observation);
            return takesEveryCall ? decision with { ForArrivals = null, IgnoresCarFlows = false } : decision;
        }
    }
}
