namespace GridTwin.Tests;

/// <summary>
/// The published systems at full size, and the findings that should hold whatever the assumed profiles.
/// </summary>
public sealed class PaperTests
{
    public static TheoryData<string> Papers =>
        ["onishi-2020", "marzoghi-2019", "aluisio-2019", "darvishi-2023", "qi-2023"];

    [Theory]
    [MemberData(nameof(Papers))]
    public async Task Its_plan_meets_every_requirement_and_an_ideal_plant_realises_it(string paper)
    {
        await using var simulator = new Simulator(1);
        var run = await simulator.PlayAsync(
            World.Draw(TwinFile.Load(Repository.At($"twins/{paper}.yaml"), []).Twin, 1, ideal: true),
            Controllers.Prepare(new("plan", SolverOptions.Default))
        );

        Assert.Equal("optimal", run.Status);
        Assert.Empty(run.Violations);
        Assert.Equal(run.Planned.Objective, run.Realised!.Objective, 0.01);
    }

    [Fact]
    public void Onishi_costs_fall_from_case_to_case_and_uncounted_eco_costs_rise()
    {
        var cases = PlansOf("onishi-2020");
        Assert.True(cases["1-microgrid"].Ledger().TotalCost > cases["2-cars"].Ledger().TotalCost);
        Assert.True(cases["2-cars"].Ledger().TotalCost > cases["3-cars-and-shifting"].Ledger().TotalCost);
        Assert.True(
            cases["1-eco-not-counted"].Ledger().Uncounted["eco_cost"] > cases["1-microgrid"].Ledger().Costs["eco_cost"]
        );
        Assert.Equal(100, cases["2-cars"].Sessions.Count);
    }

    [Fact]
    public void Marzoghi_shifting_saves_and_steadiness_costs()
    {
        var cases = PlansOf("marzoghi-2019");
        var site = World.Draw(TwinFile.Load(Repository.At("twins/marzoghi-2019.yaml"), []).Twin, 1).Expected;
        var front = EpsilonConstraintFront.Of(
            new(site, site.Time, SolverOptions.Default),
            4,
            null,
            ParallelSolves.OneAtATime
        );

        Assert.True(cases["with-shifting"].Ledger().TotalCost < cases["without-shifting"].Ledger().TotalCost);
        Assert.Equal(230, cases["with-shifting"].Sessions.Count);
        Assert.All(front.Zip(front.Skip(1)), pair =>
            Assert.True(
                pair.Second.AverageCost > pair.First.AverageCost && pair.Second.DeviationCost < pair.First.DeviationCost
            )
        );
    }

    [Fact]
    public void Aluisio_converges_the_sunny_day_is_cheapest_and_the_rainy_day_exports_nothing()
    {
        var days = PlansOf("aluisio-2019");
        Assert.All(days.Values, plan => Assert.True(plan.Solve.Convergence!.HasConverged));
        Assert.Equal("sunny", days.MinBy(day => day.Value.Ledger().TotalCost).Key);
        Assert.InRange(days["rainy"].Trace["grid"].Total(Quantity.ExportKwh), 0, 0.01);
    }

    [Fact]
    public void Darvishi_storage_with_demand_response_is_cheapest_and_emits_less_than_neither()
    {
        var cases = PlansOf("darvishi-2023");
        Assert.Equal("4-both", cases.MinBy(each => each.Value.Ledger().TotalCost).Key);
        Assert.True(
            cases["4-both"].Ledger().EmissionsKg.Values.Sum() < cases["1-base"].Ledger().EmissionsKg.Values.Sum()
        );
        Assert.Equal(584_500, cases["1-base"].Trace["demand"].Total(Quantity.EnergyKwh), 1e-3);
    }

    [Fact]
    public void Qi_proposed_pricing_earns_more_than_a_fixed_fee_unless_all_stay_long()
    {
        var profits = PlansOf("qi-2023").ToDictionary(each => each.Key, each => -each.Value.Ledger().TotalCost);
        Assert.True(
            profits["mixed-proposed"] > profits["mixed-model-1"] && profits["short-proposed"] > profits["short-model-1"]
        );
        Assert.Equal(profits["long-model-1"], profits["long-proposed"], 1e-6);
    }

    private static Dictionary<string, Plan> PlansOf(string paper) =>
        TwinFile
            .Load(Repository.At($"twins/{paper}.yaml"), [], withCases: true)
            .Cases.ToDictionary(
                each => each.Name,
                each =>
                    Planner.Solve(
                        new(World.Draw(each.Twin, 1).Expected, each.Twin.Expected.Time, SolverOptions.Default)
                    )
            );
}
