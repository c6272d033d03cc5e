using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>A run's report: one HTML file that needs no network. Its tables are written here, and its charts drawn by <c>report.js</c>.</summary>
internal static class Report
{
    private const int MostViolations = 300;

    public static string Html(Findings findings)
    {
        var (record, provenance) = (findings.Record, findings.Provenance);
        var body = $"""
            {Page.Banner(findings.VerdictLine, findings.Verdict?.Passes == true)}{string.Concat(Comparison.Cautions(record).Select(caution => Page.Banner(caution, isGood: false)))}
            <div class="tiles">{Tiles(record)}</div>
            <div class="tables">{string.Concat(findings.Listings().Where(listing => !IsLong(listing)).Select(Page.Section))}</div>
            <main id="charts"><noscript>The charts need JavaScript.</noscript></main>
            <div class="tables">{Page.Section(Comparison.Money(record))}{Page.Section(Comparison.Energy(record))}</div>
            {string.Concat(findings.Listings().Where(IsLong).Select(Page.Section))}{(Comparison.Faults(record) is { Rows.Count: > 0 } faults ? Page.Section(faults) : "")}{Page.Section(Violations(record))}
            <script type="application/json" id="data">{ChartData.Of(record).ToJsonString()}</script>
            <script>/* {Page.Resource("LICENSE")} */
            {Page.Resource("uPlot.iife.min.js")}</script>
            <script>{Page.Resource("report.js")}</script>
            """;
        return Page.Document(record.Site.Name, $"{provenance.Subject} · {Page.Period(record.Site.Time)} · seed {provenance.Seed}", body, provenance);
    }

    // A table with a row for each asset or car goes below the charts, at full width.
    private static bool IsLong(Listing listing) => listing.TextColumns > 1;

    private static string Tiles(RunRecord record)
    {
        static string Tile(string label, string value, string note, bool isBad = false) =>
            $"<div class=\"tile{(isBad ? " bad" : "")}\"><span>{Page.Escape(label)}</span><strong>{Page.Escape(value)}</strong><small>{Page.Escape(note)}</small></div>";
        string Against(double planned) => record.Realised is null ? "planned" : $"planned {Figure.Show(planned)}";

        var (outcome, planned) = (record.Outcome, record.Planned);
        return Tile("Total cost", $"{Figure.Show(outcome.TotalCost)} {record.Site.Currency}", Against(planned.TotalCost))
            + (record.Site.Grid is null ? "" : Tile("Peak import", $"{Figure.Show(outcome.PeakImportKw)} kW", Against(planned.PeakImportKw)))
            + (record.Sessions.Count == 0 ? "" : Tile("Delivered to cars", $"{Figure.Show(outcome.EvDeliveredKwh)} kWh", Comparison.Cars(record)))
            + Tile("Violations", Text.Number(record.Violations.Count), Comparison.ViolationKinds(record), record.Violations.Count > 0);
    }

    private static Listing Violations(RunRecord record)
    {
        // Where there are too many to list, each kind keeps its largest.
        var perKind = record.Violations.Count <= MostViolations ? MostViolations : MostViolations / record.Violations.DistinctBy(violation => violation.Kind).Count();
        var shown = Violation.Sorted(record.Violations.GroupBy(violation => violation.Kind).SelectMany(kind => kind.OrderByDescending(violation => violation.Worst).Take(perKind)));
        var zone = record.Site.Time.Zone;
        return new(
            Comparison.ViolationsTitle(record),
            ["From", "Until", "Asset", "Kind", "Worst", "Cause"],
            [.. shown.Select(v => new Listing.Row([Text.LocalExact(v.Start, zone), v.End > v.Start ? Text.LocalExact(v.End, zone) : "", v.Asset, v.Kind, v.Size, v.Cause]))],
            shown.Count < record.Violations.Count ? $"The {shown.Count} largest of {record.Violations.Count}. All are in summary.json." : "",
            TextColumns: 6);
    }
}
