namespace GridTwin.Planning;

/// <summary>What is decided before the uncertainty is known: the set-points and the on/off states.</summary>
/// <param name="Values">Their values, by the labels of their variables.</param>
/// <param name="Solve">How the solve that chose them ended.</param>
internal sealed record FirstStageDecisions(IReadOnlyDictionary<Label, double> Values, SolveResult Solve)
{
    /// <summary>The best decisions if the request's profiles are certain, and their plan.</summary>
    public static (FirstStageDecisions Decisions, Plan Plan) For(PlanRequest request)
    {
        var problem = new PlanProblem(request);
        var (plan, values) = problem.Solve();
        var decisions = new FirstStageDecisions(problem.Model.DecisionsIn(values), plan.Solve);
        return (decisions, plan);
    }

    /// <summary>
    /// The plan that these decisions lead to on the request's site, where only the grid, the feeders, curtailment and
    /// shedding can still respond.
    /// </summary>
    public Plan On(PlanRequest request)
    {
        var (plan, _) = new PlanProblem(request with { FixedDecisions = Values }).Solve();
        return plan with { Solve = Solve };
    }
}
