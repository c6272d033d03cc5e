namespace GridTwin.Tests;

/// <summary>Ties on the ε-constraint front, worked by hand. Prices may move by half of themselves.</summary>
public sealed class FrontTieTests
{
    private const string TenKw = "l: {type: load, power_kw: 10}";

    // In the first hour the generator costs what the grid does, with or without a start that is paid for by cheaper
    // fuel. So the cheapest plans all cost 2 + 1, and the steadiest of them imports only in the second hour.
    [Theory]
    [InlineData("cost_per_kwh: 0.2")]
    [InlineData("min_kw: 10, cost_per_kwh: 0.15, no_load_cost_per_h: 0.5")]
    public void The_cheapest_end_is_the_steadiest_of_the_cheapest_plans(string costs)
    {
        var front = FrontOf(
            $"grid: {{type: grid, import_limit_kw: 100, buy_price: [0.2, 0.1]}}\n{TenKw}\n"
                + $"g: {{type: generator, max_kw: 10, {costs}}}"
        );

        Near([3, 0.5], [front[0].AverageCost, front[0].DeviationCost], 1e-3);
        Near([4, 0], [front[^1].AverageCost, front[^1].DeviationCost], 1e-3);
    }

    // Either generator ends all import, and the cheaper costs 20 × 0.3. That holds however narrow the intervals are.
    [Theory]
    [InlineData(0.5)]
    [InlineData(2e-4)]
    public void The_steadiest_end_is_the_cheapest_of_the_steadiest_plans(double width)
    {
        var front = FrontOf(
            $$"""
            grid: {type: grid, import_limit_kw: 100, buy_price: 0.1}
            {{TenKw}}
            dear: {type: generator, max_kw: 10, cost_per_kwh: 0.9}
            cheap: {type: generator, max_kw: 10, cost_per_kwh: 0.3}
            """,
            width,
            points: 2
        );

        Near([2, 6], front.Select(point => point.AverageCost), 2e-3);
        Near([2 * width, 0], front.Select(point => point.DeviationCost), 1e-6);
    }

    // A start costs 1, and then fuel costs what the grid does. Every limit below the first takes that start, after
    // which all import can go at no further cost.
    [Fact]
    public void A_point_on_a_plateau_goes_to_its_steady_edge()
    {
        var front = FrontOf(
            $"grid: {{type: grid, import_limit_kw: 100, buy_price: 0.1}}\n{TenKw}\n"
                + "g: {type: generator, max_kw: 10, cost_per_kwh: 0.1, start_cost: 1}"
        );

        Near([2, 3, 3, 3, 3], front.Select(point => point.AverageCost), 1e-3);
        Near([1, 0, 0, 0, 0], front.Select(point => point.DeviationCost), 1e-3);
    }

    [Fact]
    public void Where_steadiness_is_free_the_front_is_one_point()
    {
        var front = FrontOf(
            $"grid: {{type: grid, import_limit_kw: 100, buy_price: 0.1}}\n{TenKw}\n"
                + "g: {type: generator, max_kw: 6, cost_per_kwh: 0.1}"
        );

        var point = Assert.Single(front);
        Near([2, 0.4], [point.AverageCost, point.DeviationCost], 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void On_a_random_site_the_average_rises_as_the_deviation_falls(int seed)
    {
        var site = TwinOf(new RandomSite(seed).ToYaml()).Expected;
        var front = EpsilonConstraintFront.Of(
            new(site, site.Time, SolverOptions.Default with { Gap = 0.02 }),
            6,
            0.3,
            ParallelSolves.OneAtATime
        );

        Assert.All(front.Zip(front.Skip(1)).Where(pair => pair.First != pair.Second), pair =>
        {
            var rise = pair.Second.AverageCost - pair.First.AverageCost;
            var fall = pair.First.DeviationCost - pair.Second.DeviationCost;
            Assert.True((rise > 0 && fall > 0) || Math.Abs(rise) + Math.Abs(fall) < 1e-3, $"{rise}, {fall}");
        });
    }

    private static List<FrontPoint> FrontOf(string assets, double width = 0.5, int points = 5)
    {
        var site = TwinOf(Yaml(assets, hours: 2)).Expected;
        return EpsilonConstraintFront.Of(
            new(site, site.Time, SolverOptions.Default),
            points,
            width,
            ParallelSolves.OneAtATime
        );
    }
}
