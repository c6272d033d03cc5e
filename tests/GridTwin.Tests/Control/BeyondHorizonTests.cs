using static GridTwin.Tests.WorkedSites;

namespace GridTwin.Tests;

/// <summary>What is known to lie beyond the horizon shapes what is done now.</summary>
public sealed class BeyondHorizonTests
{
    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_long_stay_makes_room_for_a_booking_two_days_away(string controller)
    {
        // The cars need 560 of the 576 kWh that the limit allows. 480 are cheap: 480 x 0.1 + 80 x 0.4 = 80.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 8, buy_price: {every: 12h, values: [0.4, 0.1, 0.1, 0.1, 0.1, 0.1]}}
            north: {type: car_park, chargers: 1, charge_kw: 22, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-08T00:00, energy_kwh: 480}]}
            south: {type: car_park, chargers: 1, charge_kw: 22, sessions: [
              {arrival: 2026-01-07T14:00, departure: 2026-01-08T00:00, energy_kwh: 80}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 72, step: "2h")), controller);

        Assert.Equal(80, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_slow_vehicle_starts_four_days_before_its_trip(string controller)
    {
        // The three cheap days give 216 of the 270 kWh. 216 x 0.1 + 54 x 0.3 = 37.80.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {every: 24h, values: [0.3, 0.1, 0.1, 0.1, 0.1]}}
            truck: {type: vehicle, capacity_kwh: 300, charge_kw: 3, soc_initial: 0,
              trips: [{leave: 2026-01-09T00:00, back: 2026-01-09T03:00, energy_kwh: 270}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 100, step: "2h")), controller);

        Assert.Equal(37.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_waits_for_a_cheap_hour_that_straddles_steps_on_its_third_day(string controller)
    {
        // 7 kWh x 0.05 = 0.35.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {time_of_use: [
              {days: wed, from: "13:30", to: "14:30", value: 0.05}, {days: mon, value: 0.1}, {value: 0.3}]}}
            lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-07T22:00, energy_kwh: 7}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 72, step: "2h")), controller);

        Assert.Equal(0.35, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_higher_peak_pays_over_a_vehicles_five_nights(string controller)
    {
        // Each kW costs 1.5 once and saves 2 h x 0.2 x 5 = 2, so it charges at 12 kW. 120 x 0.1 + 12 x 1.5 = 30.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, demand_charge_per_kw: 1.5,
              buy_price: {time_of_use: [{from: "02:00", to: "04:00", value: 0.1}, {value: 0.3}]}}
            van: {type: vehicle, capacity_kwh: 24, charge_kw: 22, soc_initial: 0,
              trips: [{leave: "06:00", back: "18:00", energy_kwh: 24}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 114, step: "2h")), controller);

        Assert.Equal(30, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_peak_that_a_later_load_sets_anyway_is_free_tonight(string controller)
    {
        // The kiln sets 20 kW on Friday, so the car takes its 40 kWh in the cheap hours. 40 x 0.1 + 480 x 0.3 + 20 x 5
        // = 248.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, demand_charge_per_kw: 5,
              buy_price: {time_of_use: [{days: mon, from: "02:00", to: "04:00", value: 0.1}, {value: 0.3}]}}
            kiln: {type: load, power_kw: {every: 24h, values: [0, 0, 0, 0, 20]}}
            lot: {type: car_park, chargers: 1, charge_kw: 22, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T10:00, energy_kwh: 40}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 120, step: "2h")), controller);

        Assert.Equal(248, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_stay_across_the_months_end_charges_under_the_peak_already_paid(string controller)
    {
        // January's 10 kW leave room for 240 kWh on its last day. (240 + 200) x 0.1 + 10 x 5 = 94.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: 0.1, demand_charge_per_kw: 5}
            kiln: {type: load, power_kw: {every: 24h, values: [10, 0, 0, 0]}}
            lot: {type: car_park, chargers: 1, charge_kw: 22, sessions: [
              {arrival: 2026-01-31T00:00, departure: 2026-02-02T12:00, energy_kwh: 200}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 96, step: "3h", start: "2026-01-30T00:00")), controller);

        Assert.Equal(94, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_booking_within_a_long_stay_leaves_nobody_short(string controller)
    {
        // The cars need 740 of the 768 kWh that the limit allows. 576 are cheap: 576 x 0.1 + 164 x 0.4 = 123.20.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 8, buy_price: {every: 24h, values: [0.4, 0.1, 0.1, 0.1]}}
            lot: {type: car_park, chargers: 2, charge_kw: 22, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-09T00:00, energy_kwh: 550},
              {arrival: 2026-01-08T00:00, departure: 2026-01-09T00:00, energy_kwh: 190}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 96, step: "3h")), controller);

        Assert.Equal(123.2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_vehicle_prepares_for_the_long_trip_after_a_short_one(string controller)
    {
        // The trips take 280 kWh, and the 70 cheap hours at the depot give 210. 210 x 0.1 + 70 x 0.3 = 42.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: {every: 24h, values: [0.3, 0.1, 0.1, 0.1, 0.1]}}
            truck: {type: vehicle, capacity_kwh: 300, charge_kw: 3, soc_initial: 0, trips: [
              {leave: 2026-01-07T16:00, back: 2026-01-07T18:00, energy_kwh: 10},
              {leave: 2026-01-09T00:00, back: 2026-01-09T03:00, energy_kwh: 270}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 100, step: "2h")), controller);

        Assert.Equal(42, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [MemberData(nameof(Planners), MemberType = typeof(WorkedSites))]
    public async Task A_car_does_not_wait_for_a_day_on_which_a_load_leaves_less_than_its_minimum(string controller)
    {
        // After Monday only 3 kW are free. 40 x 0.3 + 7 x 48 x 0.1 = 45.60.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: {every: 24h, values: [0.3, 0.1, 0.1]}}
            kiln: {type: load, power_kw: {every: 24h, values: [0, 7, 7]}}
            lot: {type: car_park, chargers: 1, charge_kw: 11, min_charge_kw: 4.2, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-08T00:00, energy_kwh: 40}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 72, step: "2h")), controller);

        Assert.Equal(45.6, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }
}
