using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>The energy and money of cars and vehicles that start in unusual states.</summary>
public sealed class CarAccountTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_vehicle_makes_up_what_it_lost_while_away(string controller)
    {
        // The trip takes 10 kWh, and the drain 4. 14 kWh x 0.2 = 2.80.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2}
            van: {type: vehicle, capacity_kwh: 40, charge_kw: 11, soc_initial: 0.5, self_discharge_kw: 1,
              trips: [{leave: 2026-01-05T00:40, back: 2026-01-05T03:10, energy_kwh: 10}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(2.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_from_before_the_start_shares_the_limit_with_a_later_one(string controller)
    {
        // The limit allows just the 20 + 15 kWh by 07:00, at 0.3.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 5, buy_price: 0.3}
            lot: {type: car_park, chargers: 2, charge_kw: 11, count_parked_at_start: true, sessions: [
              {arrival: 2026-01-04T22:00, departure: 2026-01-05T07:00, energy_kwh: 20},
              {arrival: 2026-01-05T02:30, departure: 2026-01-05T06:00, energy_kwh: 15}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 8)), controller);

        Assert.Equal(10.5, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_above_its_target_is_sold_from_when_that_beats_the_refund(string controller)
    {
        // 20 kWh sell at 0.5 and are refunded at 0.3, which earns 4.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.6, export_limit_kw: 50, sell_price: 0.5}
            lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, fee_per_kwh: 0.3, sessions: [
              {arrival: 2026-01-05T00:30, departure: 2026-01-05T03:15, capacity_kwh: 50, soc_arrival: 0.9,
              soc_target: 0.5}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(-4, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_from_below_its_floor_holds_reserve_as_it_fills(string controller)
    {
        // Charging 10, 10, 5 and 10 kWh backs 0, 5, 15 and 20 kW. 35 x 0.2 - 40 x 0.5 = -13.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.2, export_limit_kw: 50}
            reserve: {type: reserve, price_per_kw_h: 0.5, endurance: 1h}
            lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, soc_min: 0.2, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, capacity_kwh: 50, soc_arrival: 0.1,
              soc_target: 0.4}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets)), controller);

        Assert.Equal(-13, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }
}
