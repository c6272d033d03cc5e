using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>A plan or a run, for the terminal.</summary>
internal static class SummaryView
{
    private const int MostLines = 12;

    public static void Show(Terminal terminal, RunFindings findings)
    {
        var record = findings.Record;
        var time = record.Site.Time;
        terminal.Say(
            $"{record.Site.Name}: {findings.Provenance.Subject}, {Text.Span(time.End - time.Start)} from {Text.Local(time.Start, time.Zone)}, seed {findings.Provenance.Seed}"
        );
        if (record.Status == "optimal")
            terminal.Say($"{Text.Count(record.Solves.Count, "plan")}, optimal within {Text.Number(100 * record.Gap)}%");
        foreach (var caution in PlanComparison.Cautions(record))
            terminal.Say(caution);

        var (money, energy) = (PlanComparison.Money(record), PlanComparison.Energy(record));
        terminal.Show(
            money with
            {
                Rows =
                [
                    .. money.Rows,
                    .. energy.Rows.Count > 0 ? [new([""])] : Array.Empty<DisplayTable.Row>(),
                    .. energy.Rows,
                ],
                Note = "",
            }
        );
        if (record.Sessions.Count > 0)
            terminal.Say($"Cars: {PlanComparison.Cars(record)}");
        if (record.Site.Faults.Count > 0)
        {
            List(
                terminal,
                "Faults:",
                [
                    .. record.Site.Faults.Select(fault =>
                        $"{Interval(fault.Start, fault.End, time.Zone)}  {fault.AssetId ?? Island.Id}  {fault.Description}"
                    ),
                ]
            );
        }

        List(
            terminal,
            $"{PlanComparison.ViolationsTitle(record)}: {PlanComparison.ViolationKinds(record)}",
            [
                .. record.Violations.Select(v =>
                    $"{Interval(v.Start, v.End, time.Zone)}  {v.Asset}  {v.Kind} by {v.Size}. {v.Cause}"
                ),
            ]
        );
        foreach (var listing in findings.Listings())
        {
            terminal.Show(
                listing.Rows.Count > 2 * MostLines
                    ? listing with
                    {
                        Rows = [.. listing.Rows.Take(2 * MostLines)],
                        Note = "The rest are in the report.",
                    }
                    : listing
            );
        }

        if (findings.VerdictLine is { } verdict)
            terminal.Say(verdict);
    }

    private static string Interval(Instant start, Instant end, DateTimeZone zone)
    {
        var (from, until) = (Text.LocalExact(start, zone), Text.LocalExact(end, zone));
        return end == start ? from : $"{from} to {(until[..10] == from[..10] ? until[11..] : until)}";
    }

    private static void List(Terminal terminal, string heading, List<string> lines)
    {
        terminal.Say(heading);
        foreach (var line in lines.Take(MostLines))
            terminal.Say($"  {line}");
        if (lines.Count > MostLines)
            terminal.Say($"  … and {lines.Count - MostLines} more in the report.");
    }
}
