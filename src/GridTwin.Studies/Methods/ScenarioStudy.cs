using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>
/// One scenario's objective under its own plan, under the two-stage plan, and under the plan for the scenarios' mean.
/// </summary>
internal sealed record ScenarioCosts(Scenario Scenario, Ledger WithHindsight, double TwoStage, double MeanPlan);

/// <summary>
/// Evaluates two-stage stochastic programming on a reduced set of scenarios. The two-stage plan is compared with a plan
/// for the mean scenario, which gives the value of the stochastic solution, and with planning each scenario in
/// hindsight, which gives the value of perfect information.
/// </summary>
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
        var drawn = Scenarios.Of(request.Site, draws, seed);
        var scenarios = Scenarios.Reduce(drawn, kept);
        PlanRequest RequestFor(Scenario scenario) => request with { Site = scenario.Site };

        var hindsight = ParallelSolves.Map(
            scenarios,
            scenario => FirstStageDecisions.For(RequestFor(scenario)),
            parallel
        );
        var (twoStage, forMean) = DecideAhead(request, scenarios, risk, parallel);

        ScenarioCosts CostsOf(int index)
        {
            var scenario = scenarios[index];
            return new ScenarioCosts(
                scenario,
                WithHindsight: hindsight[index].Plan.Ledger(),
                TwoStage: twoStage.On(RequestFor(scenario)).Ledger().Objective,
                MeanPlan: forMean.On(RequestFor(scenario)).Ledger().Objective
            );
        }

        var costs = ParallelSolves.Map([.. Enumerable.Range(0, scenarios.Count)], CostsOf, parallel);
        var forLikeliest = hindsight[scenarios.IndexOf(Scenarios.Likeliest(scenarios))].Decisions;
        return new ScenarioStudy(
            drawn.Count,
            risk,
            costs,
            TwoStagePlan: twoStage.On(request),
            LikeliestPlan: forLikeliest.On(request),
            Solves: [.. hindsight.Select(solved => solved.Decisions.Solve), twoStage.Solve, forMean.Solve]
        );
    }

    /// <summary>The two ways of deciding before the scenario is known, solved side by side.</summary>
    private static (FirstStageDecisions TwoStage, FirstStageDecisions ForMean) DecideAhead(
        PlanRequest request,
        List<Scenario> scenarios,
        RiskMeasure risk,
        ParallelOptions parallel
    )
    {
        Func<FirstStageDecisions>[] solvers =
        [
            () => TwoStageProgram.Solve(request, scenarios, risk),
            () => FirstStageDecisions.For(request with { Site = Scenarios.Mean(request.Site, scenarios) }).Decisions,
        ];
        var decisions = ParallelSolves.Map(solvers, solve => solve(), parallel);
        return (decisions[0], decisions[1]);
    }

    private double Measure(Func<ScenarioCosts, double> cost) =>
        Risk.Of([.. Costs.Select(costs => (costs.Scenario.Probability, cost(costs)))]);
}
