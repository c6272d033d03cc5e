using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A campaign's report: its tables, and each metric as a strip of dots, one for each run.</summary>
internal static class StressReport
{
    public static string Html(StressFindings findings)
    {
        var rows = findings.Standings.Rows;
        var varied = StressFindings
            .Shown.Where(metric =>
                rows.Any(row =>
                    row.Sample(metric.Name) is { } sample && (sample.Percentile(0) != 0 || sample.Percentile(100) != 0)
                )
            )
            .ToList();
        var replays = new DisplayTable(
            "Replay the worst run",
            ["Controller", "Command"],
            [.. rows.Select(row => new DisplayTable.Row([findings.Label(row), findings.Replay(row) ?? "–"]))],
            TextColumns: 2
        );
        var body = $"""
            {Page.Banner(findings.VerdictLine, findings.Passes)}{Page.Banner(findings.FailuresLine, isGood: false)}
            {(findings.Standings.Checks.Count > 0 ? Page.Section(findings.Requirements()) : "")}
            {string.Concat(findings.Means(columns: 7).Select(Page.Section))}
            <h2>Every run</h2><p class="note">A dot is a run. The bar is the mean's 95% confidence interval. Metrics that are zero throughout are left out.</p>
            <div class="cards">{string.Concat(
                varied.Select(metric =>
                    StripPlot.Card(
                        metric.Heading ?? "",
                        [.. rows.Select(row => (findings.Label(row), row.Sample(metric.Name)))]
                    )
                )
            )}</div>
            {(
                rows.Count > 1
                    ? Page.Section(findings.Differences(varied.Where(metric => metric.Name != Metric.DecisionTime)))
                    : ""
            )}
            {Page.Section(replays)}
            """;
        return Page.Document(
            findings.Site.Name,
            $"{findings.Title} · {Page.Period(findings.Site.Time)} · seeds from {findings.Provenance.Seed}",
            body,
            findings.Provenance
        );
    }
}
