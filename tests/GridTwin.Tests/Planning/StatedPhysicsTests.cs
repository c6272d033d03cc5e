using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>Plans allow for the taper, minimum power and ageing that the twin states.</summary>
public sealed class StatedPhysicsTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_tapering_car_behind_a_converter_starts_before_the_cheap_hour(string controller)
    {
        // The limit is 10 - 0.9 (E - 40) kW, and 3.25 kW at the target. The last hour holds 3.25 (e^0.9 - 1) / 0.9 =
        // 5.27 of the 7.5 kWh, or 4.32 at constant powers. The rest costs 0.4: 1.576 to 1.893 after the converter.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {every: 1h, values: [0.4, 0.4, 0.4, 0.1]}}
            inverter: {type: converter, to: dc, rating_kw: 20, efficiency: 0.9}
            lot: {type: car_park, chargers: 1, bus: dc, charge_kw: 10, taper: cccv, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 0.95}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "20min")), controller);

        Assert.InRange(run.Outcome.Objective, 1.57, 1.9);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_tapering_car_with_five_minutes_to_spare_is_served(string controller)
    {
        // The taper takes ln(10 / 3.25) / 0.9 = 1.25 h of the 1.33 h. 7.5 kWh x 0.2 = 1.50.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 10, taper: cccv, sessions: [
              {arrival: 2026-01-05T00:10, departure: 2026-01-05T01:30, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 0.95}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2)), controller);

        Assert.Equal(1.5, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Two_tapering_cars_share_one_chargers_worth_of_power(string controller)
    {
        // One after the other they take 2 x 1.25 h of the 3 h. 15 kWh x 0.2 = 3.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: {every: 3h, values: [0.2, 0.1]}}
            lot: {type: car_park, chargers: 2, charge_kw: 10, taper: cccv, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 0.95},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 0.95}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "30min")), controller);

        Assert.Equal(3, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_small_surplus_goes_to_the_car_whose_own_minimum_it_reaches(string controller)
    {
        // 1.5 kW for 2 h reach only the second car's minimum, so it gets 3 kWh.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 0, buy_price: 0.2}
            pv: {type: pv, power_kw: 1.5}
            lot: {type: car_park, chargers: 2, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 3, min_charge_kw: 1.8},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 3, min_charge_kw: 1.4}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2, step: "30min")), controller);

        Assert.Equal(3, run.Outcome.EvDeliveredKwh, 0.01);
        Assert.All(run.Violations, violation => Assert.Equal("ev_shortfall", violation.Kind));
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Two_parks_whose_minimums_exceed_the_limit_take_turns(string controller)
    {
        // Only one fits at a time. Each takes 1.4 h at 10 kW, and 28 kWh x 0.2 = 5.60.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.2}
            north: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 6, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 14}]}
            south: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 6, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 14}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "30min")), controller);

        Assert.Equal(5.6, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    [InlineData("oracle")]
    [InlineData("llf")]
    public async Task Two_parks_take_turns_within_a_step(string controller)
    {
        // Only one fits at a time. Each takes 1.4 h at 10 kW, and 28 kWh x 0.2 = 5.60.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.2}
            north: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 6, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 14}]}
            south: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 6, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T03:00, energy_kwh: 14}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(5.6, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_feeds_the_house_only_when_the_load_reaches_its_minimum(string controller)
    {
        // Nothing may be exported, so only the last hour's 5 kWh come from the car, bought at 0.1. (4 + 5) x 0.1 + 2 x
        // 0.5 = 1.90.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: [0.1, 0.1, 0.5, 0.5]}
            house: {type: load, power_kw: [2, 2, 2, 5]}
            lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, min_charge_kw: 4, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, capacity_kwh: 60, soc_arrival: 0.5,
              soc_target: 0.5}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(1.9, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task An_ageing_vehicle_is_not_cycled_for_a_small_spread(string controller)
    {
        // A cycle earns 0.01 a kWh, far less than it wears. The shop alone costs 10 x 4 x (0.20 + 0.21) = 16.40.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 100, buy_price: {every: 4h, values: [0.2, 0.21]}}
            shop: {type: load, power_kw: 10}
            van: {type: vehicle, capacity_kwh: 80, charge_kw: 20, discharge_kw: 20, soc_min: 0.1, soc_initial: 0.1,
              ageing: nmc, trips: [{leave: 2026-01-06T06:00, back: 2026-01-06T07:00, energy_kwh: 0}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 8, step: "2h")), controller);

        Assert.Equal(16.4, run.Outcome.Costs["grid_import"], 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_tapering_vehicle_is_full_for_its_trip(string controller)
    {
        // From 25 to 50 kWh it needs 1.5 h + ln(10) / 0.9 = 4.06 h of the 6 h. The 25 kWh cost 0.1 to 0.3 each.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {every: 2h, values: [0.3, 0.2, 0.1, 0.1]}}
            van: {type: vehicle, capacity_kwh: 50, charge_kw: 10, soc_initial: 0.5, soc_final: 0, taper: cccv,
              trips: [{leave: 2026-01-05T06:00, back: 2026-01-05T07:00, energy_kwh: 50}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 8, step: "30min")), controller);

        Assert.InRange(run.Outcome.Objective, 2.5, 7.5);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_taper_that_falls_below_the_minimum_does_not_strand_the_car(string controller)
    {
        // The taper ends at 1 kW, below the minimum of 4.2, yet the car fills in 2.56 h of its 6. 10 kWh x 0.2 = 2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 6, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 10, min_charge_kw: 4.2, taper: cccv, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T06:00, capacity_kwh: 50, soc_arrival: 0.8,
              soc_target: 1}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 6, step: "30min")), controller);

        Assert.Equal(2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_skips_cheap_hours_whose_room_is_below_its_minimum(string controller)
    {
        // The cheap hours leave 3 kW, so the car needs the dear ones. The shop costs 1.40, and 8 kWh x 0.3 = 2.40.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: [0.3, 0.3, 0.1, 0.1]}
            shop: {type: load, power_kw: [0, 0, 7, 7]}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4.2, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 8}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(3.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_does_not_wait_for_hours_in_which_it_could_not_start(string controller)
    {
        // After the first hour only 3 kW are free, below the minimum. 8 x 0.3 + 7 x 7 x 0.1 = 7.30.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: [0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1]}
            shop: {type: load, power_kw: [0, 7, 7, 7, 7, 7, 7, 7]}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4.2, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T08:00, energy_kwh: 8}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 8)), controller);

        Assert.Equal(7.3, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_battery_lifts_a_small_surplus_to_the_cars_minimum(string controller)
    {
        // The battery stores 2 kW of sun and gives it back, so that the car runs at 4 kW or more without import.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.3}
            pv: {type: pv, power_kw: 2}
            battery: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_initial: 0}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 8}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "30min")), controller);

        Assert.Equal(0, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_minimum_under_a_demand_charge_is_met_in_parts_of_steps(string controller)
    {
        // 8 kWh in 4 h average 2 kW in each hour, half of it at the minimum. 8 x 0.1 + 2 x 5 = 10.80.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: 0.1, demand_charge_per_kw: 5}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 8}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(10.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }
}
