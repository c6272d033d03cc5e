using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>One scenario's objective under its own plan, under the two-stage plan, and under the plan for the scenarios' mean.</summary>
internal sealed record ScenarioCosts(Scenario Scenario, Ledger WithHindsight, double TwoStage, double MeanPlan);

/// <summary>Plans on a reduced set of scenarios, with hindsight and without.</summary>
internal sealed record ScenarioStudy(
    int Drawn,
    RiskMeasure Risk,
    IReadOnlyList<ScenarioCosts> Costs,
    Plan TwoStagePlan,
    Plan LikeliestPlan,
    IReadOnlyList<SolveResult> Solves
)
{
    public double WaitAndSee => Measure(costs => costs.WithHindsight.Objective);

    public double TwoStage => Measure(costs => costs.TwoStage);

    public double MeanPlan => Measure(costs => costs.MeanPlan);

    public double ValueOfStochasticSolution => MeanPlan - TwoStage;

    public double ValueOfPerfectInformation => TwoStage - WaitAndSee;

    public static ScenarioStudy Of(
        PlanRequest request,
        int draws,
        int kept,
        RiskMeasure risk,
        int seed,
        ParallelOptions parallel
    )
    {
        var all = Scenarios.Of(request.Site, draws, seed);
        var scenarios = Scenarios.Reduce(all, kept);
        PlanRequest On(Scenario scenario) => request with { Site = scenario.Site };

        var own = Planning.ParallelSolves.Map(scenarios, scenario => FirstStageDecisions.For(On(scenario)), parallel);
        Func<FirstStageDecisions>[] ways =
        [
            () => Planning.TwoStageProgram.Solve(request, scenarios, risk),
            () => FirstStageDecisions.For(request with { Site = Scenarios.Mean(request.Site, scenarios) }).Decisions,
        ];
        var ahead = Planning.ParallelSolves.Map(ways, decide => decide(), parallel);
        var costs = Planning.ParallelSolves.Map(
            [.. scenarios.Index()],
            each => new ScenarioCosts(
                each.Item,
                own[each.Index].Plan.Ledger(),
                ahead[0].On(On(each.Item)).Ledger().Objective,
                ahead[1].On(On(each.Item)).Ledger().Objective
            ),
            parallel
        );
        var likeliest = own[scenarios.IndexOf(Scenarios.Likeliest(scenarios))].Decisions;
        return new(
            all.Count,
            risk,
            costs,
            ahead[0].On(request),
            likeliest.On(request),
            [.. own.Select(each => each.Decisions).Concat(ahead).Select(decisions => decisions.Solve)]
        );
    }

    private double Measure(Func<ScenarioCosts, double> cost) =>
        Risk.Of([.. Costs.Select(costs => (costs.Scenario.Probability, cost(costs)))]);
}
