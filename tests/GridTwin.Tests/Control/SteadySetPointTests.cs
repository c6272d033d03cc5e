using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>Among equal plans, the one that switches least is taken.</summary>
public sealed class SteadySetPointTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Three_like_cars_in_two_parks_start_once_each(string controller)
    {
        // At a flat price, one after the other is as cheap as any order.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.3}
            north: {type: car_park, chargers: 2, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13}]}
            south: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 5, step: "10min")), controller);

        Assert.Equal(3, Starts(run));
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Two_like_vehicles_start_once_each(string controller)
    {
        // At a flat price, one after the other is as cheap as any order.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.3}
            van: &van {type: vehicle, capacity_kwh: 40, charge_kw: 11, soc_initial: 0,
              trips: [{leave: 2026-01-05T03:30, back: 2026-01-05T04:00, energy_kwh: 15}]}
            other: *van
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "10min")), controller);

        Assert.Equal(2, Starts(run));
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_lone_car_behind_a_feeder_starts_once_at_a_flat_price(string controller)
    {
        // Any order costs the same, so one unbroken charge is enough.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.3}
            cable: {type: converter, to: yard, rating_kw: 8}
            lot: {type: car_park, chargers: 1, bus: yard, charge_kw: 11, min_charge_kw: 4.2, sessions: [
              {arrival: 2026-01-05T00:07, departure: 2026-01-05T04:00, energy_kwh: 17}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "10min")), controller);

        Assert.Equal(1, Starts(run));
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Two_cars_in_two_parks_start_once_each(string controller)
    {
        // At a flat price, one after the other is as cheap as any order.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.3}
            north: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 13}]}
            south: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 13}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, step: "10min")), controller);

        Assert.Equal(2, Starts(run));
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task Three_like_cars_in_one_park_start_once_each(string controller)
    {
        // At a flat price, one after the other is as cheap as any order.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 11, buy_price: 0.3}
            lot: {type: car_park, chargers: 3, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13},
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T05:00, energy_kwh: 13}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 5, step: "10min")), controller);

        Assert.Equal(3, Starts(run));
        Assert.Empty(run.Violations);
    }
}
