using Google.OrTools.ModelBuilder;

namespace GridTwin.Planning;

/// <summary>
/// Branch and bound with SCIP. It goes through OR-Tools' model builder, which keeps the order of each row's terms.
/// MPSolver orders them by memory address, so SCIP would end at another plan within the gap in each process.
/// </summary>
internal static class ScipSolver
{
    private const double MinTimeLimitSeconds = 0.001;
    private const int NoLimit = -1;

    // The command handles Ctrl-C itself. The other settings spend less on cuts and strong branching, which saves a
    // third of the time on these models.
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

    /// <summary>Returns the best solution, or null if none is found in time.</summary>
    /// <param name="model">The model to solve.</param>
    /// <param name="enforced">The lazy constraints that get binaries. The others are ignored.</param>
    /// <param name="timeLimit">When to stop with the best solution so far.</param>
    /// <param name="gap">The relative gap at which to stop.</param>
    /// <param name="start">A known solution to start from, if there is one.</param>
    /// <param name="isTiny">Whether the model is as small as a single car's.</param>
    /// <param name="maxNodes">The number of nodes at which to stop, if any.</param>
    public static Solution? Solve(
        LinearModel model,
        IReadOnlyList<LazyConstraint> enforced,
        TimeSpan timeLimit,
        double gap,
        VariableValues? start,
        bool isTiny = false,
        int? maxNodes = null
    )
    {
        var withBinaries = model.WithBinariesFor(enforced, start);
        using var builder = Load(withBinaries);
        if (start is not null)
        {
            foreach (var variable in withBinaries.Variables())
            {
                var isInStart = variable.Index < model.Columns.Count;
                builder.AddHint(variable.Index, isInStart ? start[variable] : withBinaries[variable].Fallback);
            }
        }

        using var solver = new ModelSolverHelper("scip");
        solver.SetTimeLimitInSeconds(Math.Max(MinTimeLimitSeconds, timeLimit.TotalSeconds));
        solver.SetSolverSpecificParameters(SettingsFor(gap, isTiny, maxNodes));
        solver.Solve(builder);
        if (!solver.HasSolution())
            return null;

        var values = model.Variables().Select(variable => solver.VariableValue(variable.Index)).ToArray();
        return new Solution(
            new VariableValues(values),
            solver.ObjectiveValue(),
            solver.BestObjectiveBound(),
            IsProven: solver.Status() == SolveStatus.OPTIMAL
        );
    }

    private static string SettingsFor(double gap, bool isTiny, int? maxNodes)
    {
        var sizeSettings = isTiny ? TinySettings : "";
        return FormattableString.Invariant(
            $"{Settings}\n{sizeSettings}\nlimits/gap = {gap}\nlimits/totalnodes = {maxNodes ?? NoLimit}"
        );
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
            builder.SetVarObjectiveCoefficient(index, column.CostWithTieBreak);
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
