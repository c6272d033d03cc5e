namespace GridTwin.Planning;

/// <summary>A plan under prices that are known only as intervals.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="AverageCost">Its cost with every price at the middle of its interval.</param>
/// <param name="DeviationCost">How far above or below that its cost can come out.</param>
internal sealed record FrontPoint(Plan Plan, double AverageCost, double DeviationCost);

/// <summary>
/// The Pareto front of average cost against deviation cost, by the ε-constraint method. Its ends are the cheapest plan
/// and the steadiest. Each point between them is the cheapest plan whose deviation cost is within a limit, ε, and
/// those limits are evenly spaced.
/// </summary>
internal sealed class EpsilonConstraintFront
{
    public const int DefaultPoints = 11;
    public const int MaxPoints = 201;

    private const double CostTolerance = 1e-6;

    // The steadiest plan's objective keeps this much of the average cost, to choose among equally steady plans.
    private const double TieBreakCostWeight = 1e-3;

    private readonly string _gridId;
    private readonly PlanRequest _atMiddlePrices;
    private readonly double[] _buyHalfWidths;
    private readonly double[] _sellHalfWidths;

    private EpsilonConstraintFront(PlanRequest request, double? width)
    {
        var site = request.Site;
        var grid = Require(site, width);
        var buy = PriceInterval.Of(site, BuyPriceOf(grid), width);
        var sell = PriceInterval.Of(site, SellPriceOf(grid), width);
        var middleGrid = grid with { BuyPrice = buy.Middle, SellPrice = sell.Middle };

        _gridId = grid.Id;
        _atMiddlePrices = request with { Site = site.MapAssets<Grid>(_ => middleGrid) };
        _buyHalfWidths = buy.HalfWidth.Means(request.Window);
        _sellHalfWidths = sell.HalfWidth.Means(request.Window);
    }

    /// <summary>
    /// The front, from the cheapest plan to the steadiest. No plan misses a requirement by more than the cheapest does.
    /// </summary>
    /// <param name="request">What to plan. Its site needs a grid.</param>
    /// <param name="points">How many points to find, at least 2.</param>
    /// <param name="width">The half-width of the prices' intervals, as in <see cref="PriceInterval.Of"/>.</param>
    /// <param name="parallel">How many solves may run at once.</param>
    public static List<FrontPoint> Of(PlanRequest request, int points, double? width, ParallelOptions parallel) =>
        new EpsilonConstraintFront(request, width).Solve(points, parallel);

    /// <summary>The fuzzy membership of each point in each cost: 0 at the front's worst, and 1 at its best.</summary>
    public static List<(double Average, double Deviation)> Memberships(
        IReadOnlyList<(double Average, double Deviation)> costs
    )
    {
        var averages = MembershipsOf([.. costs.Select(cost => cost.Average)]);
        var deviations = MembershipsOf([.. costs.Select(cost => cost.Deviation)]);
        return [.. averages.Zip(deviations)];
    }

    /// <summary>The max-min fuzzy rule: the index of the point whose worse membership is the best.</summary>
    public static int Choose(IReadOnlyList<(double Average, double Deviation)> costs)
    {
        var worseMemberships = Memberships(costs).ConvertAll(point => Math.Min(point.Average, point.Deviation));
        return worseMemberships.IndexOf(worseMemberships.Max());
    }

    public static List<(double Average, double Deviation)> CostsOf(IEnumerable<FrontPoint> front) =>
        [.. front.Select(point => (point.AverageCost, point.DeviationCost))];

    /// <summary>Returns the site's grid, or throws if it has none or its prices have no intervals.</summary>
    public static Grid Require(Site site, double? width)
    {
        var location = new SourceLocation(site.Name, 0);
        if (site.Grid is not { } grid)
        {
            throw new InputException(
                location,
                "The interval method plans for uncertain grid prices, but the site has no grid connection.",
                "For an off-grid site, use the scenario method or the point estimate method."
            );
        }

        var isStated =
            PriceInterval.IsStated(site, BuyPriceOf(grid)) || PriceInterval.IsStated(site, SellPriceOf(grid));
        if (width is null && !isStated)
        {
            throw new InputException(
                location,
                "The twin states no uncertainty for its grid prices, and the interval method needs one.",
                $"Give reality.assets.{grid.Id}.buy_price a 'range' or an 'error', "
                    + "or set the interval's width, such as 0.2 for ±20%."
            );
        }

        return grid;
    }

    private static ProfileKey BuyPriceOf(Grid grid) => new(grid.Id, "buy_price");

    private static ProfileKey SellPriceOf(Grid grid) => new(grid.Id, "sell_price");

    private static IEnumerable<double> MembershipsOf(double[] costs)
    {
        var worst = costs.Max();
        var best = costs.Min();
        return costs.Select(cost => worst > best ? (worst - cost) / (worst - best) : 1);
    }

    /// <summary>
    /// Each solve stops within a gap, so a steadier plan may happen to be cheaper too. It then replaces the other.
    /// </summary>
    private static List<FrontPoint> ReplaceDominated(List<FrontPoint> front)
    {
        FrontPoint CheapestAsSteady(FrontPoint point, int index)
        {
            var asSteady = front.Skip(index).Where(other => other.DeviationCost <= point.DeviationCost + CostTolerance);
            return asSteady.MinBy(other => other.AverageCost) ?? point;
        }

        return [.. front.Select(CheapestAsSteady)];
    }

    private List<FrontPoint> Solve(int points, ParallelOptions parallel)
    {
        var (cheapestPlan, cheapestValues) = new PlanProblem(_atMiddlePrices).Solve();
        var cheapest = PointOf(cheapestPlan);
        var steadiest = SolveSteadiest(cheapestValues);
        if (steadiest.DeviationCost > cheapest.DeviationCost - CostTolerance)
            return [cheapest];

        var limits = Enumerable
            .Range(1, points - 2)
            .Select(index => double.Lerp(cheapest.DeviationCost, steadiest.DeviationCost, index / (points - 1.0)))
            .ToList();
        var between = ParallelSolves.Map(limits, limit => SolveWithin(limit, cheapestValues), parallel);
        return ReplaceDominated([cheapest, .. between, steadiest]);
    }

    private FrontPoint SolveSteadiest(VariableValues cheapestValues)
    {
        var problem = BuildProblem(cheapestValues);
        problem.Model.ScaleCosts(firstIndex: 0, TieBreakCostWeight);
        foreach (var (flow, cost) in DeviationTerms(problem))
            problem.Model.AddCost(flow, cost);
        return PointOf(problem.Solve().Plan);
    }

    private FrontPoint SolveWithin(double maxDeviationCost, VariableValues cheapestValues)
    {
        var problem = BuildProblem(cheapestValues);
        var limit = problem.Model.AtMost(new Label("deviation_limit", _gridId), maxDeviationCost + CostTolerance);
        limit.PlusTerms(DeviationTerms(problem));
        return PointOf(problem.Solve().Plan);
    }

    /// <summary>A plan may not become steadier by missing a requirement by more than the cheapest plan does.</summary>
    private PlanProblem BuildProblem(VariableValues cheapestValues)
    {
        var problem = new PlanProblem(_atMiddlePrices);
        problem.Model.CapSlacksAt(cheapestValues);
        return problem;
    }

    private List<LinearTerm> DeviationTerms(PlanProblem problem) =>
        problem.Grid?.PriceTerms(_buyHalfWidths, _sellHalfWidths) ?? [];

    private FrontPoint PointOf(Plan plan)
    {
        var importKwh = plan.Trace[_gridId][Quantity.ImportKwh];
        var exportKwh = plan.Trace[_gridId][Quantity.ExportKwh];
        var deviationCost = 0.0;
        for (var step = 0; step < _buyHalfWidths.Length; step++)
            deviationCost += (_buyHalfWidths[step] * importKwh[step]) + (_sellHalfWidths[step] * exportKwh[step]);
        return new FrontPoint(plan, plan.Ledger().Objective, deviationCost);
    }
}
