namespace GridTwin.Tests;

/// <summary>A controller that knows of a fault in time makes the best of it.</summary>
public sealed class ForesightTests
{
    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task The_energy_kept_for_outages_serves_one_that_starts_within_a_step(string controller)
    {
        // The battery gives 2.5 of its 3 kWh and is refilled, so all 4 kWh are bought at 0.2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.2}
            house: {type: load, power_kw: 1}
            battery: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_min: 0.3, soc_initial: 0.3,
              soc_min_in_outage: 0}
            """;
        const string Reality = """
            reality: {faults: [{kind: outage, at: 2026-01-05T00:30, for: 150min}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.Equal(0.8, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_car_gets_all_that_a_lowered_limit_leaves(string controller)
    {
        // An hour at 10 kW and an hour at 2 kW give just the 12 kWh, at 0.2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 10, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 12}]}
            """;
        const string Reality = """
            reality: {faults: [{kind: grid_limit, limit_kw: 2, at: 2026-01-05T00:40, for: 1h, notice: 1h}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2, more: Reality)), controller);

        Assert.Equal(2.4, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_battery_is_filled_for_an_outage_and_no_further(string controller)
    {
        // The outage takes 6 kWh, for which 7.5 are charged. (10 + 7.5) x 0.2 = 3.50.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: 0.2}
            house: {type: load, power_kw: 4}
            battery: {type: battery, capacity_kwh: 20, charge_kw: 10, charge_efficiency: 0.8, soc_initial: 0}
            """;
        const string Reality = """
            reality: {faults: [{kind: outage, at: 2026-01-05T01:15, for: 90min, notice: 2h}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.Equal(3.5, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("oracle")]
    public async Task A_car_charges_around_a_price_spike_that_straddles_steps(string controller)
    {
        // The half hours before and after it give the 10 kWh at 0.2.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: 0.2}
            lot: {type: car_park, chargers: 1, charge_kw: 10, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T02:00, energy_kwh: 10}]}
            """;
        const string Reality = """
            reality: {faults: [{kind: price_spike, add_per_kwh: 1, at: 2026-01-05T00:30, for: 1h}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, hours: 2, more: Reality)), controller);

        Assert.Equal(2, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("oracle")]
    public async Task A_car_that_feeds_an_outage_still_reaches_its_target(string controller)
    {
        // The car gives the house 4.5 kWh and gains 10, so (12 + 10) x 0.2 = 4.40.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: 0.2}
            house: {type: load, power_kw: 3}
            lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, capacity_kwh: 50, soc_arrival: 0.4,
              soc_target: 0.6}]}
            """;
        const string Reality = """
            reality: {faults: [{kind: outage, at: 2026-01-05T01:20, for: 90min}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.Equal(4.4, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_car_charges_before_its_feeder_fails(string controller)
    {
        // The feeder is dead from 01:30, so half an hour is cheap. 5 x 0.1 + 7 x 0.3 = 2.60.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 50, buy_price: [0.3, 0.1, 0.1, 0.1]}
            cable: {type: converter, to: yard, rating_kw: 10}
            lot: {type: car_park, chargers: 1, bus: yard, charge_kw: 11, sessions: [
              {arrival: 2026-01-05T00:00, departure: 2026-01-05T04:00, energy_kwh: 12}]}
            """;
        const string Reality = """
            reality: {faults: [{kind: failure, asset: cable, at: 2026-01-05T01:30, for: 3h, notice: 2h}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.Equal(2.6, run.Outcome.Objective, 0.01);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task An_engine_is_running_when_an_outage_starts_within_a_step(string controller)
    {
        // The outage takes 5 kWh from the engine at 0.5, and the other 15 cost 0.2. An engine that runs both whole
        // steps gives 10.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 20, buy_price: 0.2}
            house: {type: load, power_kw: 5}
            engine: {type: generator, max_kw: 10, min_kw: 2, cost_per_kwh: 0.5}
            """;
        const string Reality = """
            reality: {faults: [{kind: outage, at: 2026-01-05T01:30, for: 1h, notice: 2h}]}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.InRange(run.Outcome.Objective, 5.49, 7.01);
        Assert.Empty(run.Violations);
    }
}
