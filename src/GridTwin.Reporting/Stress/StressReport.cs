using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A campaign's report: its tables, and each metric as a strip of dots, one for each run.</summary>
internal static class StressReport
{
    private const int ControllersPerTable = 7;

    private const string StripsNote =
        "A dot is a run. The bar is the mean's 95% confidence interval. Metrics that are zero throughout are left out.";

    public static string Html(StressFindings findings)
    {
        var rows = findings.Results.Rows;
        var metrics = findings.ShownMetrics.Where(metric => rows.Any(row => HasNonZeroValue(row, metric))).ToList();
        var comparedMetrics = metrics.Where(metric => metric.Name != Metric.DecisionTime);

        var verdict = Page.Banner(findings.VerdictLine, isGood: findings.Passes);
        var map = findings.Grid is { } grid ? new HeatMaps(grid, findings.Words).Html() : "";
        var wins = findings.Wins is { Rows.Count: > 0 } table ? ComparisonPage.Part("wins", Page.Section(table)) : "";
        var requirements = findings.HasRequirements ? Page.Section(findings.Requirements()) : "";
        var strips = metrics.Select(metric => Strips(findings, metric));
        var differences = rows.Count > 1 ? Page.Section(findings.Differences(comparedMetrics)) : "";
        var body = $"""
            {map}{ComparisonPage.Ranking(findings.Words, findings.Ranking.Display)}{wins}
            {ComparisonPage.Part("requirements", requirements, verdict)}
            {Page.Sections(findings.Means(ControllersPerTable))}
            <h2>Every run</h2><p class="note">{StripsNote}</p>
            {Page.Div("cards", strips)}
            {differences}
            {Page.Section(ReplayTable(findings))}
            """;
        var subtitle = $"{findings.Title} · {Page.Period(findings.Site.Time)} · seeds from {findings.Provenance.Seed}";
        return ComparisonPage.Document(StressAssessment.Of(findings), subtitle, body, findings.Provenance);
    }

    private static bool HasNonZeroValue(ControllerResult row, Metric metric) =>
        row.Sample(metric.Name) is { } sample && (sample.Percentile(0) != 0 || sample.Percentile(100) != 0);

    private static string Strips(StressFindings findings, Metric metric)
    {
        var heading = metric.Heading ?? "";
        var isMoney = metric.Name is Metric.TotalCost or Metric.CostWithOwed or Metric.Regret;
        var samples = findings.Results.Rows.Select(row => (findings.Label(row), row.Sample(metric.Name)));
        return StripPlot.Card(isMoney ? findings.Words.Units.WithCurrency(heading) : heading, [.. samples]);
    }

    private static DisplayTable ReplayTable(StressFindings findings)
    {
        DisplayTable.Row Row(ControllerResult result) =>
            new([findings.Label(result), findings.ReplayCommandLine(result) ?? "–"]);

        var rows = findings.Results.Rows.Select(Row);
        return new DisplayTable("Replay the worst run", ["Controller", "Command"], [.. rows], TextColumns: 2);
    }
}
