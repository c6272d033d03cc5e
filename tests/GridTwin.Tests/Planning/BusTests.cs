namespace GridTwin.Tests;

public sealed class BusTests
{
    private const string Thermal = """
        gas: {type: gas, price: 0.04, emissions_kg_per_kwh: {co2: 0.2}}
        furnace: {type: furnace, rating_kw: 100, efficiency: 0.8}
        chiller: {type: chiller, from: heat, rating_kw: 50, efficiency: 0.5}
        heating: {type: load, bus: heat, power_kw: 20}
        cooling: {type: load, bus: cooling, power_kw: 10}
        """;

    // 18 kW at the load are 20 on the DC bus and 25 from the grid. 30 kW of sun are 27 on the bus, and the 7 left are
    // 5.6 at the grid.
    [Fact]
    public async Task Losses_follow_the_direction_of_the_flow()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $$"""
                    grid: {type: grid, import_limit_kw: 100, export_limit_kw: 100, buy_price: 0.2, sell_price: 0.1}
                    inverter: {type: converter, to: dc, rating_kw: 50, efficiency: 0.8}
                    load: {type: load, bus: dc, power_kw: 18, connection: {efficiency: 0.9} }
                    pv: {type: pv, bus: dc, power_kw: [0, 30], connection: {efficiency: 0.9} }
                    """,
                    2
                )
            ),
            "oracle"
        );

        foreach (var trace in (Trace[])[run.Planned.Trace, run.Realised!.Trace])
            Near([25, -5.6, 20, -7], [.. trace.PowerKw("grid"), .. trace.PowerKw("inverter")]);
    }

    // At half load the curve gives 0.9 of 0.95, and the cable loses half of its 4%. The one-shot plan takes full load.
    [Fact]
    public async Task The_iterated_plan_lands_on_the_plant_and_the_one_shot_plan_does_not()
    {
        var twin = TwinOf(
            Yaml(
                $$"""
                {{BigGrid}}
                inverter: {type: converter, to: dc, rating_kw: 40, efficiency: 0.95, cable_loss: 0.04,
                  part_load: {load: [0.5, 1], relative_efficiency: [0.9, 1]} }
                load: {type: load, bus: dc, power_kw: 20}
                """,
                1
            )
        );
        var (oneShot, iterated) = (await Run(twin, "plan"), await Run(twin, "iterated"));

        const double PlantKw = 20 / (0.95 * 0.9 * 0.98);
        Near(
            [20 / (0.95 * 0.96), PlantKw, PlantKw],
            [oneShot.Planned.Trace.PowerKw("grid")[0], oneShot.Kw("grid")[0], iterated.Planned.Trace.PowerKw("grid")[0]]
        );
        Assert.True(iterated.Convergence!.HasConverged);
    }

    [Fact]
    public void An_iteration_that_is_cut_short_says_so()
    {
        var site = TwinFile.Load(Repository.At("twins/aluisio-2019.yaml"), ["planning.max_iterations=2"]).Twin.Expected;
        var plan = PlanOf(site);
        Assert.False(plan.Convergence!.HasConverged);
        Assert.Contains("did not converge in 2 solves", Assert.Single(Reporting.PlanComparison.Warnings(plan)));
    }

    [Fact]
    public async Task A_full_converter_holds_its_bus_back()
    {
        var yaml = Yaml(
            $"{BigGrid}\ninverter: {{type: converter, to: dc, rating_kw: 12}}\n"
                + "load: {type: load, bus: dc, power_kw: 5}\nlot: {type: car_park, bus: dc, chargers: 1, "
                + $"charge_kw: 11, sessions: [{Car("a", 0, 2, "energy_kwh: 14")}]}}",
            2
        );
        var (uncontrolled, rule, planned) = (
            await Run(TwinOf(yaml), "uncontrolled"),
            await Run(TwinOf(yaml), "llf"),
            await Run(TwinOf(yaml), "oracle")
        );

        Assert.All((RunRecord[])[uncontrolled, rule, planned], run => Near([7, 7], run.Kw("lot")));
        Assert.Equal(
            ("feeder_limit", 4),
            (Assert.Single(uncontrolled.Violations).Kind, Math.Round(uncontrolled.Violations[0].Worst, 6))
        );
        Assert.Empty(rule.Violations.Concat(planned.Violations));
    }

    // 10 kW of cooling take 20 of heat. With the 20 of heating, that is 50 of gas.
    [Fact]
    public async Task Gas_feeds_the_furnace_and_the_furnace_the_chiller()
    {
        var run = await Run(TwinOf(Yaml($"{BigGrid}\n{Thermal}", 1, more: "emission_price_per_kg: 0.03")), "oracle");
        foreach (var ledger in (Ledger[])[run.Planned, run.Realised!])
        {
            Near(
                [50, 2, 10, 0.3, 0],
                [
                    ledger.Trace.PowerKw("gas")[0],
                    ledger.Costs["gas"],
                    ledger.EmissionsKg["co2"],
                    ledger.Costs["emissions"],
                    ledger.PeakImportKw,
                ]
            );
        }
    }

    // Heat from gas costs 0.05, and from the pump a quarter of the price.
    [Fact]
    public async Task A_second_source_of_heat_runs_when_it_is_cheaper()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"grid: {{type: grid, import_limit_kw: 100, buy_price: [0.1, 0.3]}}\n{Thermal}\n"
                        + "pump: {type: heat_pump, rating_kw: 24, efficiency: 4}",
                    2
                )
            ),
            "oracle"
        );
        Near([6, 0, 20, 50], [.. run.Kw("grid"), .. run.Kw("gas")]);
    }

    [Fact]
    public async Task A_failed_furnace_leaves_heat_and_cooling_unserved()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{BigGrid}\n{Thermal}",
                    2,
                    more: Faults("kind: failure, asset: furnace, at: 2026-01-05T01:00, for: 30min")
                )
            ),
            "uncontrolled"
        );
        Assert.Equal(15, run.Realised!.UnservedKwh, 1e-6);
    }

    [Theory]
    [InlineData(
        "l: {type: load, bus: heet, power_kw: 1}\ng: {type: gas, to: heat, price: 1}",
        "which nothing supplies",
        "Did you mean 'heat'?"
    )]
    [InlineData("c: {type: converter, from: dc, to: main, rating_kw: 1}", "main bus", "swap")]
    [InlineData(
        "a: {type: converter, from: x, to: y, rating_kw: 1}\nb: {type: converter, from: y, to: x, rating_kw: 1}",
        "ring",
        "supplied from the main bus"
    )]
    [InlineData("l: {type: load, power_kw: 1, connection: {cable_loss: 0.02}}", "no rating", "rating_kw")]
    [InlineData(
        "b: {type: battery, capacity_kwh: 9, charge_kw: 9, soc_initial: 0, connection: {rating_kw: 5}}",
        "below the asset's 9 kW",
        "Raise"
    )]
    [InlineData("r: {type: reserve, price_per_kw_h: 1, providers: [grid]}", "not an electric battery", "Remove")]
    public void A_network_that_cannot_work_is_refused(string assets, string cause, string mend) =>
        Assert.Contains(ProblemsOf(Yaml($"{BigGrid}\n{assets}")), problem =>
            problem.Location.Line > 4
            && problem.Cause.Contains(cause, StringComparison.Ordinal)
            && problem.Fix.Contains(mend, StringComparison.Ordinal)
        );
}
