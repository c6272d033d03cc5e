namespace GridTwin.Tests;

/// <summary>Limits, classes and prices for cars, each planned and then played.</summary>
public sealed class CarRuleTests
{
    private const string Swings =
        "grid: {type: grid, import_limit_kw: 100, export_limit_kw: 100, buy_price: &p [0.1, 0.5, 0.2, 0.4], "
        + "sell_price: *p}";
    private const string Half = "capacity_kwh: 20, soc_arrival: 0.5, soc_target: 0.5";

    // With no limit it earns 10 × (0.5 − 0.1) and 10 × (0.4 − 0.2). Selling at 0.5 and buying back at 0.2 earns 3, and
    // charging first earns 4.
    [Theory]
    [InlineData("max_reversals: 3", "", -6)]
    [InlineData("max_reversals: 1", "", -4)]
    [InlineData("max_reversals: 0", "", 0)]
    [InlineData("max_active_steps: 2", "", -4)]
    [InlineData("max_active_steps: 1", "", 0)]
    [InlineData("max_reversals: [{below_years: 4, most: 3}, {most: 0}]", ", battery_age_years: 3.9", -6)]
    [InlineData("max_reversals: [{below_years: 4, most: 3}, {most: 0}]", ", battery_age_years: 4", 0)]
    [InlineData("max_soc_change_per_step: 0.25", "", -3)]
    [InlineData("soc_max: 0.5", "", -3)]
    [InlineData("soc_max: 0.5, keep_arrival_charge: true", "", 0)]
    [InlineData("soc_min: 0", ", discharge_kw: 2", -1.6)]
    public async Task A_rule_limits_what_a_car_earns(string rule, string car, double cost)
    {
        var run = await Run(TwinOf(Lot(rule, Car("a", 0, 4, Half + car))), "oracle");
        Assert.Equal(cost, run.Planned.TotalCost, 1e-4);
        Assert.Equal(run.Planned.TotalCost, run.Realised!.TotalCost, 1e-4);
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData("max_reversals: 1", "max_reversals", 2.0)]
    [InlineData("max_active_steps: 2", "max_active_steps", 2.0)]
    [InlineData("keep_arrival_charge: true", "soc_min", 1.5)]
    public async Task The_plant_refuses_what_a_rule_forbids(string rule, string kind, double fromHour)
    {
        var run = await Play(
            Lot(rule, Car("a", 0, 4, "capacity_kwh: 20, soc_arrival: 0.5, soc_target: 0.1")),
            (0, "lot/a", 2),
            (1, "lot/a", -4),
            (2, "lot/a", 2),
            (3, "lot/a", 0)
        );
        var violation = Assert.Single(run.Violations);
        Assert.Equal((kind, At(fromHour)), (violation.Kind, Text.ToSecond(violation.Start)));
    }

    [Fact]
    public async Task Replanning_remembers_the_reversals_already_made()
    {
        var run = await Run(TwinOf(Lot("max_reversals: 1", Car("a", 0, 4, Half))), "mpc");
        Assert.Empty(run.Violations);
        Assert.Equal(-4, run.Realised!.TotalCost, 1e-4);
    }

    [Fact]
    public async Task Each_car_may_have_prices_of_its_own()
    {
        var cars =
            $"{Car("a", 0, 1, "energy_kwh: 5, fee_per_kwh: 0.4")}, {Car("b", 0, 1, "energy_kwh: 2")}, "
            + $"{Car("c", 0, 2, Half + ", v2g_payment_per_kwh: 0.3")}, "
            + $"{Car("d", 0, 2, Half + ", v2g_payment_per_kwh: 0.45")}";
        var run = await Run(TwinOf(Lot("fee_per_kwh: 0.25", cars)), "oracle");

        // Only c's payment is below the spread of 0.4.
        foreach (var ledger in (Ledger[])[run.Planned, run.Realised!])
            Near([-2.5, 3], [ledger.Costs["ev_fees"], ledger.Costs["v2g_payments"]]);
    }

    [Theory]
    [InlineData("", 0, 0)]
    [InlineData(", billing: every_kwh", -6, 10)]
    public async Task Billing_every_kWh_rewards_cycling_a_car(string billing, double fees, double dischargedKwh)
    {
        var run = await Run(
            TwinOf(
                Lot(
                    $"fee_per_kwh: 0.3, v2g_payment_per_kwh: 0.1{billing}",
                    Car("a", 0, 4, Half),
                    BigGrid.Replace("0.1", "0.1, sell_price: 0.1", StringComparison.Ordinal)
                )
            ),
            "oracle"
        );
        Near([fees, dischargedKwh], [run.Realised!.Costs["ev_fees"], run.Sessions[0].DischargedKwh]);
    }

    // A stay of one hour gives 10 of the 16 kWh needed, so the fee is 0.35 − 0.15 × 10/16.
    [Fact]
    public async Task A_short_stay_charges_at_full_power_and_pays_by_its_demand()
    {
        const string Needs = "capacity_kwh: 20, soc_arrival: 0.2, soc_target: 1";
        var run = await Run(
            TwinOf(
                Lot(
                    "class_by_stay: true, demand_fee: {min_per_kwh: 0.2, max_per_kwh: 0.35}",
                    $"{Car("short", 1, 2, Needs)}, {Car("long", 0, 4, Needs)}"
                )
            ),
            "oracle"
        );

        Assert.Empty(run.Violations);
        Assert.Equal(-(10 * 0.25625) - (16 * 0.2), run.Realised!.Costs["ev_fees"], 1e-6);
        Assert.Equal([true, false], run.Sessions.Select(outcome => outcome.DischargedKwh > 0));
    }

    /// <summary>Twelve cars that each gain from every cycle, so that the relaxation runs them both ways.</summary>
    [Fact]
    public void Many_cars_that_break_their_rules_are_solved_one_by_one()
    {
        var cars = string.Join(
            ", ",
            Enumerable
                .Range(1, 12)
                .Select(number => Car($"c{number}", 0, 5, "capacity_kwh: 8, soc_arrival: 0, soc_target: 0"))
        );
        var plan = PlanOf(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 1000, export_limit_kw: 1000, buy_price: 0.1, sell_price: 0.1}
                lot: {type: car_park, chargers: 12, charge_kw: 10, discharge_kw: 10, charge_efficiency: 0.8,
                  billing: every_kwh, fee_per_kwh: 0.3, max_reversals: 3, sessions: [{{cars}}]}
                """,
                5
            )
        );

        // Two cycles: each buys 10 kWh at 0.1, bills them at 0.3, and sells 8 at 0.1.
        Assert.Equal(-12 * 2 * 2.8, plan.Planned.TotalCost, 1e-3);
        Assert.Equal("optimal", plan.Status);
    }

    private static string Lot(string rule, string cars, string grid = Swings) =>
        Yaml(
            $"{grid}\nlot: {{type: car_park, chargers: 4, charge_kw: 10, discharge_kw: 10, {rule}, sessions: [{cars}]}}"
        );
}
