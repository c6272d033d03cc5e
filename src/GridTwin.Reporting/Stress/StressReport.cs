using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A campaign's report: its tables, and each metric as a strip of dots, one for each run.</summary>
internal static class StressReport
{
    private const int MostDots = 200;

    public static string Html(StressFindings findings)
    {
        var rows = findings.Standings.Rows;
        var varied = StressFindings.Shown.Where(metric => rows.Any(row => row.Sample(metric.Name) is { } sample && (sample.Percentile(0) != 0 || sample.Percentile(100) != 0))).ToList();
        var replays = new Listing("Replay the worst run", ["Controller", "Command"], [.. rows.Select(row => new Listing.Row([findings.Label(row), findings.Replay(row) ?? "–"]))], TextColumns: 2);
        var body = $"""
            {Page.Banner(findings.VerdictLine, findings.Passes)}{Page.Banner(findings.FailuresLine, isGood: false)}
            {(findings.Standings.Checks.Count > 0 ? Page.Section(findings.Requirements()) : "")}
            {string.Concat(findings.Means(columns: 7).Select(Page.Section))}
            <h2>Every run</h2><p class="note">A dot is a run. The bar is the mean's 95% confidence interval. Metrics that are zero throughout are left out.</p>
            <div class="cards">{string.Concat(varied.Select(metric => Strips(findings, metric)))}</div>
            {(rows.Count > 1 ? Page.Section(findings.Differences(varied.Where(metric => metric.Name != Metric.DecisionTime))) : "")}
            {Page.Section(replays)}
            """;
        return Page.Document(findings.Site.Name, $"{findings.Title} · {Page.Period(findings.Site.Time)} · seeds from {findings.Provenance.Seed}", body, findings.Provenance);
    }

    private static string Strips(StressFindings findings, Metric metric)
    {
        var samples = findings.Standings.Rows.Select(row => (Row: row, Sample: row.Sample(metric.Name))).ToList();
        var (low, high) = (samples.Min(row => row.Sample?.Percentile(0)) ?? 0, samples.Max(row => row.Sample?.Percentile(100)) ?? 0);
        string X(double value) => Text.Number(Math.Round(high > low ? 2 + (96 * Math.Clamp((value - low) / (high - low), 0, 1)) : 50, 1)) + "%";

        string Strip(Sample sample)
        {
            var dots = Math.Min(sample.Count, MostDots);
            var circles = Enumerable.Range(0, dots).Select(dot => $"<circle cx=\"{X(sample.Percentile(100.0 * dot / Math.Max(1, dots - 1)))}\" cy=\"{5 + (dot * 7 % 13)}\" r=\"2.5\"/>");
            var halfWidth = sample.HalfWidth ?? 0;
            return $"{string.Concat(circles)}<line x1=\"{X(sample.Mean - halfWidth)}\" x2=\"{X(sample.Mean + halfWidth)}\" y1=\"11\" y2=\"11\"/><line x1=\"{X(sample.Mean)}\" x2=\"{X(sample.Mean)}\" y1=\"2\" y2=\"20\"/>";
        }

        var strips = samples.Select(row => $"<span>{Page.Escape(findings.Label(row.Row))}</span><svg height=\"22\" role=\"img\"><title>{Page.Escape(StressFindings.MeanText(row.Sample))}</title>{(row.Sample is null ? "" : Strip(row.Sample))}</svg>");
        return $"<div class=\"card\"><h3>{Page.Escape(metric.Heading ?? "")}</h3><div class=\"strips\">{string.Concat(strips)}<span></span><div class=\"ends\"><span>{StressFindings.Show(low)}</span><span>{StressFindings.Show(high)}</span></div></div></div>\n";
    }
}
