namespace GridTwin.Tests;

/// <summary>A 10 kWh battery stands at its floor of 30%, beside a load of 1 kW.</summary>
public sealed class OutageFloorTests
{
    [Theory]
    [InlineData("soc_min_in_outage: 0", 0)]
    [InlineData("soc_min_in_outage: 0.1", 1)]
    [InlineData("soc_min_in_outage: 0.3", 3)]
    [InlineData("self_discharge_kw: 0", 3)]
    public async Task The_energy_between_the_floors_serves_an_outage(string keys, double unservedKwh)
    {
        var record = await Play(Site(keys, Outage("00:20", "3h")));
        Assert.Equal(unservedKwh, record.Outcome.UnservedKwh, 5);
        Assert.All(record.Violations, violation => Assert.Equal("unserved_load", violation.Kind));
    }

    [Fact]
    public async Task The_floor_moves_at_the_instants_when_outages_start_and_end()
    {
        var record = await Play(
            Site("soc_min_in_outage: 0", Outage("00:30", "1h"), Outage("02:45", "30min")),
            (0, "battery", -1)
        );
        Near([-0.5, -0.5, -0.25, -0.25], record.Kw("battery"));
    }

    [Fact]
    public async Task A_controller_sees_that_the_battery_can_discharge_only_during_the_outage()
    {
        var watcher = new Watcher();
        await using var simulator = new Simulator(1);
        var world = World.Draw(TwinOf(Site("soc_min_in_outage: 0", Outage("00:30", "1h"))), 1);
        await simulator.PlayAsync(world, (_, _, _) => watcher);

        var minKw = watcher.Seen.Select(seen => (seen.Now, ((BatteryState)seen.States["battery"]).MinKw));
        Assert.Equal([(At(0), 0), (At(0.5), -5), (At(1.5), 0)], minKw);
    }

    [Fact]
    public void The_outage_floor_cannot_be_above_the_usual_one()
    {
        var problem = Assert.Single(ProblemsOf(Site("soc_min_in_outage: 0.4")));
        Assert.Contains("soc_min_in_outage (0.4) is above soc_min (0.3)", problem.Cause, StringComparison.Ordinal);
    }

    private static string Outage(string at, string length) => $"kind: outage, at: 2026-01-05T{at}, for: {length}";

    private static string Site(string keys, params string[] faults) =>
        Yaml(
            $"{BigGrid}\nload: {{type: load, power_kw: 1}}\nbattery: {{type: battery, capacity_kwh: 10, charge_kw: 5, "
                + $"soc_min: 0.3, soc_initial: 0.3, soc_final: 0, {keys}}}",
            more: Faults(faults)
        );
}
