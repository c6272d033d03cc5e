using GridTwin.Studies;

namespace GridTwin.Reporting;

internal static class PointEstimateFindings
{
    public static StudyFindings Of(PointEstimateStudy study, Candidate plain)
    {
        var (costs, emissions) = (
            new Sample(study.MonteCarlo.Select(draw => draw.Cost)),
            new Sample(study.MonteCarlo.Select(draw => draw.EmissionsKg))
        );
        var (atMeans, byPoints) = (Optimum.Of(plain.Plan), study.ByPoints(optimum => optimum.Cost));
        List<Estimate> estimates =
        [
            new("at the means", 1, (atMeans.Cost, 0), (atMeans.EmissionsKg, 0), null),
            new("two-point", study.Points.Count, byPoints, study.ByPoints(optimum => optimum.EmissionsKg), null),
        ];
        if (costs.Count > 1)
        {
            estimates.Add(
                new(
                    "Monte Carlo",
                    costs.Count,
                    (costs.Mean, costs.Deviation ?? 0),
                    (emissions.Mean, emissions.Deviation ?? 0),
                    costs.HalfWidth
                )
            );
        }

        var main = ResultTable.Of(
            "estimates",
            "The optimum's cost and emissions",
            estimates,
            [
                new("method", "Method", row => row.Method),
                new("solves", "Solves", row => row.Solves),
                new("cost_mean", "Mean cost", row => row.Cost.Mean),
                new("cost_ci95", "± 95%", row => row.CostHalfWidth),
                new("cost_deviation", "Deviation", row => row.Cost.Deviation),
                new("emissions_kg_mean", "Mean emissions kg", row => row.Emissions.Mean),
                new("emissions_kg_deviation", "Deviation kg", row => row.Emissions.Deviation),
            ],
            "Each solve knows its inputs ahead. All hours of a profile move together, in both methods."
        );
        var points = ResultTable.Of(
            "points",
            "The points",
            study.Points,
            [
                new("input", "Input", point => point.Name),
                new("deviations", "Deviations", point => point.Concentration.Deviations, Places: 3),
                new("weight", "Weight", point => point.Concentration.Weight, Places: 3),
                new("total_cost", "Cost", point => point.Optimum.Cost),
                new("emissions_kg", "Emissions kg", point => point.Optimum.EmissionsKg),
                new("clipped_steps", "Clipped steps", point => point.ClippedSteps),
            ]
        );

        Candidate[] candidates = [plain, plain with { Name = "point-estimate", Plan = study.Plan }];
        List<string> charts =
        [
            Plots.Bars(
                "Cost at each point, less that at the means",
                [.. study.Points.Select(point => (point.Name, point.Optimum.Cost - atMeans.Cost))]
            ),
        ];
        if (costs.Count > 1)
            charts.Add(Distribution(study, byPoints));
        List<Optimum> all = [.. study.Points.Select(point => point.Optimum), .. study.MonteCarlo];
        return new(
            [main, points],
            [.. charts, Plots.Imports(candidates)],
            candidates,
            [.. all.Select(optimum => optimum.Solve), study.Plan.Solve]
        )
        {
            Warnings =
            [
                .. study
                    .Points.Where(point => point.ClippedSteps > 0)
                    .Select(point =>
                        $"At {point.Name}, {Text.Count(point.ClippedSteps, "step")} would leave the physical or stated range and are clipped, which biases the estimate."
                    ),
                .. all.Count(optimum => optimum.Violations > 0) is > 0 and var unmet
                    ?
                    [
                        $"{Text.Count(unmet, "solve")} cannot meet every requirement. The costs leave out the penalties for that.",
                    ]
                    : Array.Empty<string>(),
            ],
        };
    }

    private static string Distribution(PointEstimateStudy study, (double Mean, double Deviation) byPoints)
    {
        var sorted = study.MonteCarlo.Select(draw => draw.Cost).Order().ToList();
        var bell = Enumerable
            .Range(0, 41)
            .Select(index => (index / 8.0) - 2.5)
            .Select(z =>
                (byPoints.Mean + (z * byPoints.Deviation), 100 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, z))
            );
        return Plots.Lines(
            "How likely a cost is not to be passed",
            "cost",
            "%",
            [
                new(
                    "Monte Carlo",
                    [.. sorted.Select((cost, rank) => (cost, 100 * (rank + 0.5) / sorted.Count))],
                    PlotStyle.Line
                ),
                new("normal, by the two points", [.. bell], PlotStyle.Line),
            ]
        );
    }

    private sealed record Estimate(
        string Method,
        int Solves,
        (double Mean, double Deviation) Cost,
        (double Mean, double Deviation) Emissions,
        double? CostHalfWidth
    );
}
