using GridTwin.Reporting;

namespace GridTwin.Tests;

/// <summary>Campaigns whose runs are stated, so that what is said of them can be worked out by hand.</summary>
internal static class Contests
{
    private const string Random = "reality: {assets: {grid: {buy_price: {error: {relative: 0.1}}}}}";

    /// <summary>Drivers need 100 kWh in all.</summary>
    public static Dictionary<string, double> Outcome(
        double cost,
        double kwh = 100,
        double overMin = 0,
        double penalty = 0
    ) =>
        new()
        {
            [Metric.TotalCost] = cost,
            [Metric.CostWithOwed] = cost,
            [Metric.ServiceCost] = cost,
            [Metric.Objective] = cost + penalty,
            [Metric.DeliveredKwh] = kwh,
            [Metric.Delivered] = kwh,
            [Metric.Shortfall] = 100 - kwh,
            [Metric.OverLimit] = overMin,
        };

    /// <summary>A null outcome is a run that failed.</summary>
    public static StressFindings Campaign(
        (string Controller, Dictionary<string, double>?[] Runs)[] rows,
        bool isRandom = true,
        string[]? require = null,
        string[]? sweeps = null
    )
    {
        var twin = TwinOf(Yaml(BigGrid, more: $"currency: EUR\n{(isRandom ? Random : "")}"));
        var source = new TwinSource("", [], false, null, []);
        var variants = Sweeps.Combinations(sweeps ?? []).ConvertAll(sets => new SweepVariant(sets, twin, source));
        var controllers = rows.Select(row => row.Controller)
            .Distinct()
            .Select(name => new NamedController(name, null!, null, null))
            .ToList();
        var runs = rows.SelectMany(
            (row, index) =>
                row.Runs.Select(
                    (metrics, seed) =>
                        new CampaignRun(
                            index / controllers.Count,
                            row.Controller,
                            seed,
                            metrics,
                            metrics is null ? "It crashed." : null
                        )
                )
        );
        var campaign = new Campaign(
            variants,
            controllers,
            Oracle: null,
            FirstSeed: 0,
            rows[0].Runs.Length,
            Ideal: false
        );
        var results = new CampaignResults(campaign, [.. runs], [.. (require ?? []).Select(Requirement.Parse)]);
        return new StressFindings(results, new Provenance(["stress"], twin.Expected, 0, "", []), (_, _) => [])
        {
            Axes = [.. (sweeps ?? []).Select(sweep => new SweepAxis(Sweeps.Combinations([sweep])))],
        };
    }

    public static string Headline(this StressFindings findings) => StressAssessment.Of(findings).Headline;

    public static IReadOnlyList<Finding> Found(this StressFindings findings) => StressAssessment.Of(findings).Findings;
}
