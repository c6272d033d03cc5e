using Google.OrTools.ModelBuilder;

namespace GridTwin.Planning;

/// <summary>
/// Branch and bound. It goes through OR-Tools' model builder, which keeps the order of each row's terms. MPSolver keeps them
/// by memory address, and SCIP then ends at another plan within the gap from one process to the next.
/// </summary>
internal static class ScipSolver
{
    // Ctrl-C is the command's to handle. The rest spends less on cuts and strong branching, which saves a third on these models.
    private const string Settings = """
        misc/catchctrlc = FALSE
        presolving/maxrestarts = 0
        propagating/probing/maxprerounds = 0
        separating/maxroundsroot = 10
        separating/maxrounds = 1
        separating/aggregation/maxroundsroot = 3
        branching/relpscost/maxreliable = 1
        branching/relpscost/sbiterquot = 0.1
        """;

    // For one car, plain branching is quicker than anything that tries to avoid it.
    private const string TinySettings = """
        presolving/maxrounds = 0
        separating/maxroundsroot = 0
        separating/maxrounds = 0
        heuristics/alns/freq = -1
        heuristics/rens/freq = -1
        heuristics/rins/freq = -1
        heuristics/feaspump/freq = -1
        """;

    /// <summary>Null if nothing is found in time.</summary>
    public static Solution? Solve(
        LinearModel model,
        IReadOnlyList<LazyConstraint> enforced,
        TimeSpan timeLimit,
        double gap,
        VariableValues? start,
        bool isTiny = false
    )
    {
        var whole = model.WithBinariesFor(enforced, start);
        using var builder = Load(whole);
        for (var index = 0; start is not null && index < whole.Columns.Count; index++)
            builder.AddHint(index, index < model.Columns.Count ? start[new(index)] : whole.Columns[index].Fallback);

        using var solver = new ModelSolverHelper("scip");
        solver.SetTimeLimitInSeconds(Math.Max(0.001, timeLimit.TotalSeconds));
        solver.SetSolverSpecificParameters(
            FormattableString.Invariant($"{Settings}\n{(isTiny ? TinySettings : "")}\nlimits/gap = {gap}")
        );
        solver.Solve(builder);
        return solver.HasSolution()
            ? new(
                new([.. model.Columns.Select((_, index) => solver.VariableValue(index))]),
                solver.ObjectiveValue(),
                solver.BestObjectiveBound(),
                solver.Status() == SolveStatus.OPTIMAL
            )
            : null;
    }

    private static ModelBuilderHelper Load(LinearModel model)
    {
        var builder = new ModelBuilderHelper();
        builder.SetObjectiveOffset(model.ConstantCost);
        foreach (var column in model.Columns)
        {
            var index = builder.AddVar();
            builder.SetVarLowerBound(index, column.Lower);
            builder.SetVarUpperBound(index, column.Upper);
            builder.SetVarIntegrality(index, column.IsInteger);
            builder.SetVarObjectiveCoefficient(index, column.Cost + column.TieBreak);
        }

        foreach (var constraint in model.Constraints)
        {
            var row = builder.AddLinearConstraint();
            builder.SetConstraintLowerBound(row, constraint.Lower);
            builder.SetConstraintUpperBound(row, constraint.Upper);
            foreach (var (variable, factor) in constraint.Terms)
                builder.AddConstraintTerm(row, variable.Index, factor);
        }

        return builder;
    }
}
