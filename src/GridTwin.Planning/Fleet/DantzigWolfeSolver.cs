using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Solves a model with many cars by Dantzig–Wolfe decomposition.
/// <list type="number">
/// <item>
/// Column generation solves the relaxation. The <see cref="MasterProblem"/> weights the proposals so far and gives a
/// price for each linking row. At those prices, each <see cref="PricingProblem"/> proposes the cheapest plan for its
/// group of cars. This repeats until new proposals can save next to nothing.
/// </item>
/// <item>The site's integers are rounded, and the weighted proposals are turned into a plan for each car.</item>
/// <item>While the gap is open, branch and bound on the site's integers improves the plan and the bound.</item>
/// </list>
/// Where the proposals come from a sample of the cars, the bound takes one round with all cars, and it ends there.
/// </summary>
/// <param name="fleet">The decomposed model.</param>
/// <param name="options">The gap and the time limit.</param>
/// <param name="round">Rounds the integers of the whole model.</param>
internal sealed class DantzigWolfeSolver(FleetDecomposition fleet, SolverOptions options, RoundingHeuristic round)
{
    /// <summary>With fewer cars, one solve of the whole relaxation is as quick.</summary>
    public const int MinCars = 500;

    private const double MinColumnGenerationGap = 1e-7;

    // A sample's optimum is no nearer than this to that of all cars.
    private const double MinSampleGap = 1e-4;

    // Once it is within this gap, column generation on a sample leaves the rest of the time for two rounds with all
    // cars. Before that, their plans would be of little use.
    private const double FairSampleGap = 0.005;
    private const double SampleShareOfTime = 0.4;

    // Haste costs the plan far less than the bound, so the cars get their plans in haste once only this share is left.
    private const double BoundShareOfTime = 0.4;

    // The first solve of the master problem and the last solve of the site are needed for any plan at all, so they
    // get this long even after the time limit.
    private static readonly Duration MinTimeToFinish = Duration.FromSeconds(1);

    // Cars with limits get longer, since their last solve has some of the cars in it. It takes its first solution.
    private static readonly SolverOptions ToSettle = new(Gap: 1, Duration.FromSeconds(10))
    {
        MaxNodes = 1,
        PrefersSimplex = true,
    };

    // About what it takes to turn the proposals into a car's plan, and to write that to the outputs.
    private static readonly Duration TimeToWriteOutCar = Duration.FromMilliseconds(0.15);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly LinearModel _siteModel = fleet.Site.BuildModel();
    private ColumnGeneration? _columns;
    private Solution? _best;
    private bool _wasHurried;
    private double _bound = double.NegativeInfinity;

    private Duration TimeLeft => options.TimeLimit - Duration.FromTimeSpan(_clock.Elapsed);

    private bool IsOutOfTime => TimeLeft <= Duration.Max(MinTimeToFinish, TimeToWriteOut);

    private Duration TimeToWriteOut =>
        Duration.Min(options.TimeLimit / 4, TimeToWriteOutCar * fleet.Groups.Sum(cars => cars.Length));

    private bool IsWithinGap => _best is not null && SolverOptions.GapBetween(_best.Objective, _bound) <= options.Gap;

    // Each inner solve gets a share of the gap, so that together they stay within it.
    private double ColumnGenerationGap =>
        fleet.IsSampled ? Math.Max(MinSampleGap, options.Gap / 4) : Math.Max(MinColumnGenerationGap, options.Gap / 100);

    private double BranchAndBoundGap => options.Gap / 2;

    private double SiteGap => options.Gap / 10;

    public SearchResult Run()
    {
        var zeroPrices = new double[fleet.LinkCount];
        using var master = new MasterProblem(fleet, fleet.SolvePricingProblems(zeroPrices));
        var relaxation = GenerateColumns(master, cutoff: null);
        if (!fleet.IsSampled)
            _bound = relaxation.Bound;
        if (relaxation.Values is not { } relaxed)
            return new SearchResult(Best: null, _bound, IsWithinGap: false, IsOutOfTime);

        TryIntegers(master, [.. RoundSite(relaxed)], fallback: relaxed);
        if (fleet.IsSampled && relaxation.AtBound is { } atBound)
        {
            var effort = new PricingEffort { IsHurried = () => Hurries(whenLeft: Duration.Zero) };
            _bound = atBound.LagrangianBound(fleet.SolveAllCars(atBound.LinkPrices, effort));
        }
        else
        {
            CloseGap(master);
        }

        return new SearchResult(_best, _bound, IsWithinGap, IsOutOfTime) { WasHurried = _wasHurried };
    }

    private GeneratedColumns GenerateColumns(MasterProblem master, double? cutoff)
    {
        Duration TimeLimit(double? gapLeft)
        {
            if (gapLeft is null && _best is null)
                return Duration.Max(TimeLeft, MinTimeToFinish);

            var leavesTimeForAllCars = fleet.IsSampled && gapLeft <= FairSampleGap;
            return TimeLeft - (leavesTimeForAllCars ? options.TimeLimit * (1 - SampleShareOfTime) : TimeToWriteOut);
        }

        // The time that will be left once the present solve has used all of its own.
        var leftAtDeadline = Duration.MinValue;
        Duration StartSolve(double? gapLeft)
        {
            var limit = TimeLimit(gapLeft);
            leftAtDeadline = TimeLeft - limit;
            return limit;
        }

        _columns ??= new ColumnGeneration(fleet, master);
        var generated = _columns.Run(ColumnGenerationGap, cutoff, StartSolve);
        _wasHurried |= TimeLeft <= leftAtDeadline;
        return generated;
    }

    /// <summary>Whether no more than this time is left. Cars that are solved side by side may ask at once.</summary>
    private bool Hurries(Duration whenLeft)
    {
        if (TimeLeft > whenLeft)
            return false;

        _wasHurried = true;
        return true;
    }

    /// <summary>Goes on until the gap is closed, the time is up, or neither the plan nor the bound improves.</summary>
    private void CloseGap(MasterProblem master)
    {
        while (!IsWithinGap && !IsOutOfTime)
        {
            var objectiveBefore = _best?.Objective;
            var boundBefore = _bound;

            ImprovePlan(master);
            if (IsWithinGap)
                return;
            RaiseBound(master);

            var hasStalled = _best?.Objective == objectiveBefore && _bound == boundBefore;
            if (hasStalled)
                return;
        }
    }

    /// <summary>Branch and bound on the master problem finds good integers for the proposals so far.</summary>
    private void ImprovePlan(MasterProblem master)
    {
        var result = BranchAndBound(master.BuildModel(), TimeLeft / 3);
        if (result.Best is { } solution)
            TryIntegers(master, SiteIntegersIn(solution), fallback: solution.Values);
    }

    /// <summary>Branch and bound on the outer approximation gives a valid bound, and other integers to try.</summary>
    private void RaiseBound(MasterProblem master)
    {
        var result = BranchAndBound(master.BuildOuterApproximation(), TimeLeft / 2);
        _bound = Math.Max(_bound, result.Bound);
        if (result.Best is { } solution && !IsWithinGap)
            TryIntegers(master, SiteIntegersIn(solution), fallback: null);
    }

    private SearchResult BranchAndBound(LinearModel model, Duration timeLimit) =>
        new MilpSearch(model, new SolverOptions(BranchAndBoundGap, timeLimit), RoundSite).Run();

    /// <summary>Makes a plan with these values of the site's integers, and keeps it if it is the best so far.</summary>
    /// <param name="master">The master problem, in which the integers are left fixed.</param>
    /// <param name="integers">A value for each integer of the site.</param>
    /// <param name="fallback">The master problem's solution to use if column generation gives no new one.</param>
    private void TryIntegers(MasterProblem master, List<FixedValue> integers, VariableValues? fallback)
    {
        master.Fix(integers);
        var refitted = integers.Count > 0 ? GenerateColumns(master, cutoff: _best?.Objective).Values : null;
        var masterValues = refitted ?? fallback;
        if (masterValues is null)
            return;

        var found = fleet.Kind switch
        {
            FleetKind.Plain => SolveSiteAround(master.WeightsIn(masterValues), integers),
            FleetKind.Switching => SolveWithPatterns(master.WeightsIn(masterValues), integers),
            _ => Settle(master, masterValues, integers),
        };
        if (found is not null && (_best is null || found.Objective < _best.Objective))
            _best = found;
    }

    /// <summary>Plans the rest of the site, with each car at the weighted mean of its plans.</summary>
    private Solution? SolveSiteAround(IEnumerable<WeightedProposal> weights, List<FixedValue> integers)
    {
        var (fleetValues, cars) = fleet.Disaggregate(weights);
        if (SolveWithIntegers(fleet.Site.BuildModel(cars.Activity), integers) is not { } site)
            return null;

        return new Solution(
            fleet.Site.ToWhole(site.Values, fleetValues),
            site.Objective + cars.Cost,
            _bound,
            IsProven: false
        );
    }

    /// <summary>Plans the whole site again, with each car's directions taken from one of its plans.</summary>
    private Solution? SolveWithPatterns(IEnumerable<WeightedProposal> weights, List<FixedValue> integers) =>
        SolveWithIntegers(fleet.WithPatternsFrom(weights), Renumbered(integers, fleet.Site.ToWhole));

    /// <summary>Gives each car one plan, and then plans the site again together with a few of the cars.</summary>
    private Solution? Settle(MasterProblem master, VariableValues masterValues, List<FixedValue> integers)
    {
        var effort = new PricingEffort
        {
            KeepsMinimum = true,
            IsHurried = () => Hurries(whenLeft: options.TimeLimit * BoundShareOfTime),
        };
        var settlement = new FleetSettlement(fleet, master, effort);
        var values = settlement.Run(masterValues, ToSettle.TimeLimit);
        return SolveRest(values, settlement.IsBinding, integers) ?? SolveRest(values, isBinding: null, integers);
    }

    private Solution? SolveRest(double[] values, bool[]? isBinding, List<FixedValue> integers)
    {
        var rest = new SettledSite(fleet, values, isBinding);
        var restIntegers = Renumbered(integers, variable => rest.Site.ToSite(fleet.Site.ToWhole(variable)));
        var found = SolveWithIntegers(rest.Model, restIntegers, ToSettle);
        return found is null ? null : found with { Values = rest.Site.ToWhole(found.Values, values) };
    }

    private static List<FixedValue> Renumbered(List<FixedValue> integers, Func<Var, Var> renumber) =>
        integers.ConvertAll(integer => integer with { Variable = renumber(integer.Variable) });

    private Solution? SolveWithIntegers(LinearModel model, List<FixedValue> integers, SolverOptions? siteOptions = null)
    {
        foreach (var (variable, value) in integers)
            model.Fix(variable, value);

        siteOptions ??= new SolverOptions(SiteGap, Duration.Max(TimeLeft / 2, MinTimeToFinish));
        return new MilpSearch(model, siteOptions, round: _ => integers).Run().Best;
    }

    /// <summary>The rounding heuristic for models that start with the site's variables.</summary>
    private IEnumerable<FixedValue> RoundSite(VariableValues siteValues) =>
        round(fleet.Site.ToWhole(siteValues))
            .Select(integer => new FixedValue(fleet.Site.ToSite(integer.Variable), integer.Value));

    private List<FixedValue> SiteIntegersIn(Solution solution) => [.. _siteModel.RoundedIntegers(solution.Values)];
}
