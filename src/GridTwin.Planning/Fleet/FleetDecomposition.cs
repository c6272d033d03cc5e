namespace GridTwin.Planning;

/// <summary>What the cars of a decomposition are like, which decides how each gets its plan.</summary>
internal enum FleetKind
{
    /// <summary>Cars without limits, each of which can follow a weighted mean of its plans.</summary>
    Plain,

    /// <summary>So few cars that the whole model can be solved again, with a pattern for each.</summary>
    Switching,

    /// <summary>Many cars with limits, which get their plans by <see cref="FleetSettlement"/>.</summary>
    Limited,
}

/// <summary>
/// A model split for <see cref="DantzigWolfeSolver"/>: a <see cref="PricingProblem"/> for each group of cars, and the
/// <see cref="SitePart"/>, which is all the rest. Only the linking rows, such as the power balances, tie them together.
/// </summary>
internal sealed class FleetDecomposition
{
    // From this many linking rows on, the decomposition does not pay.
    private const int LinkingRowLimit = 3000;

    // A proposal with no more weight than this is not part of the master problem's solution.
    private const double NegligibleWeight = 1e-9;

    // If the cars with limits are fewer than this share of the cars that it takes to decompose, they stay in the site.
    private const double MinLimitedShare = 0.05;

    private readonly LinearModel _model;
    private readonly PricingWorkspace _workspace;
    private PricingProblem[] _pricingProblems;

    private FleetDecomposition(LinearModel model, List<CarSubproblem> cars, SitePart site, FleetKind kind)
    {
        _model = model;
        _workspace = new PricingWorkspace(model.Columns.Count);
        Site = site;
        Kind = kind;
        Terms = new FleetTerms(model, site);
        Groups = kind == FleetKind.Limited ? FleetGroups.ForSampling(cars, model) : FleetGroups.ByStay(cars, model);
        _pricingProblems = ProblemsFor(int.MaxValue, kind == FleetKind.Plain ? null : PricingEffort.Exact);
    }

    public SitePart Site { get; }

    public FleetKind Kind { get; }

    public FleetTerms Terms { get; }

    public CarSubproblem[][] Groups { get; }

    /// <summary>Whether the proposals come from only a sample of the cars, and so give no bound.</summary>
    public bool IsSampled => _pricingProblems.Any(problem => problem.CarCount < Groups[problem.Group].Length);

    public int GroupCount => Groups.Length;

    public int LinkCount => Site.LinkingRows.Length;

    /// <summary>Null unless the decomposition pays, which takes many cars and few linking rows.</summary>
    public static FleetDecomposition? Of(LinearModel model, int minCars)
    {
        if (model.CarSubproblems.Count < minCars)
            return null;

        var cars = SeparableCars.In(model);
        var plainCars = cars.FindAll(car => car.Limits.IsPlain && double.IsInfinity(model[car.Missing].Upper));
        return cars.Count - plainCars.Count > MinLimitedShare * minCars
            ? Of(model, cars, minCars, FleetKind.Limited)
            : Of(model, plainCars, minCars, FleetKind.Plain);
    }

    /// <summary>
    /// Takes out the cars, to be solved with their integer conditions. Null if that leaves too many of the owners whose
    /// conditions the relaxation violates.
    /// </summary>
    public static FleetDecomposition? OfSwitchingCars(LinearModel model, List<string> violatingOwners, int maxLeft)
    {
        if (!model.CarSubproblems.Exists(car => car.SwitchingMatters))
            return null;

        var cars = SeparableCars.In(model);
        var left = violatingOwners.Except(cars.Select(car => model[car.Missing].Label.Owner));
        return left.Count() > maxLeft ? null : Of(model, cars, minCars: 1, FleetKind.Switching);
    }

    /// <summary>From now on, the first cars of each group stand for all of it.</summary>
    public void Sample(int carsPerGroup) => _pricingProblems = ProblemsFor(carsPerGroup, PricingEffort.Exact);

    /// <summary>Solves every pricing problem at these prices of the linking rows.</summary>
    public Proposal[] SolvePricingProblems(double[] prices) => SolvePricingProblems(_ => prices);

    public Proposal[] SolvePricingProblems(Func<int, double[]> pricesOfGroup) => Solve(_pricingProblems, pricesOfGroup);

    /// <summary>Solves all cars, whether or not they are in the sample.</summary>
    public Proposal[] SolveAllCars(double[] prices, PricingEffort effort) =>
        Solve(ProblemsFor(int.MaxValue, effort), _ => prices);

    /// <summary>The proposals that are part of a master problem's solution, by group.</summary>
    public static ILookup<int, WeightedProposal> ByGroup(IEnumerable<WeightedProposal> proposals) =>
        proposals.Where(weighted => weighted.Weight > NegligibleWeight).ToLookup(weighted => weighted.Proposal.Group);

    /// <summary>Turns the weights of a master problem's solution into a plan for each car.</summary>
    /// <returns>The cars' values, by variable of the whole model, and what they amount to for the site.</returns>
    public (double[] Values, FleetContribution Contribution) Disaggregate(IEnumerable<WeightedProposal> proposals)
    {
        var proposalsByGroup = ByGroup(proposals);
        var values = new double[_model.Columns.Count];
        var groups = ParallelSolves.Map(
            _pricingProblems,
            problem => problem.Disaggregate([.. proposalsByGroup[problem.Group]], _workspace, values),
            ParallelSolves.OnAllCores
        );

        var cost = groups.Sum(group => group.Cost);
        var activity = Enumerable.Range(0, LinkCount).Select(link => groups.Sum(group => group.Activity[link]));
        return (values, new FleetContribution(cost, [.. activity]));
    }

    /// <summary>
    /// For switching cars: the whole model, with each car held to the pattern of one of its plans in the proposals.
    /// </summary>
    public LinearModel WithPatternsFrom(IEnumerable<WeightedProposal> proposals)
    {
        var proposalsByGroup = ByGroup(proposals);
        var options = _pricingProblems.SelectMany(problem =>
            problem.PatternsIn(proposalsByGroup[problem.Group], _workspace)
        );
        var restricted = _model.WithBinariesFor([]);
        foreach (var power in PatternChoice.Among([.. options]).SelectMany(pattern => pattern.UnusedPowers))
            restricted.Fix(power, 0);
        foreach (var lazy in _model.LazyConstraints)
            restricted.AddLazyConstraint(lazy);
        return restricted;
    }

    /// <summary>The least and the most that the cars can add to each linking row.</summary>
    public (double Min, double Max)[] ActivityRanges()
    {
        var ranges = new (double Min, double Max)[LinkCount];
        foreach (var (power, link, factor) in Site.LinkingTerms())
        {
            var maxKw = _model[power].Upper;
            ranges[link].Min += Math.Min(0, factor) * maxKw;
            ranges[link].Max += Math.Max(0, factor) * maxKw;
        }

        return ranges;
    }

    private static FleetDecomposition? Of(LinearModel model, List<CarSubproblem> cars, int minCars, FleetKind kind)
    {
        if (cars.Count < minCars)
            return null;

        var site = new SitePart(model, cars);
        return site.LinkingRows.Length < LinkingRowLimit ? new FleetDecomposition(model, cars, site, kind) : null;
    }

    private PricingProblem[] ProblemsFor(int carsPerGroup, PricingEffort? effort) =>
        [.. Groups.Select((cars, group) => new PricingProblem(group, [.. cars.Take(carsPerGroup)], Terms, effort))];

    private Proposal[] Solve(PricingProblem[] problems, Func<int, double[]> pricesOfGroup) =>
        ParallelSolves.Map(
            problems,
            problem =>
                problem
                    .Solve(pricesOfGroup(problem.Group), _workspace)
                    .Times((double)Groups[problem.Group].Length / problem.CarCount),
            ParallelSolves.OnAllCores
        );
}
