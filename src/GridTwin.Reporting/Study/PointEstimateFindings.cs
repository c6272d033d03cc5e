using GridTwin.Studies;
using MathNet.Numerics.Distributions;

namespace GridTwin.Reporting;

/// <summary>The tables and charts that set the two-point estimate method against Monte Carlo sampling.</summary>
internal static class PointEstimateFindings
{
    // The normal distribution is drawn over this many standard deviations to either side of its mean.
    private const double CurveHalfWidth = 2.5;
    private const int CurveSegments = 40;

    private const string EstimatesNote =
        "Each solve has perfect foresight of its inputs. "
        + "Both methods treat all hours of a profile as fully correlated.";

    public static StudyFindings Of(PointEstimateStudy study, Candidate plain)
    {
        var atMeans = Optimum.Of(plain.Plan);
        var twoPoint = TwoPointEstimate(study);
        Candidate[] candidates = [plain, new("point-estimate", study.Plan, plain.Twin)];

        List<Estimate> estimates = [EstimateAtMeans(atMeans), twoPoint];
        var units = new MetricUnits(plain.Plan.Site);
        List<string> charts = [PointsChart(study, atMeans, units)];
        if (study.MonteCarlo.Count > 1)
        {
            estimates.Add(MonteCarloEstimate(study.MonteCarlo));
            charts.Add(DistributionChart(study.MonteCarlo, twoPoint.Cost, units));
        }

        charts.Add(Plots.Imports(candidates));

        List<Optimum> optima = [.. study.Points.Select(point => point.Optimum), .. study.MonteCarlo];
        var solves = optima.Select(optimum => optimum.Solve).Append(study.Plan.Solve).ToList();
        return new StudyFindings([EstimatesTable(estimates), PointsTable(study)], charts, candidates, solves)
        {
            Insights = [Spread(study, estimates.Skip(1), atMeans, units)],
            Warnings = [.. Warnings(study, optima)],
        };
    }

    private static Finding Spread(
        PointEstimateStudy study,
        IEnumerable<Estimate> estimates,
        Optimum atMeans,
        MetricUnits units
    )
    {
        var spreads = estimates.Select(each =>
            $"{units.Money(each.Cost.Mean)} with a standard deviation "
            + $"of {units.Money(each.Cost.StandardDeviation)} by the {each.Method} method"
        );
        var furthest = study.Points.MaxBy(point => Math.Abs(point.Optimum.Cost - atMeans.Cost));
        var text = $"With perfect foresight the cost is {Wording.List(spreads)}. It moves most at {furthest?.Name}.";
        return new Finding(Severity.Info, text) { Target = StudyFolder.MethodId };
    }

    private static Estimate EstimateAtMeans(Optimum optimum) =>
        new("at the means", Solves: 1, Cost: (optimum.Cost, 0), EmissionsKg: (optimum.EmissionsKg, 0));

    private static Estimate TwoPointEstimate(PointEstimateStudy study) =>
        new(
            "two-point",
            Solves: study.Points.Count,
            Cost: study.ByPoints(optimum => optimum.Cost),
            EmissionsKg: study.ByPoints(optimum => optimum.EmissionsKg)
        );

    private static Estimate MonteCarloEstimate(IReadOnlyList<Optimum> draws)
    {
        var costs = new Sample(draws.Select(draw => draw.Cost));
        var emissionsKg = new Sample(draws.Select(draw => draw.EmissionsKg));
        return new Estimate(
            "Monte Carlo",
            Solves: draws.Count,
            Cost: (costs.Mean, costs.StandardDeviation ?? 0),
            EmissionsKg: (emissionsKg.Mean, emissionsKg.StandardDeviation ?? 0),
            CostHalfWidth: costs.HalfWidth
        );
    }

    private static ResultTable EstimatesTable(List<Estimate> estimates)
    {
        ResultColumn<Estimate>[] columns =
        [
            new("method", "Method", row => row.Method),
            new("solves", "Solves", row => row.Solves),
            new("cost_mean", "Mean cost", row => row.Cost.Mean),
            new("cost_ci95", "± 95%", row => row.CostHalfWidth),
            new("cost_deviation", "Std. dev.", row => row.Cost.StandardDeviation),
            new("emissions_kg_mean", "Mean emissions kg", row => row.EmissionsKg.Mean),
            new("emissions_kg_deviation", "Std. dev. kg", row => row.EmissionsKg.StandardDeviation),
        ];
        return ResultTable.Of("estimates", "The optimum's cost and emissions", estimates, columns, EstimatesNote);
    }

    private static ResultTable PointsTable(PointEstimateStudy study)
    {
        var leavesOwed = study.Points.Any(point => point.Optimum.OwedKwh >= Figure.SmallestShown);
        ResultColumn<EstimatePoint>[] columns =
        [
            new("input", "Input", point => point.Name),
            new("deviations", "Std. devs from mean", point => point.Concentration.StandardDeviations, Places: 3),
            new("weight", "Weight", point => point.Concentration.Weight, Places: 3),
            new("total_cost", "Cost", point => point.Optimum.Cost),
            new("emissions_kg", "Emissions kg", point => point.Optimum.EmissionsKg),
            new("clipped_steps", "Clipped steps", point => point.ClippedSteps),
            new(Metric.Owed, leavesOwed ? "Owed kWh" : null, point => point.Optimum.OwedKwh),
        ];
        return ResultTable.Of("points", "Points of the two-point estimate", study.Points, columns);
    }

    private static IEnumerable<string> Warnings(PointEstimateStudy study, List<Optimum> optima)
    {
        foreach (var point in study.Points.Where(point => point.ClippedSteps > 0))
        {
            yield return $"At {point.Name}, {Text.Count(point.ClippedSteps, "step")} would leave the physical or "
                + "stated range and are clipped, which biases the estimate.";
        }

        var withViolations = optima.Count(optimum => optimum.Violations > 0);
        if (withViolations > 0)
        {
            yield return $"{Text.Count(withViolations, "solve")} cannot meet every requirement. "
                + "The costs leave out the penalties for that.";
        }
    }

    private static string PointsChart(PointEstimateStudy study, Optimum atMeans, MetricUnits units)
    {
        var bars = study.Points.Select(point => new PlotBar(point.Name, point.Optimum.Cost - atMeans.Cost));
        return Plots.Bars(
            units.WithCurrency("Cost at each point, minus the cost at the mean inputs,").TrimEnd(','),
            [.. bars]
        );
    }

    /// <summary>The cumulative distribution of the sampled costs, beside the normal one of the estimate.</summary>
    private static string DistributionChart(
        IReadOnlyList<Optimum> draws,
        (double Mean, double StandardDeviation) cost,
        MetricUnits units
    )
    {
        var sortedCosts = draws.Select(draw => draw.Cost).Order();
        var sampled = sortedCosts.Select((value, rank) => (value, 100 * (rank + 0.5) / draws.Count));

        const double SegmentWidth = 2 * CurveHalfWidth / CurveSegments;
        var zScores = Enumerable.Range(0, CurveSegments + 1).Select(index => (index * SegmentWidth) - CurveHalfWidth);
        var normal = zScores.Select(z => (cost.Mean + (z * cost.StandardDeviation), 100 * Normal.CDF(0, 1, z)));

        PlotSeries[] series =
        [
            new("Monte Carlo", [.. sampled], PlotStyle.Line),
            new("normal, from the two-point estimate", [.. normal], PlotStyle.Line),
        ];
        return LinePlot.Card(
            "Probability that a cost is not exceeded",
            units.WithCurrency("cost"),
            yLabel: "%",
            series
        );
    }

    private sealed record Estimate(
        string Method,
        int Solves,
        (double Mean, double StandardDeviation) Cost,
        (double Mean, double StandardDeviation) EmissionsKg,
        double? CostHalfWidth = null
    );
}
