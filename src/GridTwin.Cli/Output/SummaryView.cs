using GridTwin.Reporting;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary>Shows the summary of a plan or a run on the terminal.</summary>
internal static class SummaryView
{
    private const int MaxListLines = 12;
    private const int MaxTableRows = 24;

    public static void Show(Terminal terminal, RunFindings findings)
    {
        var record = findings.Record;
        if (RunAssessment.Of(findings) is { } assessment)
            AssessmentView.Show(terminal, assessment);

        ShowHeading(terminal, findings);
        terminal.Show(MoneyAndEnergy(record));
        if (record.Sessions.Count > 0)
            terminal.Say($"Cars: {PlanComparison.Cars(record)}");

        terminal.Show(BranchLoading.Table(record, MaxListLines));
        ShowFaults(terminal, record.Site);
        ShowViolations(terminal, record);
        foreach (var table in findings.OptionalTables())
            terminal.Show(Truncate(table));

        if (findings.VerdictLine is { } verdict)
            terminal.Say(verdict);
    }

    private static void ShowHeading(Terminal terminal, RunFindings findings)
    {
        var record = findings.Record;
        var time = record.Site.Time;
        var period = $"{Text.Span(time.End - time.Start)} from {Text.Local(time.Start, time.Zone)}";
        terminal.Say($"{record.Site.Name}: {findings.Provenance.Subject}, {period}, seed {findings.Provenance.Seed}");
        if (record.Status == "optimal")
            terminal.Say($"{Text.Count(record.Solves.Count, "plan")}, optimal within {Text.Number(100 * record.Gap)}%");
        if (record.Realised is null)
        {
            foreach (var caution in PlanComparison.Warnings(record))
                terminal.Say(caution);
        }
    }

    private static DisplayTable MoneyAndEnergy(RunRecord record)
    {
        var money = PlanComparison.Money(record);
        var energy = PlanComparison.Energy(record);
        DisplayTable.Row[] separator = energy.Rows.Count > 0 ? [new DisplayTable.Row([""])] : [];
        return money with { Rows = [.. money.Rows, .. separator, .. energy.Rows], Note = energy.Note };
    }

    private static void ShowFaults(Terminal terminal, Site site)
    {
        if (site.Faults.Count == 0)
            return;

        var lines = site.Faults.Select(fault =>
            $"{Period(fault.Start, fault.End, site.Time.Zone)}  {fault.AssetId ?? Island.Id}  {fault.Description}"
        );
        ShowList(terminal, "Faults:", [.. lines]);
    }

    private static void ShowViolations(Terminal terminal, RunRecord record)
    {
        var heading = $"{PlanComparison.ViolationsTitle(record)}: {PlanComparison.ViolationKinds(record)}";
        ShowList(terminal, heading, [.. record.Violations.Select(Describe)]);

        string Describe(Violation violation)
        {
            var period = Period(violation.Start, violation.End, record.Site.Time.Zone);
            return $"{period}  {violation.Asset}  {violation.Kind} by {violation.Size}. {violation.Cause}";
        }
    }

    private static void ShowList(Terminal terminal, string heading, List<string> lines)
    {
        terminal.Say(heading);
        foreach (var line in lines.Take(MaxListLines))
            terminal.Say($"  {line}");
        if (lines.Count > MaxListLines)
            terminal.Say($"  … and {lines.Count - MaxListLines} more in the report.");
    }

    private static DisplayTable Truncate(DisplayTable table)
    {
        if (table.Rows.Count <= MaxTableRows)
            return table;
        return table with { Rows = [.. table.Rows.Take(MaxTableRows)], Note = "The rest are in the report." };
    }

    /// <summary>The end's date is left out if it is the same as the start's.</summary>
    private static string Period(Instant start, Instant end, DateTimeZone zone)
    {
        var from = Text.LocalExact(start, zone);
        if (end == start)
            return from;

        var until = Text.LocalExact(end, zone);
        var dateLength = "yyyy-mm-dd ".Length;
        var isSameDay = until[..dateLength] == from[..dateLength];
        return $"{from} to {(isSameDay ? until[dateLength..] : until)}";
    }
}
