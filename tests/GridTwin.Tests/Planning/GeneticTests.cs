namespace GridTwin.Tests;

/// <summary>The genetic algorithm, on sites whose optimum can be worked by hand.</summary>
public sealed class GeneticTests
{
    private const string Arbitrage = """
        grid: {type: grid, import_limit_kw: 100, buy_price: [0.1, 0.1, 0.5, 0.5]}
        load: {type: load, power_kw: 10}
        store: {type: battery, capacity_kwh: 9, charge_kw: 10, charge_efficiency: 0.9, soc_initial: 0}
        """;

    // 10 kWh at 0.1 fill the store, and its 9 kWh save 0.5 each: 12 + 1 − 4.5.
    [Fact]
    public void It_finds_the_optimum_of_a_linear_site() =>
        Assert.Equal(8.5, Search(Yaml(Arbitrage)).Ledger().Objective, 1e-3);

    // The charger gives 50% up to half load, and 100% only at full load. A van that needs 10 kWh pays 0.12 × 10 for one
    // hour at full power. Any of it in the cheaper hour, which the limit holds to half load, costs 0.2 a stored kWh.
    [Fact]
    public void It_searches_on_the_true_curve_where_the_linear_plan_is_misled()
    {
        var yaml = Yaml(
            """
            grid: {type: grid, import_limit_kw: [5, 100], buy_price: [0.1, 0.12]}
            van: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0, soc_final: 1,
              converter: {load: [0.5, 1], relative_efficiency: [0.5, 1]}}
            """,
            hours: 2
        );
        var plan = Search(yaml);

        Near([5, 5], PlanOf(yaml).Kw("van"));
        Near([0, 10], plan.Trace.PowerKw("van"), 1e-3);
        Assert.Equal(1.2, plan.Ledger().Objective, 1e-3);
    }

    // With a cable that loses 20% at 10 kW, drawing p takes p / (1 − 0.02 p), which is convex. So 10 kWh are best
    // drawn as 5 kW in both hours: 2 × 5 / 0.9 × 0.1.
    [Fact]
    public void It_spreads_power_over_a_lossy_cable()
    {
        var plan = Search(
            Yaml(
                $"{BigGrid}\nb: {{type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0, soc_final: 1, "
                    + "connection: {cable_loss: 0.2}}",
                hours: 2
            )
        );
        Near([5, 5], plan.Trace.PowerKw("b"), 0.02);
        Assert.Equal(10 / 9.0, plan.Ledger().Objective, 1e-5);
    }

    // Of 30 kW of sun, 5 may be sold and 10 stored, and the rest is curtailed. At a price below zero none is sold.
    [Theory]
    [InlineData("0.05", 15, -0.25 - 0.25)]
    [InlineData("[-0.05, 0.05]", 10, -0.25)]
    public void It_curtails_for_a_limit_and_for_a_negative_price(string sellPrice, double pvKw, double cost)
    {
        var plan = Search(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 100, export_limit_kw: 5, buy_price: 0.3, sell_price: {{sellPrice}}}
                pv: {type: pv, power_kw: [30, 0]}
                load: {type: load, power_kw: [0, 5]}
                b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0}
                """,
                hours: 2
            )
        );
        Near([pvKw, cost], [plan.Trace.PowerKw("pv")[0], plan.Ledger().Objective], 1e-3);
    }

    // Half an hour at 10 kW gives 5 of the trip's 8 kWh.
    [Fact]
    public void A_trip_that_cannot_be_served_is_named()
    {
        var plan = Search(
            Yaml(
                $"{BigGrid}\nvan: {{type: vehicle, capacity_kwh: 20, charge_kw: 10, soc_initial: 0, "
                    + "trips: [{leave: '00:30', back: '02:10', energy_kwh: 8}]}"
            )
        );
        var violation = Assert.Single(plan.Violations);
        Assert.Equal("ev_shortfall", violation.Kind);
        Assert.Equal(3, violation.Worst, 1e-6);
    }

    // A swing of 0.02 a kWh would pay for a battery that did not age.
    [Fact]
    public void It_weighs_the_true_ageing_law()
    {
        double DischargedKwh(string ageing) =>
            Search(
                Yaml(
                    $$"""
                    grid: {type: grid, import_limit_kw: 100, buy_price: [0.1, 0.1, 0.12, 0.12]}
                    load: {type: load, power_kw: 10}
                    b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 0{{ageing}}}
                    """
                )
            )
                .Trace["b"]
                .Total(Quantity.DischargeKwh);

        Assert.InRange(DischargedKwh(""), 9.999, 20);
        Assert.InRange(DischargedKwh(", ageing: {chemistry: nmc, replacement_cost_per_kwh: 5000}"), 0, 1);
    }

    [Theory]
    [InlineData("capacity_fade: {per_cycle: 0.02}, self_discharge_per_day: 0.05")]
    [InlineData("ageing: lfp, soc_final_max: 0.5")]
    public async Task The_plant_does_just_what_it_planned(string ageing)
    {
        var twin = TwinOf(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 15, export_limit_kw: 3,
                  buy_price: {every: 90min, repeat: true, values: [0.1, 0.6, 0.2, 0.9]}, sell_price: 0.05}
                inverter: {type: converter, to: dc, rating_kw: 14, efficiency: 0.95, part_load: typical,
                  cost_per_kwh: 0.001}
                pv: {type: pv, bus: dc, power_kw: {every: 6h, repeat: true, values: [0, 25, 8, 0]},
                  connection: {rating_kw: 25, cable_loss: 0.05} }
                load: {type: load, power_kw: 4}
                b: {type: battery, bus: dc, capacity_kwh: 20, charge_kw: 8, soc_initial: 0.5, converter: typical,
                  {{ageing}}}
                van: {type: vehicle, bus: dc, capacity_kwh: 30, charge_kw: 7, discharge_kw: 7, soc_min: 0.1,
                  soc_initial: 0.3, self_discharge_kw: 0.02,
                      v2g_payment_per_kwh: 0.03, trips: [{leave: "07:20", back: "09:45", energy_kwh: 18}]}
                """,
                hours: 48
            )
        );
        var run = await Run(twin, "genetic:generations=200");

        Assert.Equal("feasible", run.Status);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Realised!.Objective, 0.005);
        Near(run.Planned.Trace.PowerKw("grid"), run.Kw("grid"), 1e-3);
        Near(run.Planned.Trace["b"][Quantity.Soc], run.Series("b", Quantity.Soc), 1e-4);
    }

    [Fact]
    public async Task A_seed_repeats_its_plan_and_another_seed_does_not()
    {
        var twin = TwinOf(Yaml(Arbitrage));
        var first = await Run(twin, "genetic:generations=5,seed=4");

        Assert.Equal(first.Schedule, (await Run(twin, "genetic:generations=5,seed=4", threads: 3)).Schedule);
        Assert.NotEqual(first.Schedule, (await Run(twin, "genetic:generations=5,seed=5")).Schedule);
    }

    [Theory]
    [InlineData("g: {type: generator, max_kw: 5, cost_per_kwh: 0.2}", "g, which is of type generator")]
    [InlineData("lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: []}", "lot, which is of type car_park")]
    [InlineData("l: {type: load, power_kw: 5, shiftable_fraction: 0.1}", "the shifting of l")]
    [InlineData("b: {type: battery, capacity_kwh: 9, charge_kw: 3, soc_initial: 0, taper: cccv}", "the taper of b")]
    [InlineData(
        "b: {type: battery, capacity_kwh: 9, charge_kw: 3, soc_initial: 0, soc_min: 0.2}",
        "b, which starts outside"
    )]
    [InlineData("l: {type: load, power_kw: 5}", "a site with no battery")]
    public void It_refuses_a_site_that_it_cannot_model(string asset, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Search(Yaml($"{BigGrid}\n{asset}")));
        Assert.Contains($"cannot model {cause}", Assert.Single(refusal.Problems).ToString());
    }

    [Fact]
    public async Task The_study_sets_it_beside_the_other_plans_or_says_why_not()
    {
        using var folder = new Scratch();
        folder.Write("site.yaml", Yaml(Arbitrage));
        string[] study = ["study", "iterate", "site.yaml", "--runs", "2", "--json"];
        string[] demandCharge = ["--set", "assets.grid.demand_charge_per_kw=1"];
        var with = (await Processes.GridTwin(folder, [.. study, "--out", "with"])).Json;
        var without = (await Processes.GridTwin(folder, [.. study, .. demandCharge, "--out", "without"])).Json;
        var refused = await Processes.GridTwin(
            folder,
            ["stress", "site.yaml", "--controller", "genetic", .. demandCharge]
        );

        Assert.Equal("genetic", (string?)with["landings"]![2]!["plan"]);
        Assert.Equal(8.5, (double)with["landings"]![2]!["plant_cost"]!, 1e-3);
        Assert.True((double)with["timing"]!["genetic_s"]! > 0);
        Assert.Equal("plan,grid_cost,grid_revenue,rounds", File.ReadLines(folder["with/methods.csv"]).First());
        Assert.Equal(2, without["landings"]!.AsArray().Count);
        Assert.Contains("the demand charge", (string?)without["genetic_left_out"]);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("cannot model the demand charge", refused.Error);
    }

    private static Plan Search(string yaml)
    {
        var site = TwinOf(yaml).Expected;
        return GeneticPlan.Solve(new(site, site.Time, Exact), GeneticSettings.Default);
    }
}
