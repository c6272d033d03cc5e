namespace GridTwin.Tests;

/// <summary>Drivers and loads that do not do what the twin expects.</summary>
public sealed class RealDriverTests
{
    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task Power_that_a_full_car_leaves_goes_to_another_park(string controller)
    {
        // The first car is full after 3 kWh, and the other needs 28 of the remaining 29. 31 kWh x 0.2 = 6.20.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2}
            cable: {type: converter, to: yard, rating_kw: 8}
            north: {type: car_park, chargers: 1, bus: yard, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, id: a, energy_kwh: 24}]}
            south: {type: car_park, chargers: 1, bus: yard, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 28}]}
            """;
        const string Reality = """
            reality: {assets: {north: {sessions: [
              {id: a, arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 3}]}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.Equal(6.2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    [InlineData("oracle")]
    public async Task Drivers_who_always_leave_early_are_served_before_the_cheapest_hours(string controller)
    {
        // The car leaves at 06:00, so its 20 kWh cost 0.2 at best and 0.3 at worst.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {every: 2h, values: [0.3, 0.3, 0.2, 0.1]}}
            lot: {type: car_park, chargers: 1, charge_kw: 10, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T08:00, energy_kwh: 20}]}
            """;
        const string Reality = """
            reality: {assets: {lot: {drivers: {leave_early: {share: 1, by: 2h}}}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 8, step: "30min", more: Reality)), controller);

        Assert.InRange(run.Outcome.Objective, 3.99, 6.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    [InlineData("oracle")]
    public async Task A_vehicle_whose_trips_always_take_more_is_charged_for_that(string controller)
    {
        // It needs 25 kWh, and a margin may add up to 15 more, at 0.2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2}
            van: {type: vehicle, capacity_kwh: 40, charge_kw: 20, soc_initial: 0,
              trips: [{leave: 2026-01-05T03:00, back: 2026-01-05T03:30, energy_kwh: 20}]}
            """;
        const string Reality = """
            reality: {assets: {van: {drivers: {emptier: {share: 1, by_kwh: 5}}}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.InRange(run.Outcome.Objective, 4.99, 8.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    [InlineData("oracle")]
    public async Task A_vehicle_that_always_sets_off_early_is_ready(string controller)
    {
        // It leaves at 02:00, so its 20 kWh cost 0.2 at best and 0.3 at worst.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.3, 0.2, 0.1, 0.1]}
            van: {type: vehicle, capacity_kwh: 20, charge_kw: 20, soc_initial: 0,
              trips: [{leave: 2026-01-05T03:00, back: 2026-01-05T03:30, energy_kwh: 20}]}
            """;
        const string Reality = """
            reality: {assets: {van: {drivers: {leave_early: {share: 1, by: 1h}}}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.InRange(run.Outcome.Objective, 3.99, 6.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_battery_behind_a_converter_follows_spikes_that_no_forecast_shows(string controller)
    {
        // The load takes 2 kWh and at most 4 kW, which the full battery covers.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.3}
            house: {type: load, power_kw: 2}
            inverter: {type: converter, to: dc, rating_kw: 6, efficiency: 0.9}
            battery: {type: battery, bus: dc, capacity_kwh: 10, charge_kw: 6, soc_initial: 1, soc_final: 0}
            """;
        const string Reality = """
            reality: {assets: {house: {power_kw: {actual: {every: 10min, values: [1, 4, 1, 1, 4, 1]}}}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 1, step: "30min", more: Reality)), controller);

        Assert.Equal(0, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Fact]
    public async Task A_car_that_came_full_is_no_longer_taken_for_full_once_it_discharges()
    {
        // It sells 20 kWh at 0.5, and buys them back at 0.1.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: [0.5, 0.5, 0.1, 0.1],
              sell_price: [0.5, 0.5, 0.05, 0.05]}
            lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, capacity_kwh: 40, soc_arrival: 1,
                soc_target: 1}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), "mpc");

        Assert.Equal(-8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }
}
