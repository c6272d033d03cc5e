using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>Plans hold where cars, prices and profiles change within a step.</summary>
public sealed class WithinStepTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_battery_trades_between_prices_within_one_step(string controller)
    {
        // The load costs 2 kWh x 1.8 = 3.60. Moving 2 kWh from 0.5 to 0.1 saves 0.80.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: {every: 20min, values: [0.1, 0.5, 0.3, 0.3, 0.3, 0.3]}}
            shop: {type: load, power_kw: 6}
            battery: {type: battery, capacity_kwh: 10, charge_kw: 6, soc_initial: 0}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(2.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_pauses_while_a_short_stay_takes_the_whole_limit(string controller)
    {
        // The short stay needs all 10 kW, and the other car the remaining half hour. 10 kWh x 0.2 = 2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.2}
            lot: {type: car_park, chargers: 2, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:10, departure: 2026-01-05T00:40, energy_kwh: 5},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T01:00, energy_kwh: 5}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_fills_the_gaps_that_a_load_leaves_in_a_feeder(string controller)
    {
        // The gaps hold (2 + 8 + 2 + 8) / 4 = 5 kWh. With the load, 10 kWh / 0.8 x 0.2 = 2.50.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2}
            transformer: {type: converter, to: yard, rating_kw: 10, efficiency: 0.8}
            pump: {type: load, bus: yard, power_kw: {every: 15min, values: [8, 2, 8, 2]}}
            lot: {type: car_park, chargers: 1, bus: yard, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T01:00, energy_kwh: 5}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 1)), controller);

        Assert.Equal(2.5, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_vehicle_uses_the_parts_of_steps_around_its_trip(string controller)
    {
        // It lacks 8 kWh for the trip, at 0.3. The 50 minutes after it refill 10 kWh at 0.2. 2.40 + 2 = 4.40.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.3, 0.1, 0.2, 0.4]}
            van: {type: vehicle, capacity_kwh: 40, charge_kw: 12, soc_initial: 0.25,
              trips: [{leave: 2026-01-05T00:50, back: 2026-01-05T02:10, energy_kwh: 18}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(4.4, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task An_island_serves_a_car_through_clouds_within_steps(string controller)
    {
        // The battery has 1.25 + 1 kWh when the first cloud needs 3, so the engine gives 0.75 kWh. At one output for
        // the whole hour it gives 1 kWh, as a quarter of that finds the battery at its rating.
        const string Assets = """
            pv: {type: pv, power_kw: {every: 30min, values: [10, 0, 10, 0]}}
            hut: {type: load, power_kw: 2}
            battery: {type: battery, capacity_kwh: 10, charge_kw: 5, discharge_kw: 10, soc_initial: 0}
            engine: {type: generator, max_kw: 10, cost_per_kwh: 0.5}
            lot: {type: car_park, chargers: 1, charge_kw: 4, sessions: [
              {arrival: 2026-01-05T00:15, departure: 2026-01-05T01:45, energy_kwh: 6}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.InRange(run.Outcome.Objective, 0.37, 0.51);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_on_the_dc_bus_takes_only_what_the_inverter_would_clip(string controller)
    {
        // The 4 kW above the rating give the car its 4 kWh. The export stays 6 x 0.9 x 2 h, at 0.1.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.3, export_limit_kw: 50, sell_price: 0.1}
            inverter: {type: converter, to: dc, rating_kw: 6, efficiency: 0.9}
            pv: {type: pv, bus: dc, power_kw: 10}
            lot: {type: car_park, chargers: 1, bus: dc, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:30, departure: 2026-01-05T01:30, energy_kwh: 4}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(-1.08, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_limit_that_changes_within_a_step_is_kept(string controller)
    {
        // The limit gives (2 + 10 + 4) / 3 kWh an hour, and the car needs 10.6 of the 10.67, at 0.2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: {every: 20min, values: [2, 10, 4, 2, 10, 4]}, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 10.6}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(2.12, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task One_charger_serves_two_cars_in_turn_behind_two_converters(string controller)
    {
        // Each car takes 3.6 kWh, and the converters pass 0.9 x 0.8. 7.2 / 0.72 x 0.2 = 2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.2}
            transformer: {type: converter, to: yard, rating_kw: 20, efficiency: 0.9}
            rectifier: {type: converter, from: yard, to: dc, rating_kw: 20, efficiency: 0.8}
            lot: {type: car_park, chargers: 1, bus: dc, charge_kw: 20, sessions: [
              {arrival: 2026-01-05T00:05, departure: 2026-01-05T00:35, energy_kwh: 3.6},
              {arrival: 2026-01-05T00:35, departure: 2026-01-05T01:05, energy_kwh: 3.6}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Outcome.Objective, 0.01);
    }
}
