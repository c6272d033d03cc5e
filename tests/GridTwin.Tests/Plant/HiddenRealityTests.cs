namespace GridTwin.Tests;

/// <summary>What controllers may see of reality, and what their links do to that.</summary>
public sealed class HiddenRealityTests
{
    private const string Battery = "battery: {type: battery, capacity_kwh: 100, charge_kw: 10, soc_initial: 0.5}";

    [Theory]
    [InlineData("kind: lost_commands")]
    [InlineData("kind: delayed_commands, delay: 30min")]
    [InlineData("kind: stale_measurements")]
    [InlineData("kind: noisy_measurements, relative: 0.2")]
    public async Task Perfect_links_meet_no_fault_of_the_control_system(string fault)
    {
        var faults = Faults(
            $"{fault}, at: 2026-01-05T00:00, for: 4h",
            "kind: failure, asset: battery, power_fraction: 0.5, at: 2026-01-05T02:00, for: 2h"
        );
        var watcher = new Watcher(("battery", 10)) { HasPerfectLinks = true };
        var record = await Watch(Yaml($"{BigGrid}\n{Battery}", more: faults), watcher);

        Near([10, 10, 5, 5], record.Kw("battery"));
        Near([0.5, 0.7], watcher.Seen.Select(seen => ((BatteryState)seen.States["battery"]).Soc));
        Assert.Equal(FaultKind.Failure, Assert.Single(watcher.Seen[1].Faults).Kind);
    }

    [Fact]
    public async Task Effects_that_only_reality_has_reach_the_plant_and_not_the_controller()
    {
        const string Needs = "capacity_kwh: 100, soc_arrival: 0.9, soc_target: 1";
        var yaml = Yaml(
            $"{BigGrid}\n{Battery}\nlot: {{type: car_park, chargers: 2, charge_kw: 10, "
                + $"sessions: [{Car("slow", 0, 1, Needs)}, {Car("fast", 0, 1, Needs)}]}}",
            more: "reality: {assets: {battery: {ageing: lfp}, lot: {taper: cccv, min_charge_kw: 2}}}"
        );
        var watcher = new Watcher(("lot/slow", 1), ("lot/fast", 10));
        var record = await Watch(yaml, watcher);

        // The taper allows 5.5 kW at first, which decays at 0.45 an hour.
        Near([5.5 * (1 - Math.Exp(-0.45)) / 0.45, 0, 0, 0], record.Kw("lot"));
        Assert.True(record.Outcome.Costs["battery_ageing"] > 0);

        var expected = World.Draw(TwinOf(yaml), 1).Expected;
        var knownParks = watcher.Seen[0].Cars.Select(car => car.Park).Concat(expected.Assets.OfType<CarPark>());
        Assert.All(knownParks, park => Assert.True(park.Hardware is { MinChargeKw: 0, Charging.Taper: null }));
        Assert.Null(expected.Assets.OfType<Battery>().Single().Ageing);
    }

    private static async Task<RunRecord> Watch(string yaml, Watcher watcher)
    {
        await using var simulator = new Simulator(1);
        return await simulator.PlayAsync(World.Draw(TwinOf(yaml), 1), (_, _, _) => watcher);
    }
}
