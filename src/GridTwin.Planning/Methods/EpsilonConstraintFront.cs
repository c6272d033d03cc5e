namespace GridTwin.Planning;

/// <summary>A plan under uncertain prices: its cost at the middle of their intervals, and how far above or below that it can come out.</summary>
internal sealed record FrontPoint(Plan Plan, double AverageCost, double DeviationCost);

/// <summary>Trades the average cost against the deviation cost by the ε-constraint method.</summary>
internal static class EpsilonConstraintFront
{
    public const int DefaultPoints = 11;
    public const int MostPoints = 201;

    private const double DeviationsWide = 2;

    /// <summary>From the cheapest plan to the steadiest. No plan misses a requirement by more than the cheapest does.</summary>
    /// <param name="request">Its site needs a grid.</param>
    /// <param name="points">At least 2.</param>
    /// <param name="width">Half of each price's interval as a share of the price. Null takes the twin's range, or two deviations of its error.</param>
    /// <param name="parallel">How the solves are shared out.</param>
    public static List<FrontPoint> Of(PlanRequest request, int points, double? width, ParallelOptions parallel)
    {
        var (site, grid) = (request.Site, Require(request.Site, width));
        var (buy, sell) = (
            IntervalOf(site, new(grid.Id, "buy_price"), width),
            IntervalOf(site, new(grid.Id, "sell_price"), width)
        );
        var atMiddle = request with
        {
            Site = site.MapAssets<Grid>(_ => grid with { BuyPrice = buy.Middle, SellPrice = sell.Middle }),
        };
        var (buyWidths, sellWidths) = (buy.HalfWidth.Means(request.Window), sell.HalfWidth.Means(request.Window));

        FrontPoint PointOf(Plan plan)
        {
            var trace = plan.Trace[grid.Id];
            return new(
                plan,
                plan.Ledger().Objective,
                buyWidths
                    .Select(
                        (perKwh, step) =>
                            (perKwh * trace[Quantity.ImportKwh][step])
                            + (sellWidths[step] * trace[Quantity.ExportKwh][step])
                    )
                    .Sum()
            );
        }

        var (cheapestPlan, misses) = new PlanProblem(atMiddle).Solve();
        FrontPoint Solve(double? mostDeviation)
        {
            var problem = new PlanProblem(atMiddle);
            var deviation = problem.Grid?.Priced(buyWidths, sellWidths) ?? [];
            problem.Model.CapMisses(misses);
            if (mostDeviation is { } most)
            {
                problem.Model.AtMost(new("deviation_limit", grid.Id), most + 1e-6).Terms.AddRange(deviation);
            }
            else
            {
                // A trace of the cost is kept, to choose among equally steady plans.
                problem.Model.ScaleCosts(0, 1e-3);
                foreach (var (flow, factor) in deviation)
                    problem.Model.AddCost(flow, factor);
            }

            return PointOf(problem.Solve().Plan);
        }

        var (cheapest, steadiest) = (PointOf(cheapestPlan), Solve(null));
        if (steadiest.DeviationCost > cheapest.DeviationCost - 1e-6)
            return [cheapest];
        var found = ParallelSolves.Map(
            [.. Enumerable.Range(1, points - 2)],
            index => Solve(double.Lerp(cheapest.DeviationCost, steadiest.DeviationCost, index / (points - 1.0))),
            parallel
        );

        // Each solve stops within a gap, so a steadier plan may happen to be cheaper too. It then takes the place of the other.
        List<FrontPoint> front = [cheapest, .. found, steadiest];
        return
        [
            .. front.Select(
                (point, index) =>
                    front
                        .Skip(index)
                        .Where(other => other.DeviationCost <= point.DeviationCost + 1e-6)
                        .MinBy(other => other.AverageCost)
                    ?? point
            ),
        ];
    }

    /// <summary>How well each point does on each cost, from 0 at the front's worst to 1 at its best.</summary>
    public static List<(double Average, double Deviation)> Memberships(
        IReadOnlyList<(double Average, double Deviation)> costs
    )
    {
        static double Share(double value, IEnumerable<double> all) =>
            all.Max() > all.Min() ? (all.Max() - value) / (all.Max() - all.Min()) : 1;
        return
        [
            .. costs.Select(cost =>
                (
                    Share(cost.Average, costs.Select(other => other.Average)),
                    Share(cost.Deviation, costs.Select(other => other.Deviation))
                )
            ),
        ];
    }

    /// <summary>The max-min fuzzy rule: the point whose worse membership is the best.</summary>
    public static int Choose(IReadOnlyList<(double Average, double Deviation)> costs) =>
        Memberships(costs).Index().MaxBy(point => Math.Min(point.Item.Average, point.Item.Deviation)).Index;

    public static List<(double Average, double Deviation)> CostsOf(IEnumerable<FrontPoint> front) =>
        [.. front.Select(point => (point.AverageCost, point.DeviationCost))];

    public static Grid Require(Site site, double? width)
    {
        var place = new SourceLocation(site.Name, 0);
        if (site.Grid is not { } grid)
        {
            throw new InputException(
                place,
                "The site has no grid, and so no price to be unsure of.",
                "Use the scenarios or the point estimate for an island."
            );
        }

        return
            width is not null
            || ((string[])["buy_price", "sell_price"]).Any(name =>
                site.Uncertainty.Of(new(grid.Id, name)) is { Range: not null } or { Error: not null }
            )
            ? grid
            : throw new InputException(
                place,
                "The twin does not say how far its prices may be off.",
                $"Give reality.assets.{grid.Id}.buy_price a 'range' or an 'error', or set the width to 0.2 for ±20%."
            );
    }

    private static (Profile Middle, Profile HalfWidth) IntervalOf(Site site, ProfileKey key, double? width)
    {
        var (price, uncertain) = (site.Profiles()[key], site.Uncertainty.Of(key));
        if (width is { } share)
            return (price, price.Select(value => share * Math.Abs(value)));
        var (one, other) = uncertain?.Range
            ?? (uncertain?.Moved(price, -DeviationsWide) ?? price, uncertain?.Moved(price, DeviationsWide) ?? price);
        return (
            Profile.Combine(one, other, (a, b) => (a + b) / 2),
            Profile.Combine(one, other, (a, b) => Math.Abs(b - a) / 2)
        );
    }
}
