using static GridTwin.Tests.TariffSites;

namespace GridTwin.Tests;

/// <summary>Demand charges, each against a bill that is worked out by hand.</summary>
public sealed class DemandChargeTests
{
    private const string Spike = "{every: 5min, values: [10, 10, 10, 40, 10, 10, 10, 10, 10, 10, 10, 10]}";
    private const string EndOfJanuary = "2026-01-31T00:00";

    [Fact]
    public async Task The_peak_so_far_is_free_to_use()
    {
        var grid = GridWith("buy_price: [0.3, 0.1, 0.3, 0.3], demand_charge_per_kw: 10, tariff: {peak_so_far_kw: 9}");
        var car = CarNeeding(8, "2026-01-20T00:00", "2026-01-20T04:00");
        var plan = await AssertCosts((9 * 0.1) + (3 * 0.3), Yaml(grid + LoadOf("1") + car, start: "2026-01-20T00:00"));
        Assert.Equal(0, plan.Outcome.Costs["demand_charge"], 1e-6);
    }

    [Fact]
    public Task A_charge_counts_only_in_its_hours()
    {
        var grid = GridWith(
            "buy_price: 0.2, tariff: {demand_charges: {day: {per_kw: 10, from: '08:00', to: '20:00'}}}"
        );
        var van = CarNeeding(40, "2026-01-05T02:00", "2026-01-05T04:00");
        return AssertCosts((5 * 10) + (160 * 0.2), Yaml(grid + LoadOf("5") + van, hours: 24));
    }

    [Theory]
    [InlineData("[100, 40]", "", 1000 + 750)]
    [InlineData("[20, 25]", "", 300 + 300)]
    [InlineData("[100, 40]", "earlier_peaks_kw: {2025-01: 200}", 1500 + 750)]
    [InlineData("[100, 40]", "earlier_peaks_kw: {2024-12: 200}", 1000 + 750)]
    public Task A_ratchet_and_a_minimum_raise_the_billed_demand(string dailyKw, string more, double expected)
    {
        const string Charge = "{per_kw: 10, minimum_kw: 30, ratchet: {share: 0.75, look_back_months: 12}}";
        var grid = GridWith($"buy_price: 0, tariff: {{demand_charges: {{all: {Charge}}}, {more}}}");
        var load = LoadOf($"{{every: 24h, values: {dailyKw}}}");
        return AssertCosts(expected, Yaml(grid + load, hours: 48, step: "6h", start: EndOfJanuary));
    }

    // All in the free hour would cost 20 × 10 in January and 10 × 10 in February.
    [Fact]
    public Task A_plan_weighs_what_a_peak_costs_in_later_months()
    {
        var grid = GridWith(
            "buy_price: [0, 12, 0], tariff: {demand_charges: {all: {per_kw: 10, ratchet: {share: 0.5}}}}"
        );
        var car = CarNeeding(20, "2026-01-31T22:00", "2026-02-01T00:00");
        return AssertCosts(100 + 50 + 120, Yaml(grid + car, hours: 3, start: "2026-01-31T22:00"));
    }

    [Theory]
    [InlineData("5min")]
    [InlineData("10min")]
    [InlineData("15min")]
    [InlineData("20min")]
    [InlineData("1h")]
    public Task Demand_is_metered_on_its_own_interval_whatever_the_step(string step)
    {
        var grid = GridWith("buy_price: 0, demand_charge_per_kw: 10, demand_interval: 15min");
        return AssertCosts(10 * (40 + 10 + 10) / 3.0, Yaml(grid + LoadOf(Spike), hours: 1, step));
    }

    // The battery's 1.25 kWh take 5 kW off the quarter of an hour that holds the spike.
    [Fact]
    public Task A_battery_shaves_an_interval_within_a_step()
    {
        var grid = GridWith("buy_price: 0, demand_charge_per_kw: 10, demand_interval: 15min");
        const string Battery = "b: {type: battery, capacity_kwh: 1.25, charge_kw: 5, soc_initial: 1, soc_final: 0}";
        return AssertCosts(150, Yaml(grid + LoadOf(Spike) + Battery, hours: 1));
    }

    [Fact]
    public Task An_interval_of_several_steps_is_carried_from_plan_to_plan()
    {
        var grid = GridWith("buy_price: 0, demand_charge_per_kw: 10, demand_interval: 1h");
        var car = CarNeeding(10, "2026-01-05T00:00", "2026-01-05T02:00");
        return AssertCosts(150, Yaml(grid + LoadOf("[40, 0, 0, 0, 10, 10, 10, 10]") + car, hours: 2, step: "15min"));
    }

    // The intervals are 00:10 to 00:15, then 00:15 to 00:30 with (40 + 10 + 10) / 3, and so on.
    [Fact]
    public Task Intervals_follow_the_clock_and_not_the_start_of_the_run()
    {
        var grid = GridWith("buy_price: 0, demand_charge_per_kw: 10, demand_interval: 15min");
        var load = LoadOf("{every: 5min, values: [19, 40, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10]}");
        return AssertCosts(200, Yaml(grid + load, hours: 1, step: "30min", start: "2026-01-05T00:10"));
    }

    [Theory]
    [InlineData("per_kw: 5, contracted_kw: 20, excess_per_kw: 12", "[26, 10]", 100 + 72 + 100)]
    [InlineData("tiers: [{up_to_kw: 20, per_kw: 8}, {per_kw: 3}]", "[26, 10]", 160 + 18 + 80)]
    [InlineData("per_kw: 100, period: year", "[10, 30]", 3000)]
    [InlineData("per_kw: 10, months: feb-mar, minimum_kw: 15", "[26, 10]", 150)]
    [InlineData("per_kw: 10, months: feb, ratchet: {share: 0.5, months: jan}", "[26, 10]", 130)]
    [InlineData("per_kw: 10, days: sun", "[26, 10]", 100)]
    public Task Each_kind_of_charge_is_billed_across_a_months_end(string charge, string dailyKw, double expected)
    {
        var grid = GridWith($"buy_price: 0, tariff: {{demand_charges: {{a: {{{charge}}}}}}}");
        var load = LoadOf($"{{every: 24h, values: {dailyKw}}}");
        return AssertCosts(expected, Yaml(grid + load, hours: 48, step: "6h", start: EndOfJanuary));
    }

    // 10 kW in both hours would cost 10 × 8 + 10 × 4 = 120. All 20 kW in the first cost 80 + 10 × 1.
    [Theory]
    [InlineData(10, 90)]
    [InlineData(19, 120)]
    public Task A_falling_tier_of_demand_is_used_only_where_it_pays(double limitKw, double expected)
    {
        var tiers = $"[{{up_to_kw: {limitKw}, per_kw: 8}}, {{per_kw: 1}}]";
        var grid = GridWith($"buy_price: [0, 4], tariff: {{demand_charges: {{a: {{tiers: {tiers}}}}}}}");
        return AssertCosts(expected, Yaml(grid + CarNeeding(20, "2026-01-05T00:00", "2026-01-05T02:00"), hours: 2));
    }

    // The clocks go forward on this day, which is still one of March's 31.
    [Fact]
    public Task A_day_bears_its_share_of_the_month()
    {
        const string Tariff = "{prorate: true, fixed_per_day: 2, fixed_per_month: 62, fixed_per_year: 365}";
        var assets = GridWith($"buy_price: 0, demand_charge_per_kw: 31, tariff: {Tariff}") + LoadOf("10");
        return AssertCosts(10 + 2 + 2 + 1, Yaml(assets, hours: 23, start: "2026-03-29T00:00", zone: "Europe/Berlin"));
    }

    [Theory]
    [InlineData("2026-03-10T12:00", 24, 30)]
    [InlineData("2026-03-10T12:00", 168, 210)]
    [InlineData("2026-07-31T12:00", 24, 30)]
    public void A_prorated_charge_grows_with_the_run_and_not_with_the_months_that_it_touches(
        string start,
        int hours,
        double expected
    )
    {
        var assets = GridWith("buy_price: 0, demand_charge_per_kw: 9.3, tariff: {prorate: true}") + LoadOf("100");
        Assert.Equal(expected, PlanOf(Yaml(assets, hours, start: start)).Outcome.TotalCost, 1e-6);
    }

    // The 44 kWh make one peak of 11 kW, which bears three hours of January and one of February.
    [Fact]
    public Task A_prorated_night_across_a_months_end_has_one_peak()
    {
        var grid = GridWith("buy_price: 0, demand_charge_per_kw: 744, tariff: {prorate: true}");
        var car = CarNeeding(40, "2026-01-31T21:00", "2026-02-01T01:00");
        var load = LoadOf("[0, 0, 0, 4]");
        return AssertCosts(11 * 744 * ((3 / 744.0) + (1 / 672.0)), Yaml(grid + load + car, start: "2026-01-31T21:00"));
    }

    // The load is 4 kW above its forecast from 00:30, and the battery covers it only while the charge counts.
    [Theory]
    [InlineData("from: '00:00', to: '01:00'", 2)]
    [InlineData("from: '12:00', to: '13:00'", 0)]
    public async Task Between_plans_mpc_guards_only_the_peaks_that_count(string hours, double dischargedKwh)
    {
        var tariff = $"{{peak_so_far_kw: 10, demand_charges: {{a: {{per_kw: 10, {hours}}}}}}}";
        var assets =
            GridWith($"buy_price: 0.1, demand_interval: 15min, tariff: {tariff}")
            + LoadOf("10")
            + "b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 1, soc_final: 0, "
            + "wear_cost_per_kwh: 0.2}";
        const string Reality = "reality: {assets: {site: {power_kw: {actual: {every: 30min, values: [10, 14]}}}}}";
        var run = await Run(TwinOf(Yaml(assets, hours: 1, more: Reality)), "mpc");
        Assert.Equal(0, run.Outcome.Costs["demand_charge"], 1e-3);
        Assert.Equal(dischargedKwh, run.Series("b", Quantity.DischargeKwh).Sum(), 1e-3);
    }

    [Fact]
    public async Task Peak_shaving_leaves_alone_what_is_paid_for_and_what_does_not_count()
    {
        var assets =
            GridWith("buy_price: 0, tariff: {demand_charges: {a: {per_kw: 10, from: '01:00', minimum_kw: 12}}}")
            + LoadOf("[30, 15]")
            + "b: {type: battery, capacity_kwh: 20, charge_kw: 20, soc_initial: 1, soc_final: 0}";
        var run = await Run(TwinOf(Yaml(assets, hours: 2)), "peak-shaving:peak_kw=5");
        Near([30, 12], run.Kw("grid"));
    }
}
