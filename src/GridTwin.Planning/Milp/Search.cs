using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a model as cheaply as it allows: the relaxation; then that rounded and repaired; and only if the gap is still
/// open, branch and bound, with binaries for just those rules that a solution has broken.
/// </summary>
internal sealed class Search(LinearModel model, SolverOptions options, Func<Values, IEnumerable<(Var, double)>> round)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    private TimeSpan TimeLeft => options.TimeLimit.ToTimeSpan() - _clock.Elapsed;

    /// <summary>Null values mean that nothing was found in time. The bound holds either way.</summary>
    public (Solved? Best, double Bound, bool IsWithinGap) Run()
    {
        using var solving = Telemetry.Traces.StartActivity("solve")?.SetTag("gridtwin.variables", model.Columns.Count);
        Solved? relaxed, best;
        using (var lp = OrToolsModel.Relaxed(model))
        {
            relaxed = lp.SolveRelaxed(TimeLeft);
            if (relaxed is not null && IsIntegral(relaxed.Values) && Broken(relaxed.Values).Count == 0) return (relaxed, relaxed.Bound, true);
            best = relaxed is null ? null : Repair(lp, relaxed.Values, round(relaxed.Values));
        }

        var repairTime = _clock.Elapsed;
        var bound = relaxed?.Bound ?? BoundFromRanges();
        var enforced = new HashSet<string>();
        for (var candidate = relaxed; best is null || SolverOptions.GapBetween(best.Objective, bound) > options.Gap;)
        {
            if (TimeLeft <= repairTime) return (best, bound, false);

            // One broken step of an asset is a sign that its other steps would be next.
            if (candidate is not null) enforced.UnionWith(Broken(candidate.Values).Select(pair => pair.Label.Owner));
            candidate = Scip.Solve(model, [.. model.Rules.Where(pair => enforced.Contains(pair.Label.Owner))], TimeLeft - repairTime, options.Gap, best?.Values);
            if (candidate is null) return (best, bound, false);

            bound = Math.Max(bound, candidate.Bound);
            var broken = Broken(candidate.Values);
            var usable = broken.Count == 0 ? candidate : Polish(candidate.Values);
            if (usable is not null && !(best?.Objective <= usable.Objective)) best = usable;
            if (best is not null && broken.TrueForAll(pair => enforced.Contains(pair.Label.Owner))) return (best, bound, candidate.IsProven);
        }

        return (best, bound, true);
    }

    private bool IsIntegral(Values values) => model.Integers().All(variable => Math.Abs(values[variable] - Math.Round(values[variable])) < 1e-9);

    private List<LazyRule> Broken(Values values) => [.. model.Rules.Where(rule => rule.IsBrokenBy(values))];

    private Solved? Polish(Values values)
    {
        using var lp = OrToolsModel.Relaxed(model);
        return Repair(lp, values, model.Integers().Select(variable => (variable, Math.Round(values[variable]))));
    }

    /// <summary>Fixes the integers, then shuts what each broken rule gives up until none is left.</summary>
    private Solved? Repair(OrToolsModel lp, Values values, IEnumerable<(Var Variable, double Value)> integers)
    {
        foreach (var (variable, value) in integers) lp.Fix(variable, value);
        while (true)
        {
            foreach (var variable in Broken(values).SelectMany(rule => rule.ToShut(values))) lp.Fix(variable, 0);
            var solved = lp.SolveRelaxed(TimeLeft);
            if (solved is null || Broken(solved.Values).Count == 0) return solved;
            values = solved.Values;
        }
    }

    private double BoundFromRanges() =>
        model.ConstantCost + model.Columns.Sum(column => column.Cost == 0 ? 0 : column.Cost * (column.Cost > 0 ? column.Lower : column.Upper));
}
