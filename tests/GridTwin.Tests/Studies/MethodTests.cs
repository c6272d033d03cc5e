using MathNet.Numerics.Statistics;

namespace GridTwin.Tests;

/// <summary>The methods for uncertainty, on cases that can be worked by hand.</summary>
public sealed class MethodTests
{
    // A generator at 0.2 against a price of 0.3. What it makes beyond the load is sold for nothing.
    private const string Newsvendor =
        "grid: {type: grid, import_limit_kw: 100, export_limit_kw: 100, buy_price: 0.3}\n"
        + "l: {type: load, power_kw: 30}\ng: {type: generator, max_kw: 100, cost_per_kwh: 0.2}";

    [Theory]
    [InlineData(
        new[]
        {
            1907.336,
            1909.937,
            1913.170,
            1916.618,
            1920.467,
            1924.720,
            1932.060,
            1943.349,
            1954.562,
            1965.973,
            1978.826,
        },
        502.137,
        269.428,
        0.654
    )]
    [InlineData(
        new[]
        {
            1957.425,
            1958.997,
            1961.667,
            1964.701,
            1968.162,
            1974.014,
            1980.722,
            1988.994,
            1998.530,
            2008.253,
            2019.430,
        },
        548.083,
        324.702,
        0.624
    )]
    public void The_fuzzy_rule_picks_row_7_of_Marzoghis_table(
        double[] averages,
        double firstDeviation,
        double lastDeviation,
        double membership
    )
    {
        var costs = averages
            .Select((average, row) => (average, double.Lerp(firstDeviation, lastDeviation, row / 10.0)))
            .ToList();
        Assert.Equal(6, EpsilonConstraintFront.Choose(costs));
        Near(
            [membership, 0.6],
            [
                EpsilonConstraintFront.Memberships(costs)[6].Average,
                EpsilonConstraintFront.Memberships(costs)[6].Deviation,
            ],
            5e-4
        );
    }

    // Replacing 10 kWh in the first hour costs 0.5 and steadies by 0.75; in the second it costs 1 and steadies by 0.5.
    [Fact]
    public void The_front_gives_up_the_cheapest_steadiness_first_and_never_the_load()
    {
        var site = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 100, buy_price: [0.15, 0.1]}\n"
                    + "l: {type: load, power_kw: 12, unserved_penalty_per_kwh: 5}\n"
                    + "g: {type: generator, max_kw: 10, cost_per_kwh: 0.2}",
                2
            )
        ).Expected;
        var front = EpsilonConstraintFront.Of(new(site, site.Time, Exact), 6, 0.5, ParallelSolves.OneAtATime);

        Near([1.5, 1.25, 1, 0.75, 0.5, 0.25], front.Select(point => point.DeviationCost), 1e-3);
        Near([3, 3 + (1 / 6.0), 3 + (1 / 3.0), 3.5, 4, 4.5], front.Select(point => point.AverageCost), 1e-3);
    }

    [Fact]
    public void Two_points_have_the_published_locations_and_are_exact_for_a_linear_function()
    {
        var points = TwoPointEstimate.Concentrations([0.5, 0, -1]);
        Near(
            [2, -1.5, 1 / 7.0, 4 / 21.0],
            [points[0].StandardDeviations, points[1].StandardDeviations, points[0].Weight, points[1].Weight],
            1e-12
        );

        double[] slopes = [3, -4, 12];
        var (mean, deviation) = TwoPointEstimate.Moments(
            points.Select(point => (point.Weight, 7 + (slopes[point.Input] * point.StandardDeviations)))
        );
        Near([7, 13], [mean, deviation], 1e-12);
    }

    // The cost is 4 h × 0.1 × load, so it has the load's relative deviation.
    [Fact]
    public void The_point_estimate_of_a_site_agrees_with_Monte_Carlo_and_reports_clipping()
    {
        Site SiteWith(string relative) =>
            TwinOf(
                Yaml(
                    $"{BigGrid}\nl: {{type: load, power_kw: 50}}",
                    more: $"reality: {{assets: {{l: {{power_kw: {{error: {{relative: {relative}, skewness: -1}}}}}}}}}}"
                )
            ).Expected;
        var site = SiteWith("0.1");
        var study = PointEstimateStudy.Of(new(site, site.Time, Exact), 300, new(0, 0.9), 1, ParallelSolves.OneAtATime);

        Near(
            [20, 2],
            [study.ByPoints(optimum => optimum.Cost).Mean, study.ByPoints(optimum => optimum.Cost).Deviation]
        );
        Near(
            [20, 2],
            [
                study.MonteCarlo.Average(draw => draw.Cost),
                study.MonteCarlo.Select(draw => draw.Cost).StandardDeviation(),
            ],
            0.35
        );
        var wide = new GroupedInputs(SiteWith("0.9"));
        Assert.Equal([0, 4], wide.Concentrations().Select(wide.ClippedSteps));
    }

    // Alone, 2 is nearest to all (2.4 against 2.6 for 1). Then 10 takes off the most.
    [Fact]
    public void Fast_forward_selection_keeps_the_middle_and_then_the_outlier()
    {
        var kept = Scenarios.FastForward(
            [
                [0],
                [1],
                [2],
                [3],
                [10],
            ],
            [0.2, 0.2, 0.2, 0.2, 0.2],
            2
        );
        Assert.Equal([2, 4], kept.Select(scenario => scenario.Index));
        Near([0.8, 0.2], kept.Select(scenario => scenario.Probability));
    }

    // With loads of 10 or 50, a kWh beyond 10 costs 0.2 and saves 0.15 on average, but 0.3 in the worse half.
    [Theory]
    [InlineData(0, 10)]
    [InlineData(0.3, 10)]
    [InlineData(0.4, 50)]
    [InlineData(1, 50)]
    public void A_two_stage_plan_weighs_the_mean_against_the_tail(double cvarWeight, double generatedKw)
    {
        var site = TwinOf(Yaml(Newsvendor, 1)).Expected;
        Scenario With(double kw) =>
            new($"{kw}", site.MapAssets<Load>(load => load with { PowerKw = Profile.Constant(kw) }), 0.5);
        var request = new PlanRequest(site, site.Time, Exact);
        Assert.Equal(
            generatedKw,
            TwoStageProgram.Solve(request, [With(10), With(50)], new(cvarWeight, 0.5)).On(request).Trace.PowerKw("g")[
                0
            ],
            1e-4
        );
    }

    // With hindsight (2 + 10) / 2; at 10 kW (2 + 14) / 2; at the mean's 30 kW (6 + 12) / 2.
    [Fact]
    public async Task History_gives_the_scenarios_and_reality_takes_the_days_in_between()
    {
        double[] days = [10, 21, 50, 22, 10, 23, 50, 24];
        var history =
            "time,kw\n"
            + string.Concat(
                days.SelectMany(
                    (kw, day) => Enumerable.Range(0, 24).Select(hour => $"2025-03-0{day + 1} {hour:00}:00,{kw}\n")
                )
            );
        var twin = TwinOf(
            Yaml(Newsvendor, 1, more: "reality: {assets: {l: {power_kw: {history: {file: h.csv}}}}}"),
            ("h.csv", history)
        );
        var study = ScenarioStudy.Of(
            new(twin.Expected, twin.Expected.Time, Exact),
            200,
            10,
            new(0, 0.9),
            1,
            ParallelSolves.OneAtATime
        );

        Assert.Equal(["2025-03-01", "2025-03-03"], study.Costs.Select(costs => costs.Scenario.Name));
        Near(
            [6, 8, 9, 1, 2],
            [
                study.WaitAndSee,
                study.TwoStage,
                study.MeanPlan,
                study.ValueOfStochasticSolution,
                study.ValueOfPerfectInformation,
            ],
            1e-4
        );
        Assert.Equal(
            [21, 22, 23, 24],
            Enumerable
                .Range(1, 40)
                .Select(seed => ((Load)World.Draw(twin, seed).Actual.Assets[1]).PowerKw.At(At(0)))
                .Distinct()
                .Order()
        );
        Assert.Equal(10, (await Run(twin, "two-stage")).Kw("g")[0], 1e-4);
    }

    [Fact]
    public void Errors_have_their_stated_skewness_and_correlation()
    {
        const string Errors =
            "reality: {assets: {a: {power_kw: {error: {absolute: 1, correlation: 0, skewness: 1}}}, "
            + "b: {power_kw: {error: {absolute: 1, correlation: 0}}}, c: {power_kw: {error: {absolute: 2, "
            + "correlation: 0, with: {b.power_kw: -0.6}}}}}}";
        var site = World
            .Draw(TwinOf(Yaml("a: &l {type: load, power_kw: 100}\nb: *l\nc: *l", 20_000, more: Errors)), 1)
            .Actual;
        var kw = site.Assets.OfType<Load>().Select(load => load.PowerKw.Means(site.Time)).ToList();

        Near(
            [100, 1, 2, -0.6, 0],
            [
                kw[0].Mean(),
                kw[0].StandardDeviation(),
                kw[2].StandardDeviation(),
                Correlation.Pearson(kw[1], kw[2]),
                Correlation.Pearson(kw[0], kw[1]),
            ],
            0.03
        );
        Assert.Equal(1, kw[0].Skewness(), 0.1);
    }

    [Fact]
    public void Correlations_that_contradict_each_other_are_refused()
    {
        const string Errors =
            "reality: {assets: {a: {power_kw: {error: {absolute: 1}}}, b: {power_kw: {error: {absolute: 1, "
            + "with: {a.power_kw: 0.9}}}}, c: {power_kw: {error: {absolute: 1, with: {a.power_kw: 0.9, "
            + "b.power_kw: -0.9}}}}}}";
        Assert.Contains(
            "contradicts",
            Assert.Single(ProblemsOf(Yaml("a: &l {type: load, power_kw: 100}\nb: *l\nc: *l", more: Errors))).Cause
        );
    }

    [Fact]
    public void Scenarios_know_nothing_of_a_bias()
    {
        var site = TwinOf(
            Yaml(Newsvendor, 1, more: "reality: {assets: {l: {power_kw: {error: {bias: 1, absolute: 0.1}}}}}")
        ).Expected;
        Assert.All(Scenarios.Of(site, 20, 1), scenario =>
            Assert.InRange(((Load)scenario.Site.Assets[1]).PowerKw.At(At(0)), 29, 31)
        );
    }
}
