using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The HTML that stands between the charts of a run's report.</summary>
/// <param name="Top">The headline, the findings and the main figures.</param>
/// <param name="Drivers">The worst-served drivers.</param>
/// <param name="Why">The ledger, and the other narrow tables that explain the result.</param>
/// <param name="Bottom">The violations, and the other tables that need the full width.</param>
internal sealed record RunSections(string Top, string Drivers, string Why, string Bottom)
{
    private const int MaxViolations = 300;
    private const int MaxPanels = 300;
    private const int MaxDrivers = 5;

    public static RunSections Of(RunFindings findings)
    {
        var record = findings.Record;
        var tables = findings.OptionalTables().ToList();
        if (BranchLoading.Table(record, MaxPanels) is { Rows.Count: > 0 } currents)
            tables.Insert(0, currents);
        var narrow = tables.Where(table => !IsWide(table));
        var wide = tables.Where(IsWide).Append(PlanComparison.Faults(record)).Append(new BillTable(record).ToDisplay());
        var drivers = findings.ShortDrivers();
        var severities = new Severities(record.Site, drivers);
        var worstServed = new DriverFindings(findings.Provenance.Site).Table(drivers, MaxDrivers);
        return new RunSections(
            Top: Opening(findings) + HeadlineTiles.Html(record, severities),
            Drivers: drivers.Count > 0 ? Page.Section(worstServed) : "",
            Why: Page.Div("tables", Page.Sections([.. narrow, LedgerTable(findings), PlanComparison.Energy(record)])),
            Bottom: Page.Sections([ViolationsTable(record, severities), .. wide.Where(table => table.Rows.Count > 0)])
        );
    }

    private static bool IsWide(DisplayTable table) => table.TextColumns > 1;

    private static string Opening(RunFindings findings)
    {
        if (RunAssessment.Of(findings) is not { } assessment)
            return PlanBanner(findings.Record) + Page.Warnings(PlanComparison.Warnings(findings.Record));

        return Page.Banner(findings.VerdictLine, isGood: findings.Verdict?.Passes == true)
            + AssessmentHtml.Of(assessment);
    }

    private static string PlanBanner(RunRecord record)
    {
        if (record.Violations.Count == 0)
            return Page.Banner("All limits and targets are met.", isGood: true);

        var text = $"{PlanComparison.ViolationsTitle(record)}: {PlanComparison.ViolationKinds(record)}.";
        return Page.Banner(text, isGood: false);
    }

    private static DisplayTable LedgerTable(RunFindings findings)
    {
        var record = findings.Record;
        var table = PlanComparison.Money(record);
        var costsDiffer = Math.Abs(record.Outcome.TotalCost - record.Planned.TotalCost) > Figure.SmallestShown;
        if (!costsDiffer || findings.Explanation is not null)
            return table;

        var note = $"{table.Note} Run with --explain to split the difference among its causes.";
        return table with { Note = note };
    }

    private static DisplayTable ViolationsTable(RunRecord record, Severities severities)
    {
        var total = record.Violations.Count;
        var shown = Violation.Sorted(LargestOfEachKind(record.Violations));
        var omissionNote =
            shown.Count < total ? $"These are the {shown.Count} largest of {total}. All are in summary.json. " : "";
        var zoomNote = shown.Count > 0 ? "Click a row to zoom the charts to it." : "";
        string[] headings = ["From", "Until", "Severity", "Asset", "Kind", "Worst", "Cause"];
        return new DisplayTable(
            PlanComparison.ViolationsTitle(record),
            headings,
            [.. shown.Select(violation => ViolationRow(violation, severities.Of(violation), record.Site.Time.Zone))],
            omissionNote + zoomNote,
            TextColumns: headings.Length
        );
    }

    /// <summary>Where there are too many violations to list, each kind gets an equal share of the rows.</summary>
    private static IEnumerable<Violation> LargestOfEachKind(IReadOnlyList<Violation> violations)
    {
        var kinds = violations.GroupBy(violation => violation.Kind).ToList();
        var rowsPerKind = violations.Count <= MaxViolations ? MaxViolations : MaxViolations / kinds.Count;
        return kinds.SelectMany(kind => kind.OrderByDescending(violation => violation.Worst).Take(rowsPerKind));
    }

    private static DisplayTable.Row ViolationRow(Violation violation, Severity severity, DateTimeZone zone)
    {
        var from = Text.LocalExact(violation.Start, zone);
        var until = violation.End > violation.Start ? Text.LocalExact(violation.End, zone) : "";
        string[] cells =
        [
            from,
            until,
            Finding.LabelOf(severity),
            violation.Asset,
            violation.Kind,
            violation.Size,
            violation.Cause,
        ];
        return new DisplayTable.Row(cells, Span: new Interval(violation.Start, violation.End));
    }
}
