namespace GridTwin.Planning;

/// <summary>How a plan's costs over the scenarios become one figure: their mean, blended with the mean of the dearest tail.</summary>
/// <param name="CvarWeight">From 0, the mean alone, to 1, the tail alone.</param>
/// <param name="Level">The tail is the dearest 1 − level of the probability.</param>
internal sealed record RiskMeasure(double CvarWeight, double Level)
{
    public const double DefaultLevel = 0.9;
    public const double HighestLevel = 0.999;

    public double Cvar(IEnumerable<(double Probability, double Cost)> outcomes)
    {
        var (left, sum) = (1 - Level, 0.0);
        foreach (var (probability, cost) in outcomes.OrderByDescending(outcome => outcome.Cost))
            (sum, left) = (sum + (Math.Min(probability, left) * cost), Math.Max(0, left - probability));
        return sum / (1 - Level);
    }

    public double Of(IReadOnlyList<(double Probability, double Cost)> outcomes) =>
        double.Lerp(outcomes.Sum(outcome => outcome.Probability * outcome.Cost), Cvar(outcomes), CvarWeight);
}

/// <summary>A plan's set-points and on/off states by the names of their variables, and how the solve that chose them ended.</summary>
internal sealed record FirstStageDecisions(IReadOnlyDictionary<Label, double> Values, SolveResult Solve)
{
    public static (FirstStageDecisions Decisions, Plan Plan) For(PlanRequest request)
    {
        var problem = new PlanProblem(request);
        var (plan, values) = problem.Solve();
        return (new(problem.Model.DecisionsIn(values), plan.Solve), plan);
    }

    /// <summary>What they lead to on a site, where only the grid, the feeders, curtailment and shedding can still answer.</summary>
    public Plan On(PlanRequest request) =>
        new PlanProblem(request with { Fixed = Values }).Solve().Plan with
        {
            Solve = Solve,
        };
}

/// <summary>One set of set-points for all scenarios, with the exchange with the grid and the curtailment chosen in each.</summary>
internal static class TwoStageProgram
{
    public static FirstStageDecisions Solve(PlanRequest request, IReadOnlyList<Scenario> scenarios, RiskMeasure risk)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var firstStage = new PlanContext(request, isFirstStage: true);
        var (model, decided) = (firstStage.Model, Formulations.OfAssets(firstStage, asset => !IsUncertain(asset)));

        // Loads' shifts and their daily balance are sized on the expected site, in a copy that is then dropped.
        var sizing = model.Columns.Count;
        Formulations.OfAssets(new(request, firstStage), asset => asset is Load);
        model.ScaleCosts(sizing, 0);

        Var? threshold =
            risk.CvarWeight > 0
                ? model.Add(
                    new("value_at_risk", Island.Id),
                    double.NegativeInfinity,
                    double.PositiveInfinity,
                    risk.CvarWeight
                )
                : null;
        foreach (var (index, scenario) in scenarios.Index())
        {
            var (first, context) = (
                model.Columns.Count,
                new PlanContext(request with { Site = scenario.Site }, firstStage) { AreDecisionsMade = true }
            );
            Formulations.OfAssets(context, IsUncertain);
            Formulations.OfSupply(context);
            var costs = model.CostsFrom(first);
            model.ScaleCosts(first, scenario.Probability * (1 - risk.CvarWeight));
            if (threshold is null)
                continue;

            var excess = model.Add(
                new("tail_excess", Island.Id, index),
                0,
                double.PositiveInfinity,
                risk.CvarWeight * scenario.Probability / (1 - risk.Level)
            );
            model
                .AtMost(new("tail_cost", Island.Id, index), 0)
                .Plus(threshold, -1)
                .Plus(excess, -1)
                .Terms.AddRange(costs);
        }

        var (best, bound, isWithinGap) = new MilpSearch(model, request.Options, relaxed =>
            decided.SelectMany(part => part.Round(relaxed))
        ).Run();
        return new(
            model.DecisionsIn(best?.Values ?? model.Fallback()),
            new(!isWithinGap, best is null ? 1 : SolverOptions.GapBetween(best.Objective, bound), clock.Elapsed)
        );
    }

    private static bool IsUncertain(Asset asset) => asset is Load or Renewable;
}
