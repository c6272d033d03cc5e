using static GridTwin.Tests.TariffSites;

namespace GridTwin.Tests;

/// <summary>
/// Tiers, net metering, sums, resale and published prices, against costs that are worked out by hand.
/// </summary>
public sealed class EnergyChargeTests
{
    private const string Rising = "[{up_to_kwh: 100, per_kwh: 0.1}, {per_kwh: 0.3}]";

    [Theory]
    [InlineData($"energy_tiers: {Rising}", 10 + (140 * 0.3))]
    [InlineData($"energy_tiers: {Rising}, energy_so_far_kwh: 60", 4 + (200 * 0.3))]
    [InlineData($"energy_tiers: {Rising}, energy_so_far_kwh: 160", 240 * 0.3)]
    [InlineData("energy_tiers: [{up_to_kwh: 3100, per_kwh: 0.1}, {per_kwh: 0.3}], prorate: true", 10 + (140 * 0.3))]
    [InlineData($"energy_tiers: {{tiers: [{{per_kwh: 1}}], seasons: [{{months: dec-feb, tiers: {Rising}}}]}}", 52)]
    [InlineData("energy_tiers: [{up_to_kwh: 40, per_kwh: 0.3}, {up_to_kwh: 140, per_kwh: 0.1}, {per_kwh: 0.2}]", 42)]
    public Task Energy_is_billed_by_tiers(string tariff, double expected) =>
        AssertCosts(expected, Yaml(GridWith($"tariff: {{{tariff}}}") + LoadOf("10"), hours: 24, step: "6h"));

    // January's hours cost 0.02 more, but its 9 kWh of load bring the cheap tier within reach.
    [Theory]
    [InlineData(10, (10 * 0.3) + (9 * 0.1) + (19 * 0.02))]
    [InlineData(18.5, (19 * 0.3) + (9 * 0.02))]
    public Task A_falling_tier_draws_energy_into_a_month_only_if_it_is_reached(double limitKwh, double expected)
    {
        var tiers = $"[{{up_to_kwh: {limitKwh}, per_kwh: 0.3}}, {{per_kwh: 0.1}}]";
        var grid = GridWith($"buy_price: [0.02, 0.02, 0, 0], tariff: {{energy_tiers: {tiers}}}");
        var car = CarNeeding(10, "2026-01-31T22:00", "2026-02-01T02:00");
        return AssertCosts(expected, Yaml(grid + LoadOf("[9, 0, 0, 0]") + car, start: "2026-01-31T22:00"));
    }

    // The generator's 240 kWh would cost 48, but no two days alone reach the cheap tier.
    [Fact]
    public Task Mpc_counts_the_energy_of_the_rest_of_the_month()
    {
        var grid = GridWith("tariff: {energy_tiers: [{up_to_kwh: 100, per_kwh: 0.3}, {per_kwh: 0.05}]}");
        const string Generator = "gen: {type: generator, max_kw: 1, cost_per_kwh: 0.2}";
        return AssertCosts(30 + (140 * 0.05), Yaml(grid + LoadOf("1") + Generator, hours: 240, step: "12h"));
    }

    [Theory]
    [InlineData("0.3", "[0, 0, 16, 0]", -6 * 0.05)]
    [InlineData("0.3", "[0, 0, 7, 0]", 3 * 0.3)]
    [InlineData("[0.1, 0.1, 0.4, 0.4]", "[0, 2, 16, 0]", (8 * 0.1) - (16 * 0.05))]
    public Task Imports_and_exports_net_over_the_month(string price, string solarKw, double expected)
    {
        var grid = GridWith($"buy_price: {price}, tariff: {{net_metering: {{surplus_per_kwh: 0.05}}}}");
        return AssertCosts(expected, Yaml($"{grid}{LoadOf("[10, 0, 0, 0]")}pv: {{type: pv, power_kw: {solarKw}}}"));
    }

    [Theory]
    [InlineData("month", (10 * 0.3) - (16 * 0.05))]
    [InlineData("year", -6 * 0.05)]
    public Task A_surplus_nets_only_within_its_billing_period(string period, double expected)
    {
        var grid = GridWith($"buy_price: 0.3, tariff: {{net_metering: {{surplus_per_kwh: 0.05, period: {period}}}}}");
        var assets = $"{grid}{LoadOf("[0, 10]")}pv: {{type: pv, power_kw: [16, 0]}}";
        return AssertCosts(expected, Yaml(assets, hours: 2, start: "2026-01-31T23:00"));
    }

    [Fact]
    public Task Under_net_metering_the_tiers_count_the_net_energy()
    {
        var grid = GridWith($"tariff: {{energy_tiers: {Rising}, net_metering: {{}}}}");
        return AssertCosts(
            10 + (20 * 0.3),
            Yaml($"{grid}{LoadOf("[150, 0]")}pv: {{type: pv, power_kw: [0, 30]}}", hours: 2)
        );
    }

    [Theory]
    [InlineData(1, 0.12 + 0.25)]
    [InlineData(1.2, 0.444)]
    public Task Profiles_add_up(double tax, double expected)
    {
        const string Fee = "{time_of_use: [{to: '01:00', value: 0.02}, {value: 0.15}]}";
        var grid = GridWith($"buy_price: {{sum: [[0.1, 0.1], {Fee}], scale: {tax}}}");
        return AssertCosts(expected, Yaml(grid + LoadOf("1"), hours: 2));
    }

    [Theory]
    [InlineData("false", (4 * 0.1) - (4 * 0.4))]
    [InlineData("true", -2.7)]
    public Task Only_solar_energy_is_exported_under_a_ban_on_resale(string resale, double expected)
    {
        const string Prices = "buy_price: [0.1, 0.5, 0.5, 0.5], sell_price: [0.05, 0.4, 0.4, 0.4]";
        var assets = GridWith($"{Prices}, tariff: {{resale: {resale}}}") + LoadOf("1") + EmptyBattery(8, 8);
        return AssertCosts(expected, Yaml(assets + "pv: {type: pv, power_kw: [0, 4, 0, 0]}"));
    }

    // Solar energy that the load has used is gone, and cannot be replaced by the cheap energy of the second hour.
    [Theory]
    [InlineData("0", -4 * 0.81 * 0.4)]
    [InlineData("[4, 0, 0, 0]", 0)]
    public Task Stored_solar_energy_may_be_exported_later(string loadKw, double expected)
    {
        var grid = GridWith("buy_price: [1, 0.1, 1, 1], sell_price: [0, 0, 0, 0.4], tariff: {resale: false}");
        var assets = grid + LoadOf(loadKw) + EmptyBattery(8, 8, efficiency: 0.9);
        return AssertCosts(expected, Yaml(assets + "pv: {type: pv, power_kw: [4, 0, 0, 0]}"));
    }

    [Fact]
    public async Task Resale_against_the_ban_is_a_violation_and_earns_nothing()
    {
        var assets = GridWith("buy_price: 0.1, sell_price: 0.4, tariff: {resale: false}") + EmptyBattery(8, 8);
        var yaml = Yaml(assets + "pv: {type: pv, power_kw: [0, 1]}", hours: 2);
        var run = await Play(yaml, (0, "battery", 5), (1, "battery", -5));
        Assert.Equal((5 * 0.1) - (1 * 0.4), run.Outcome.TotalCost, 1e-6);
        Assert.Equal(("resale", 5), (Assert.Single(run.Violations).Kind, Math.Round(run.Violations[0].Worst, 6)));
        AssertBillSums(run);
    }

    // The plan exports all the solar power and serves the load from the battery, but then the load is not there.
    [Fact]
    public async Task Between_plans_mpc_keeps_a_battery_from_reselling()
    {
        var assets =
            GridWith("buy_price: 0.5, sell_price: 0.4, tariff: {resale: false}")
            + LoadOf("3")
            + "pv: {type: pv, power_kw: 4}\n"
            + "b: {type: battery, capacity_kwh: 9, charge_kw: 9, soc_initial: 1, soc_final: 0}";
        const string Reality = "reality: {assets: {site: {power_kw: {actual: {every: 30min, values: [3, 0]}}}}}";
        var run = await Run(TwinOf(Yaml(assets, hours: 1, more: Reality)), "mpc");
        Assert.Empty(run.Violations);
        Assert.Equal(-4 * 0.4, run.Outcome.TotalCost, 1e-4);
    }

    // The battery loses a little to wear, so that it is filled only for a price that is known to be higher.
    [Theory]
    [InlineData("mpc", ", published_at: '13:00'", 3)]
    [InlineData("mpc", ", published_at: '05:00'", 2)]
    [InlineData("mpc", "", 10)]
    [InlineData("day-ahead", ", published_at: '13:00'", 10)]
    [InlineData("oracle", ", published_at: '13:00'", 2)]
    public async Task Prices_are_used_once_they_are_published(string controller, string published, double expected)
    {
        var assets =
            GridWith("buy_price: {every: 6h, values: [0.2, 0.3, 0.3, 0.3, 0.3]}")
            + LoadOf("{every: 1h, values: [" + string.Join(", ", Enumerable.Repeat(0, 24)) + ", 10, 0, 0, 0, 0, 0]}")
            + "battery: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0, wear_cost_per_kwh: 0.15}";
        const string Actual = "{every: 6h, values: [0.2, 0.3, 0.3, 0.3, 1]}";
        var reality = "reality: {assets: {grid: {buy_price: {actual: " + Actual + published + "}}}}";
        var run = await Run(TwinOf(Yaml(assets, hours: 30, more: reality)), controller);
        Assert.Equal(expected, run.Outcome.Costs["grid_import"], 1e-3);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("day-ahead")]
    [InlineData("cheapest-hours")]
    [InlineData("plan")]
    public async Task Nothing_that_is_done_before_the_publication_depends_on_it(string controller)
    {
        async Task<double[]> ImportKw(double tomorrow)
        {
            var assets =
                GridWith($"buy_price: {{every: 6h, values: [0.2, 0.3, 0.4, 0.3, {tomorrow}]}}")
                + CarNeeding(20, "2026-01-05T00:00", "2026-01-06T06:00", chargeKw: 5);
            const string Reality = "reality: {assets: {grid: {buy_price: {published_at: '13:00'}}}}";
            return (await Run(TwinOf(Yaml(assets, hours: 30, more: Reality)), controller)).Kw("grid")[..13];
        }

        Near(await ImportKw(tomorrow: 0.35), await ImportKw(tomorrow: 0.01));
    }
}
