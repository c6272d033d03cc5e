using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>A car that is still parked when the run ends is no source of free energy.</summary>
public sealed class StillParkedTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_slow_car_keeps_its_target_reachable(string controller)
    {
        // The 1.5 h after the run give 4.5 of its 15 kWh, and the run's 4 h at most 12.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.5}
            lot: {type: car_park, chargers: 1, charge_kw: 3, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:30, energy_kwh: 15}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.InRange(run.Outcome.EvDeliveredKwh, 10.49, 12.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Two_parks_keep_their_targets_reachable_under_the_shared_limit(string controller)
    {
        // The 2 h after the run give 10 of the 28 kWh, and the run's 4 h at most 20.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 5, buy_price: [0.1, 0.1, 0.5, 0.5]}
            north: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, energy_kwh: 14}]}
            south: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, energy_kwh: 14}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.InRange(run.Outcome.EvDeliveredKwh, 17.99, 20.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Cars_keep_their_targets_reachable_behind_a_feeder(string controller)
    {
        // The 2 h after the run give 10 of the 28 kWh, and the run's 4 h at most 20.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.1, 0.1, 0.1, 0.9]}
            cable: {type: converter, to: yard, rating_kw: 5}
            lot: {type: car_park, chargers: 2, bus: yard, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, energy_kwh: 14},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, energy_kwh: 14}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.InRange(run.Outcome.EvDeliveredKwh, 17.99, 20.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_parked_car_is_not_emptied_into_the_house(string controller)
    {
        // What the house took would be bought back at the same price, less two losses, so the car stays idle.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.3}
            house: {type: load, power_kw: 5}
            lot: {type: car_park, chargers: 1, charge_kw: 11, discharge_kw: 11, charge_efficiency: 0.9,
              discharge_efficiency: 0.9, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T20:00, capacity_kwh: 60, soc_arrival: 0.8,
              soc_target: 0.8}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "30min")), controller);

        Assert.Equal(0, run.Outcome.EvDeliveredKwh, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_tapering_car_keeps_its_target_reachable(string controller)
    {
        // The hour after the run gives at most 3.25 (e^0.9 - 1) / 0.9 = 5.27 of the 7.5 kWh.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.3}
            lot: {type: car_park, chargers: 1, charge_kw: 10, taper: cccv, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 0.95}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.InRange(run.Outcome.EvDeliveredKwh, 2.22, 7.51);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_load_that_goes_on_leaves_less_room_after_the_run(string controller)
    {
        // The load leaves 2 kW, so the 2 h after the run give 4 of the 11 kWh, and the run's 4 h at most 8.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: [0.1, 0.1, 0.1, 0.9]}
            shop: {type: load, power_kw: 8}
            lot: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, energy_kwh: 11}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.InRange(run.Outcome.EvDeliveredKwh, 6.99, 8.01);
        Assert.Empty(run.Violations);
    }
}
