using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a mixed-integer linear program in stages of rising effort, and stops as soon as it is within the gap:
/// <list type="number">
/// <item>The linear relaxation, without integers and lazy constraints.</item>
/// <item>That solution, rounded and then repaired until it satisfies the lazy constraints.</item>
/// <item>If that is nearly within the gap, a higher bound by <see cref="StrongBranching"/>.</item>
/// <item>If many cars violate their lazy constraints, a decomposition by car.</item>
/// <item>If that is not possible or not enough, each of those cars by itself (<see cref="CarBlockPricing"/>).</item>
/// <item>Branch and bound, with binaries only for the assets and cars whose lazy constraints were violated.</item>
/// </list>
/// </summary>
internal sealed class MilpSearch(LinearModel model, SolverOptions options, RoundingHeuristic round)
{
    private const int MinBlocksToPrice = 8;
    private const int MaxPricingRounds = 8;

    // Pricing goes on only while a round raises the bound by more than this share of the gap that is left.
    private const double MinGapShareClosed = 0.25;

    // As a multiple of the gap that is asked for.
    private const double NearlyWithinGap = 1.25;

    private const double IntegerTolerance = 1e-9;

    // A binary that is only nearly zero lets up to this share of a power's rating through.
    private const double LeakShare = 1e-5;

    // Solvers count their time limits in whole milliseconds, and stop a little early.
    private static readonly TimeSpan TimeMargin = TimeSpan.FromMilliseconds(50);

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    // The assets and cars whose lazy constraints have binaries in branch and bound.
    private readonly HashSet<string> _enforcedOwners = [];

    private Solution? _best;
    private double _bound;
    private TimeSpan _repairTime;

    /// <inheritdoc cref="Relaxation.Start"/>
    public IEnumerable<int>? Start { get; init; }

    /// <summary>After the search, the basic variables of the first relaxation, if they are known.</summary>
    public IReadOnlyList<int> RelaxedBasis { get; private set; } = [];

    private TimeSpan TimeLeft => options.TimeLimit.ToTimeSpan() - _clock.Elapsed;

    /// <summary>The time left, less what it takes to repair a last solution.</summary>
    private TimeSpan TimeToSearch => TimeLeft - _repairTime;

    private bool IsWithinGap => _best is not null && SolverOptions.GapBetween(_best.Objective, _bound) <= options.Gap;

    /// <summary>The solves within a pricing round are tighter than the search, so that their gaps fit in its.</summary>
    private double PricingGap => options.Gap / 4;

    public SearchResult Run()
    {
        using var solving = Telemetry.Traces.StartActivity("solve")?.SetTag("gridtwin.variables", model.Columns.Count);
        Solution? relaxed;
        using (var lp = new Relaxation(model, options) { Start = Start })
        {
            relaxed = lp.Solve(TimeLeft);
            RelaxedBasis = [.. lp.BasicVariables];
            if (relaxed is not null)
            {
                if (IsIntegral(relaxed.Values) && ViolatedBy(relaxed.Values).Count == 0)
                    return new SearchResult(relaxed, relaxed.Bound, IsWithinGap: true, IsOutOfTime: false);
                _best = Repair(lp, relaxed.Values, round(relaxed.Values));
                _bound = relaxed.Bound;
                BranchOnce(lp, relaxed);
            }
        }

        _repairTime = _clock.Elapsed;
        if (relaxed is null)
            _bound = model.TrivialBound();
        if (relaxed is not null && !IsWithinGap && options.MaxNodes is null)
            DecomposeByCar(relaxed.Values);
        if (relaxed is not null && !IsWithinGap && options.MaxNodes is null)
            PriceBlocks(relaxed.Values);

        var isProven = BranchAndBound(relaxed);
        return new SearchResult(_best, _bound, isProven, IsOutOfTime: TimeToSearch <= TimeMargin);
    }

    /// <summary>If the solution is nearly within the gap, a single branch may prove that it is.</summary>
    private void BranchOnce(Relaxation lp, Solution relaxed)
    {
        if (_best is null || IsWithinGap)
            return;
        if (SolverOptions.GapBetween(_best.Objective, _bound) > options.Gap * NearlyWithinGap)
            return;

        var wantedBound = _best.Objective - (options.Gap * Math.Max(1, Math.Abs(_best.Objective)));
        _bound = new StrongBranching(model, lp).Raise(relaxed, wantedBound, () => TimeLeft);
    }

    private void DecomposeByCar(VariableValues relaxed)
    {
        var owners = ViolatingOwners(relaxed);
        if (owners.Count < MinBlocksToPrice || TimeToSearch <= TimeSpan.Zero)
            return;
        if (FleetDecomposition.OfSwitchingCars(model, owners, maxLeft: MinBlocksToPrice - 1) is not { } fleet)
            return;

        var optionsLeft = options with { TimeLimit = Duration.FromTimeSpan(TimeToSearch) };
        var result = new DantzigWolfeSolver(fleet, optionsLeft, round).Run();
        _bound = Math.Max(_bound, result.Bound);
        KeepIfBetter(result.Best);
    }

    /// <summary>Each round looks for a better solution, and adds cuts to the model that raise the bound.</summary>
    private void PriceBlocks(VariableValues relaxed)
    {
        var owners = ViolatingOwners(relaxed);
        if (owners.Count < MinBlocksToPrice)
            return;

        var integers = round(relaxed);
        for (var pricingRound = 0; pricingRound < MaxPricingRounds; pricingRound++)
        {
            if (IsWithinGap || TimeToSearch <= TimeSpan.Zero)
                return;

            // Rows have prices only in a linear program, so the integers are fixed first.
            using var lp = new Relaxation(model, options) { GivesRowPrices = true };
            lp.Fix(integers);
            if (lp.Solve(TimeToSearch) is not { } priced)
                return;

            owners = [.. owners.Union(ViolatingOwners(priced.Values))];
            FollowBlocks(lp, owners);

            var withCuts = ScipSolver.Solve(model, enforced: [], TimeToSearch, PricingGap, _best?.Values);
            if (withCuts is null)
                return;

            var gain = withCuts.Bound - _bound;
            _bound = Math.Max(_bound, withCuts.Bound);
            var hasGainedEnough = _best is not null && gain > (_best.Objective - _bound) * MinGapShareClosed;
            if (!hasGainedEnough)
                return;
            integers = model.RoundedIntegers(withCuts.Values);
        }
    }

    /// <summary>Solves each block at the prices of a solved LP, then the LP with only the powers they use.</summary>
    private void FollowBlocks(Relaxation lp, List<string> owners)
    {
        var pricing = new CarBlockPricing(model, owners);
        var unusedPowers = pricing.SolveAndAddCuts(lp.RowPrices(), PricingGap, () => TimeToSearch);
        lp.FixAtZero(unusedPowers);
        if (lp.Solve(TimeLeft) is { } restricted)
            KeepIfBetter(Repair(lp, restricted.Values, integers: []));
    }

    /// <summary>Returns whether the best solution is known to be within the gap.</summary>
    private bool BranchAndBound(Solution? candidate)
    {
        while (!IsWithinGap)
        {
            if (TimeToSearch <= TimeSpan.Zero)
                return false;

            // A violation in one step of an asset is a sign that its other steps would be next.
            if (candidate is not null)
                _enforcedOwners.UnionWith(ViolatingOwners(candidate.Values));
            var enforced = model.LazyConstraints.Where(lazy => _enforcedOwners.Contains(lazy.Label.Owner)).ToList();
            candidate = ScipSolver.Solve(
                model,
                enforced,
                TimeToSearch,
                options.Gap,
                _best?.Values,
                maxNodes: options.MaxNodes
            );
            if (candidate is null)
                return false;

            _bound = Math.Max(_bound, candidate.Bound);
            var violatingOwners = ViolatingOwners(candidate.Values);
            KeepIfBetter(violatingOwners.Count == 0 ? candidate : RepairBranchAndBound(candidate.Values));

            var hasNothingMoreToEnforce = violatingOwners.TrueForAll(_enforcedOwners.Contains);
            if (hasNothingMoreToEnforce)
                return _best is not null && candidate.IsProven;
        }

        return true;
    }

    /// <summary>Repairs a solution of branch and bound. The powers that its binaries switched off stay off.</summary>
    private Solution? RepairBranchAndBound(VariableValues values)
    {
        bool IsSwitchedOff(Var variable)
        {
            var column = model[variable];
            var canBeSwitchedOff = column is { Role: VariableRole.Decision, Lower: 0 };
            var isEnforced = _enforcedOwners.Contains(column.Label.Owner);
            return canBeSwitchedOff && isEnforced && values[variable] < LeakShare * column.Upper;
        }

        using var lp = new Relaxation(model, options);
        lp.FixAtZero(model.Variables().Where(IsSwitchedOff));
        return Repair(lp, values, model.RoundedIntegers(values));
    }

    /// <summary>Fixes the integers, then zeroes variables and solves until no lazy constraint is violated.</summary>
    private Solution? Repair(Relaxation lp, VariableValues values, IEnumerable<FixedValue> integers)
    {
        lp.Fix(integers);
        while (true)
        {
            foreach (var violated in ViolatedBy(values))
                lp.FixAtZero(violated.VariablesToZero(values));

            var solved = lp.Solve(TimeLeft);
            if (solved is null || ViolatedBy(solved.Values).Count == 0)
                return solved;
            values = solved.Values;
        }
    }

    private void KeepIfBetter(Solution? candidate)
    {
        if (candidate is null)
            return;
        if (_best is null || candidate.Objective < _best.Objective)
            _best = candidate;
    }

    private bool IsIntegral(VariableValues values) =>
        model.RoundedIntegers(values).All(whole => Math.Abs(values[whole.Variable] - whole.Value) < IntegerTolerance);

    private List<LazyConstraint> ViolatedBy(VariableValues values) =>
        [.. model.LazyConstraints.Where(lazy => lazy.IsViolatedBy(values))];

    private List<string> ViolatingOwners(VariableValues values) =>
        [.. ViolatedBy(values).Select(lazy => lazy.Label.Owner).Distinct()];
}
