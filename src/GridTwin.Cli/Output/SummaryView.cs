using GridTwin.Reporting;
using GridTwin.Simulation;
using Spectre.Console;
using Text = GridTwin.Model.Text;

namespace GridTwin.Cli;

/// <summary>Planned against realised, for the terminal.</summary>
internal static class SummaryView
{
    private const int MostViolations = 8;

    public static void Show(Terminal terminal, RunRecord record, Provenance provenance)
    {
        if (!terminal.ShowsText) return;

        var time = record.Site.Time;
        var how = provenance.Controller is { } controller ? controller.Name + (provenance.Ideal ? " (ideal)" : "") : "plan";
        terminal.Say($"{record.Site.Name}: {how}, {Text.Span(time.End - time.Start)} from {Text.Local(time.Start, time.Zone)}, seed {provenance.Seed}");
        if (record.Solves.Count > 0)
            terminal.Say($"{Text.Count(record.Solves.Count, "plan")}, {(record.Status == "optimal" ? "optimal" : "stopped at the time limit")}, gap {Text.Number(100 * record.Gap)}%");
        terminal.Show(Figures(record));
        if (record.Sessions.Count > 0) terminal.Say($"Cars: {Comparison.Cars(record)}");

        var what = record.Realised is null ? "What cannot be met" : "Violations";
        terminal.Say($"{what}: {(record.Violations.Count == 0 ? "none" : string.Join(", ", record.Violations.CountBy(violation => violation.Kind).Select(kind => $"{kind.Value} {kind.Key}")))}");
        foreach (var violation in record.Violations.Take(MostViolations))
            terminal.Say($"  {Text.Local(violation.Start, time.Zone)}  {violation.Asset}  {violation.Kind} by {violation.Size}. {violation.Cause}");
        if (record.Violations.Count > MostViolations) terminal.Say($"  … and {record.Violations.Count - MostViolations} more in the report.");
    }

    private static Table Figures(RunRecord record)
    {
        var table = new Table().Border(Console.IsOutputRedirected ? TableBorder.Ascii2 : TableBorder.Rounded);
        foreach (var (index, heading) in Comparison.Headings(record, Comparison.MoneyHeading(record)).Index())
            table.AddColumn(new TableColumn(new Spectre.Console.Text(Terminal.Printable(heading))) { Alignment = index == 0 ? Justify.Left : Justify.Right });

        void Add(Figure figure) => table.AddRow(figure.Cells().Select(cell => new Spectre.Console.Text(Terminal.Printable(cell), new Style(decoration: figure.IsTotal ? Decoration.Bold : Decoration.None))));
        Comparison.Money(record).ForEach(Add);
        table.AddEmptyRow();
        Comparison.Energy(record).ForEach(Add);
        return table;
    }
}
