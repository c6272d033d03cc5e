namespace GridTwin.Tests;

public sealed class RuleGeneratorTests
{
    private const string Diesel = "g: {type: generator, max_kw: 20, cost_per_kwh: 0.5";
    private const string Store = "bat: {type: battery, charge_kw: 20, soc_final: 0";
    private const string Outage = "kind: outage, at: 2026-01-05T01:00, for: 2h";

    [Theory]
    [InlineData("llf")]
    [InlineData("equal-share")]
    [InlineData("cheapest-hours")]
    [InlineData("self-consumption")]
    [InlineData("peak-shaving")]
    public async Task The_cheapest_generator_runs_first(string rule)
    {
        var cheap = "cheap: {type: generator, max_kw: 10, cost_per_kwh: 0.2}";
        var record = await Served("[5, 25, 12, 0]", $"{Diesel}, min_kw: 4}}\n{cheap}", rule);
        Near([5, 10, 8, 0], record.Kw("cheap"));
        Near([0, 15, 4, 0], record.Kw("g"));
    }

    [Fact]
    public async Task A_generator_whose_minimum_does_not_fit_gives_way()
    {
        var small = "small: {type: generator, max_kw: 6, cost_per_kwh: 0.9}";
        var record = await Served("[3, 15, 24, 3]", $"{Diesel}, min_kw: 10}}\n{small}");
        Near([0, 15, 20, 0], record.Kw("g"));
        Near([3, 0, 4, 3], record.Kw("small"));
    }

    [Fact]
    public async Task The_battery_goes_first_and_stores_what_the_minimum_output_leaves()
    {
        // The generator runs until the battery is half full.
        var record = await Served("4", $"{Diesel}, min_kw: 10}}\n{Store}, capacity_kwh: 20, soc_initial: 0.2}}");
        Near([0, 10, 10, 0], record.Kw("g"));
    }

    [Fact]
    public async Task It_runs_out_its_minimum_time_while_solar_is_curtailed()
    {
        var record = await Served("8", $"{Diesel}, min_kw: 5, min_up: 3h}}\npv: {{type: pv, power_kw: [0, 9, 9, 9]}}");
        Near([8, 5, 5, 0], record.Kw("g"));
    }

    [Fact]
    public async Task It_does_not_stop_if_it_could_not_restart_in_time()
    {
        var solar = "pv: {type: pv, power_kw: [0, 9, 0, 0]}";
        Near([8, 5, 8, 8], (await Served("8", $"{Diesel}, min_kw: 5, min_down: 2h}}\n{solar}")).Kw("g"));
    }

    [Fact]
    public async Task It_starts_early_enough_to_be_warm() =>
        Near([0, 0, 8, 8], (await Served("[0, 0, 8, 8]", $"{Diesel}, min_kw: 5, start_delay: 10min}}")).Kw("g"));

    [Fact]
    public async Task It_is_warm_before_the_battery_is_empty()
    {
        var record = await Served("8", $"{Diesel}, start_delay: 10min}}\n{Store}, capacity_kwh: 12, soc_initial: 1}}");
        Assert.Equal(20, record.Kw("g").Sum(), 3);
        Assert.Equal(1, Starts(record));
    }

    [Fact]
    public async Task Its_set_points_keep_to_its_ramp() =>
        Near([5, 10, 5, 0], (await Served("[5, 10, 5, 0]", $"{Diesel}, ramp_kw_per_h: 5}}")).Kw("g"));

    [Fact]
    public async Task The_battery_is_charged_for_a_peak_above_the_generator()
    {
        // The peak needs 16 kWh. In the first hour, it counts on half of the second hour's spare 10 kW.
        var record = await Served("[10, 10, 28, 28]", $"{Diesel}}}\n{Store}, capacity_kwh: 20, soc_initial: 0.5}}");
        Near([11, 15, 20, 20], record.Kw("g"));
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("self-consumption")]
    public async Task The_battery_regains_its_final_charge(string rule)
    {
        var battery = "bat: {type: battery, capacity_kwh: 40, charge_kw: 40, soc_initial: 0.5}";
        Assert.Equal(48, (await Served("12", $"{Diesel}}}\n{battery}", rule)).Kw("g").Sum(), 3);
    }

    [Theory]
    [InlineData("llf")]
    [InlineData("self-consumption")]
    public async Task It_charges_the_cars_of_an_island(string rule)
    {
        var record = await Served("0", $"{Diesel}, min_kw: 5}}\n{Lot(4)}", rule);
        Assert.Equal(14, record.Kw("g").Sum(), 3);
        Assert.Equal(1, Starts(record));
    }

    [Theory]
    [InlineData("}", "")]
    [InlineData(", start_delay: 10min}", ", notice: 1h")]
    public async Task It_runs_only_while_the_grid_is_out(string delay, string notice)
    {
        var record = await Served("8", $"{BigGrid}\n{Diesel}{delay}", more: Faults(Outage + notice));
        Near([0, 8, 8, 0], record.Kw("g"));
    }

    [Fact]
    public async Task It_stays_off_in_an_outage_that_the_battery_bridges_and_the_car_can_wait_out()
    {
        var assets = $"{BigGrid}\n{Diesel}}}\n{Store}, capacity_kwh: 40, soc_initial: 1, discharge_kw: 8}}\n{Lot(12)}";
        Assert.Equal(0, Starts(await Served("8", assets, more: Faults(Outage))));
    }

    [Fact]
    public async Task It_gives_its_full_output_where_a_car_needs_the_battery_too()
    {
        // Load and car take 25 kW for 2 h, so the battery's 10 kWh are only just enough.
        var assets = $"{Diesel}}}\n{Store}, capacity_kwh: 10, soc_initial: 1}}\n{Lot(2)}";
        Near([20, 20, 18, 18], (await Served("18", assets)).Kw("g"));
    }

    [Fact]
    public async Task The_battery_is_saved_for_a_car_that_all_generators_cannot_serve()
    {
        // Load and car take 25 kW for 2 h, so the battery cannot stand in for the second generator.
        var generators = """
            cheap: {type: generator, max_kw: 15, cost_per_kwh: 0.2}
            g: {type: generator, max_kw: 5, cost_per_kwh: 0.5}
            """;
        var record = await Served("18", $"{generators}\n{Store}, capacity_kwh: 10, soc_initial: 1}}\n{Lot(2)}");
        Near([5, 5, 3, 3], record.Kw("g"));
    }

    [Fact]
    public async Task A_car_does_not_take_the_charge_that_the_load_needs()
    {
        var assets = $"{Diesel}}}\n{Store}, capacity_kwh: 8, soc_initial: 1}}\n{Lot(4)}";
        Near([0, 0, 7, 7], (await Served("[24, 24, 10, 10]", assets)).Kw("lot"));
    }

    [Fact]
    public async Task A_dearer_generator_is_not_started_to_regain_the_final_charge()
    {
        var cheap = "cheap: {type: generator, max_kw: 20, cost_per_kwh: 0.2}";
        var battery = "bat: {type: battery, capacity_kwh: 40, charge_kw: 40, soc_initial: 0.5}";
        Assert.Equal(0, Starts(await Served("12", $"{Diesel}}}\n{cheap}\n{battery}")));
    }

    [Fact]
    public async Task Another_generator_takes_over_from_one_that_fails()
    {
        var assets = $"{Diesel}}}\nspare: {{type: generator, max_kw: 10, cost_per_kwh: 0.9}}";
        var failure = Faults("kind: failure, asset: g, at: 2026-01-05T01:00, for: 2h");
        Near([0, 8, 8, 0], (await Served("8", assets, more: failure)).Kw("spare"));
    }

    private static string Lot(int departureHour) =>
        "lot: {type: car_park, chargers: 1, charge_kw: 7, "
        + $"sessions: [{Car("a", 0, departureHour, "energy_kwh: 14")}]}}";

    private static double Starts(RunRecord record) => record.Series("g", Quantity.Starts).Sum();

    /// <summary>Runs a load with these assets, and asserts that nothing is violated.</summary>
    private static async Task<RunRecord> Served(string loadKw, string assets, string rule = "llf", string more = "")
    {
        var record = await Run(TwinOf(Yaml($"load: {{type: load, power_kw: {loadKw}}}\n{assets}", more: more)), rule);
        Assert.Empty(record.Violations);
        return record;
    }
}
