using System.Globalization;
using System.Net;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>One HTML file that needs no network. Its tables are written here, and its charts drawn by <c>report.js</c>.</summary>
internal static class Report
{
    private const int MostViolations = 300;

    public static string Html(RunRecord record, Provenance provenance)
    {
        var (site, time) = (record.Site, record.Site.Time);
        var how = provenance.Controller is { } controller ? $"Controller {controller.Name}{(provenance.Ideal ? ", ideal plant" : "")}" : "Plan";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{Escape(site.Name)} · GridTwin</title>
            <style>{Resource("uPlot.min.css")}{Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <h1>{Escape(site.Name)}</h1>
            <p>{Escape($"{how} · {Text.Local(time.Start, time.Zone)} to {Text.Local(time.End, time.Zone)} ({time.Zone.Id}) · steps of {Text.Span(time.Step)} · seed {provenance.Seed}")}</p>
            {(record.Status == "time_limit" ? $"<p class=\"warning\">A solve reached its time limit, with a gap of {Text.Number(100 * record.Gap)}%.</p>" : "")}
            </header>
            <section class="tiles">{Tiles(record)}</section>
            <main id="charts"><noscript>The charts need JavaScript.</noscript></main>
            <section class="tables">
            <div><h2>Ledger</h2>{Figures(record, Comparison.MoneyHeading(record), Comparison.Money(record))}<p class="note">Revenue is negative. Penalties are not money paid: they weigh what was missed.</p></div>
            <div><h2>Energy</h2>{Figures(record, "Figure", Comparison.Energy(record))}</div>
            </section>
            <section id="violations"><h2>{(record.Realised is null ? "What cannot be met" : "Violations")}</h2>{Violations(record)}</section>
            <footer>{Escape($"GridTwin {Provenance.Version} · run {provenance.Id} · to repeat it from its folder: gridtwin {string.Join(' ', provenance.Arguments())}")}</footer>
            <script type="application/json" id="data">{ChartData.Of(record).ToJsonString()}</script>
            <script>/* {Resource("LICENSE")} */
            {Resource("uPlot.iife.min.js")}</script>
            <script>{Resource("report.js")}</script>
            </body>
            </html>

            """.ReplaceLineEndings("\n");
    }

    private static string Tiles(RunRecord record)
    {
        string Tile(string label, string value, string note, bool isBad = false) =>
            $"<div class=\"tile{(isBad ? " bad" : "")}\"><span>{Escape(label)}</span><strong>{Escape(value)}</strong><small>{Escape(note)}</small></div>";
        string Against(double planned) => record.Realised is null ? "planned" : $"planned {Figure.Show(planned)}";

        var (outcome, planned) = (record.Outcome, record.Planned);
        var kinds = string.Join(", ", record.Violations.CountBy(violation => violation.Kind).Select(kind => $"{kind.Value} {kind.Key}"));
        return Tile("Total cost", $"{Figure.Show(outcome.TotalCost)} {record.Site.Currency}", Against(planned.TotalCost))
            + (record.Site.Grid is null ? "" : Tile("Peak import", $"{Figure.Show(outcome.PeakImportKw)} kW", Against(planned.PeakImportKw)))
            + (record.Sessions.Count == 0 ? "" : Tile("Delivered to cars", $"{Figure.Show(outcome.EvDeliveredKwh)} kWh", Comparison.Cars(record)))
            + Tile("Violations", Text.Number(record.Violations.Count), kinds.Length > 0 ? kinds : "every limit and target is kept", record.Violations.Count > 0);
    }

    private static string Figures(RunRecord record, string heading, List<Figure> figures) =>
        Table("figures", Comparison.Headings(record, heading), figures.Select(figure => Row(figure.Cells(), figure.IsTotal ? " class=\"total\"" : "")));

    private static string Violations(RunRecord record)
    {
        if (record.Violations.Count == 0) return "<p>None.</p>";

        string Local(Instant time) => Text.ToSecond(time).InZone(record.Site.Time.Zone).ToString("uuuu-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

        // Where there are too many to list, each kind keeps its largest.
        var perKind = record.Violations.Count <= MostViolations ? MostViolations : MostViolations / record.Violations.DistinctBy(violation => violation.Kind).Count();
        var shown = Violation.Sorted(record.Violations.GroupBy(violation => violation.Kind).SelectMany(kind => kind.OrderByDescending(violation => violation.Worst).Take(perKind)));
        var rows = shown.Select(violation => Row(
            [Local(violation.Start), violation.End > violation.Start ? Local(violation.End) : "", violation.Asset, violation.Kind, violation.Size, violation.Cause], ""));
        var note = shown.Count < record.Violations.Count ? $"<p class=\"note\">The {shown.Count} largest of {record.Violations.Count}. All are in summary.json.</p>" : "";
        return note + Table("violations", ["From", "Until", "Asset", "Kind", "Worst", "Cause"], rows);
    }

    private static string Table(string kind, string[] headings, IEnumerable<string> rows) =>
        $"<div class=\"scroll\"><table class=\"{kind}\"><thead><tr>{string.Concat(headings.Select(heading => $"<th>{Escape(heading)}</th>"))}</tr></thead><tbody>\n{string.Join('\n', rows)}\n</tbody></table></div>";

    private static string Row(string[] cells, string attributes) => $"<tr{attributes}>{string.Concat(cells.Select(cell => $"<td>{Escape(cell)}</td>"))}</tr>";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd();
    }
}
