using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a model as cheaply as it allows: the relaxation; then that rounded and repaired; where many cars break their rules,
/// each car by itself; and only if the gap is still open, branch and bound, with binaries for just the rules that were broken.
/// </summary>
internal sealed class MilpSearch(
    LinearModel model,
    SolverOptions options,
    Func<VariableValues, IEnumerable<(Var, double)>> round
)
{
    private const int FewestBlocks = 8;
    private const int MostPriceRounds = 8;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _enforced = [];
    private Solution? _best;
    private double _bound;
    private TimeSpan _repairTime;

    private TimeSpan TimeLeft => options.TimeLimit.ToTimeSpan() - _clock.Elapsed;

    /// <summary>Leaves the time to make a last solution usable.</summary>
    private TimeSpan TimeToSearch => TimeLeft - _repairTime;

    private bool IsWithinGap => _best is not null && SolverOptions.GapBetween(_best.Objective, _bound) <= options.Gap;

    /// <summary>Null values mean that nothing was found in time. The bound holds either way.</summary>
    public (Solution? Best, double Bound, bool IsWithinGap) Run()
    {
        using var solving = Telemetry.Traces.StartActivity("solve")?.SetTag("gridtwin.variables", model.Columns.Count);
        Solution? relaxed;
        using (var lp = OrToolsModel.Relaxed(model))
        {
            relaxed = lp.SolveRelaxed(TimeLeft);
            if (relaxed is not null && IsIntegral(relaxed.Values) && Broken(relaxed.Values).Count == 0)
                return (relaxed, relaxed.Bound, true);
            _best = relaxed is null ? null : Repair(lp, relaxed.Values, round(relaxed.Values));
        }

        (_repairTime, _bound) = (_clock.Elapsed, relaxed?.Bound ?? model.BoundFromRanges());
        if (relaxed is not null && !IsWithinGap)
            PriceBlocks(relaxed.Values);
        var isProven = BranchAndBound(relaxed);
        return (_best, _bound, isProven);
    }

    private void PriceBlocks(VariableValues relaxed)
    {
        var owners = OwnersBroken(relaxed).ToList();
        for (
            var priceRound = 0;
            owners.Count >= FewestBlocks
                && priceRound < MostPriceRounds
                && !IsWithinGap
                && TimeToSearch > TimeSpan.Zero;
            priceRound++
        )
        {
            using var lp = OrToolsModel.Relaxed(model);
            foreach (var (variable, value) in priceRound == 0 ? round(relaxed) : Rounded(relaxed))
                lp.Fix(variable, value);
            if (lp.SolveRelaxed(TimeToSearch) is not { } priced)
                return;

            owners = [.. owners.Union(OwnersBroken(priced.Values))];
            foreach (
                var unused in new CarBlockPricing(model, owners).Respond(lp.RowPrices(), options.Gap / 4, () =>
                    TimeToSearch
                )
            )
            {
                lp.Fix(unused, 0);
            }

            if (lp.SolveRelaxed(TimeLeft) is { } restricted)
                Consider(Repair(lp, restricted.Values, []));
            if (ScipSolver.Solve(model, [], TimeToSearch, options.Gap / 4, _best?.Values) is not { } lifted)
                return;
            var gain = lifted.Bound - _bound;
            (relaxed, _bound) = (lifted.Values, Math.Max(_bound, lifted.Bound));
            if (!(gain > (_best?.Objective - _bound) / 4))
                return;
        }
    }

    /// <summary>Returns whether the best solution is known to be within the gap.</summary>
    private bool BranchAndBound(Solution? candidate)
    {
        while (!IsWithinGap)
        {
            if (TimeToSearch <= TimeSpan.Zero)
                return false;

            // One broken step of an asset is a sign that its other steps would be next.
            if (candidate is not null)
                _enforced.UnionWith(OwnersBroken(candidate.Values));
            candidate = ScipSolver.Solve(
                model,
                [.. model.Rules.Where(rule => _enforced.Contains(rule.Label.Owner))],
                TimeToSearch,
                options.Gap,
                _best?.Values
            );
            if (candidate is null)
                return false;

            _bound = Math.Max(_bound, candidate.Bound);
            var broken = OwnersBroken(candidate.Values).ToList();
            Consider(broken.Count == 0 ? candidate : Polish(candidate.Values));
            if (_best is not null && broken.TrueForAll(_enforced.Contains))
                return candidate.IsProven;
        }

        return true;
    }

    private void Consider(Solution? usable)
    {
        if (usable is not null && !(_best?.Objective <= usable.Objective))
            _best = usable;
    }

    private bool IsIntegral(VariableValues values) =>
        model.Integers().All(variable => Math.Abs(values[variable] - Math.Round(values[variable])) < 1e-9);

    private List<LazyConstraint> Broken(VariableValues values) =>
        [.. model.Rules.Where(rule => rule.IsBrokenBy(values))];

    private IEnumerable<string> OwnersBroken(VariableValues values) =>
        Broken(values).Select(rule => rule.Label.Owner).Distinct();

    private IEnumerable<(Var, double)> Rounded(VariableValues values) =>
        model.Integers().Select(variable => (variable, Math.Round(values[variable])));

    private Solution? Polish(VariableValues values)
    {
        using var lp = OrToolsModel.Relaxed(model);

        // What branch and bound has shut stays shut. It leaves a trickle where a binary is only nearly whole.
        foreach (
            var variable in model
                .Variables()
                .Where(variable =>
                    model[variable] is { Role: VariableRole.Decision, Lower: 0 } column
                    && _enforced.Contains(column.Label.Owner)
                    && values[variable] < 1e-5 * column.Upper
                )
        )
        {
            lp.Fix(variable, 0);
        }

        return Repair(lp, values, Rounded(values));
    }

    /// <summary>Fixes the integers, then shuts what each broken rule gives up until none is left.</summary>
    private Solution? Repair(OrToolsModel lp, VariableValues values, IEnumerable<(Var Variable, double Value)> integers)
    {
        foreach (var (variable, value) in integers)
            lp.Fix(variable, value);
        while (true)
        {
            foreach (var variable in Broken(values).SelectMany(rule => rule.ToShut(values)))
                lp.Fix(variable, 0);
            var solved = lp.SolveRelaxed(TimeLeft);
            if (solved is null || Broken(solved.Values).Count == 0)
                return solved;
            values = solved.Values;
        }
    }
}
