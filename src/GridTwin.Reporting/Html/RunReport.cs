using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>A run's report: one HTML file that needs no network. Its tables are written here, and its charts drawn by <c>report.js</c>.</summary>
internal static class RunReport
{
    private const int MostViolations = 300;

    public static string Html(RunFindings findings)
    {
        var (top, why, bottom) = Sections(findings);
        return Frame(
            findings.Provenance,
            Slots(top, why, bottom, ChartData.Of(findings.Record, findings.Provenance.Site.Time).ToJsonString()),
            "static.js",
            ""
        );
    }

    /// <summary>What the live page puts into its slots.</summary>
    public static JsonObject Parts(RunFindings findings)
    {
        // The page's own clock says how far the run is.
        var (top, why, bottom) = Sections(findings with { Record = findings.Record with { IsPartial = false } });
        return new()
        {
            ["html"] = new JsonObject
            {
                ["top"] = top,
                ["why"] = why,
                ["bottom"] = bottom,
            },
            ["charts"] = ChartData.Of(findings.Record, findings.Provenance.Site.Time),
        };
    }

    public static string Slots(string top, string why, string bottom, string chartJson) =>
        $"""
            <div id="top">{top}</div>
            <noscript>The charts need JavaScript.</noscript>
            <section id="power"></section><section id="compared"></section><section id="others"></section>
            <div id="why">{why}</div>
            <section id="cars"></section><section id="states"></section>
            <div id="bottom">{bottom}</div>
            <script type="application/json" id="data">{chartJson}</script>
            """;

    public static string Frame(Provenance provenance, string bodyHtml, string lastScript, string morePolicy)
    {
        var scripts = ((string[])["painters.js", "report.js", lastScript]).Select(name =>
            $"<script>{Page.Resource(name)}</script>"
        );
        var body =
            $"{bodyHtml}\n<script>/* {Page.Resource("LICENSE")} */\n{Page.Resource("uPlot.iife.min.js")}</script>\n{string.Join('\n', scripts)}";
        return Page.Document(
            provenance.Site.Name,
            $"{provenance.Subject} · {Page.Period(provenance.Site.Time)} · seed {provenance.Seed}",
            body,
            provenance,
            morePolicy
        );
    }

    private static (string Top, string Why, string Bottom) Sections(RunFindings findings)
    {
        var record = findings.Record;
        var isGood = findings.Verdict?.Passes ?? record.Violations.Count == 0;
        var verdict = findings.VerdictLine
            ?? (
                isGood
                    ? "Every limit and target is kept."
                    : $"{PlanComparison.ViolationsTitle(record)}: {PlanComparison.ViolationKinds(record)}."
            );
        var top =
            $"{Page.Banner(verdict, isGood)}{string.Concat(PlanComparison.Cautions(record).Select(caution => Page.Banner(caution, isGood: false)))}<div class=\"tiles\">{Tiles(record)}</div>";

        // A table with a row for each asset or car goes last, at full width.
        var listings = findings.Listings().ToLookup(listing => listing.TextColumns > 1);
        var money = PlanComparison.Money(record);
        if (
            findings.Explanation is null
            && record.Realised?.TotalCost - record.Planned.TotalCost is > 0.005 or < -0.005
        )
        {
            money = money with { Note = $"{money.Note} Run with --explain to split the difference among its causes." };
        }

        var why =
            $"<div class=\"tables\">{string.Concat(listings[false].Append(money).Append(PlanComparison.Energy(record)).Select(Page.Section))}</div>";
        return (
            top,
            why,
            string.Concat(
                listings[true]
                    .Append(PlanComparison.Faults(record))
                    .Where(listing => listing.Rows.Count > 0)
                    .Prepend(Violations(record))
                    .Select(Page.Section)
            )
        );
    }

    private static string Tiles(RunRecord record)
    {
        static string Tile(string label, string value, string note, bool isBad = false) =>
            $"<div class=\"tile{(isBad ? " bad" : "")}\"><span>{Page.Escape(label)}</span><strong>{Page.Escape(value)}</strong><small>{Page.Escape(note)}</small></div>";
        string Against(double planned) => record.Realised is null ? "planned" : $"planned {Figure.Show(planned)}";

        var (outcome, planned) = (record.Outcome, record.Planned);
        var limitKw = record.Site.Grid?.ImportLimitKw.LargestMagnitude(record.Site.Time);
        return Tile(
                "Total cost",
                $"{Figure.Show(outcome.TotalCost)} {record.Site.Currency}",
                Against(planned.TotalCost)
            )
            + (
                record.Sessions.Count == 0 && !record.Site.Assets.Any(asset => asset is Vehicle)
                    ? Tile(
                        "Unserved load",
                        $"{Figure.Show(outcome.UnservedKwh)} kWh",
                        Against(planned.UnservedKwh),
                        outcome.UnservedKwh > Tolerance.Kwh
                    )
                    : Tile(
                        "Cars' shortfall",
                        $"{Figure.Show(outcome.EvShortfallKwh)} kWh",
                        $"{Figure.Show(outcome.EvDeliveredKwh)} kWh delivered{(record.Sessions.Count > 0 ? $"; {PlanComparison.Cars(record)}" : "")}",
                        outcome.EvShortfallKwh > 0
                    )
            )
            + (
                limitKw is { } limit
                    ? Tile(
                        "Peak import",
                        $"{Figure.Show(outcome.PeakImportKw)} kW",
                        $"{Against(planned.PeakImportKw)}; limit {Text.Number(limit)}",
                        record.Violations.Any(violation => violation.Kind == "import_limit")
                    )
                    : Tile(
                        "Emissions",
                        $"{Figure.Show(outcome.EmissionsKg.Values.Sum())} kg",
                        Against(planned.EmissionsKg.Values.Sum())
                    )
            );
    }

    private static DisplayTable Violations(RunRecord record)
    {
        // Where there are too many to list, each kind keeps its largest.
        var perKind =
            record.Violations.Count <= MostViolations
                ? MostViolations
                : MostViolations / record.Violations.DistinctBy(violation => violation.Kind).Count();
        var shown = Violation.Sorted(
            record
                .Violations.GroupBy(violation => violation.Kind)
                .SelectMany(kind => kind.OrderByDescending(violation => violation.Worst).Take(perKind))
        );
        var zone = record.Site.Time.Zone;
        return new(
            PlanComparison.ViolationsTitle(record),
            ["From", "Until", "Asset", "Kind", "Worst", "Cause"],
            [
                .. shown.Select(v => new DisplayTable.Row(
                    [
                        Text.LocalExact(v.Start, zone),
                        v.End > v.Start ? Text.LocalExact(v.End, zone) : "",
                        v.Asset,
                        v.Kind,
                        v.Size,
                        v.Cause,
                    ],
                    Span: new(v.Start, v.End)
                )),
            ],
            (
                shown.Count < record.Violations.Count
                    ? $"The {shown.Count} largest of {record.Violations.Count}; all are in summary.json. "
                    : ""
            ) + (shown.Count > 0 ? "Click a row to zoom the charts to it." : ""),
            TextColumns: 6
        );
    }
}
