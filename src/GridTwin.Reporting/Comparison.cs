using System.Globalization;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>One figure, planned and realised. A plan has no realised figure.</summary>
internal sealed record Figure(string Label, double Planned, double? Realised, bool IsTotal = false)
{
    public string[] Cells() => Realised is { } realised
        ? [Label, Show(Planned), Show(realised), (Math.Round(realised - Planned, 2) > 0 ? "+" : "") + Show(realised - Planned)]
        : [Label, Show(Planned)];

    public static string Show(double value) => (Math.Round(value, 2) + 0.0).ToString("N2", CultureInfo.InvariantCulture);
}

/// <summary>The planned-against-realised tables that the terminal and the report both show. Lines that are zero are left out.</summary>
internal static class Comparison
{
    public static string[] Headings(RunRecord record, string first) => record.Realised is null ? [first, "Planned"] : [first, "Planned", "Realised", "Difference"];

    public static string MoneyHeading(RunRecord record) => record.Site.Currency.Length > 0 ? $"Ledger ({record.Site.Currency})" : "Ledger";

    public static List<Figure> Money(RunRecord record)
    {
        List<Figure> penalties = [.. Lines(record, ledger => ledger.Penalties, line => $"Penalty: {Words(line)}")];
        return
        [
            .. Lines(record, ledger => ledger.Costs, line => char.ToUpperInvariant(Words(line)[0]) + Words(line)[1..]),
            Of(record, "Total cost", ledger => ledger.TotalCost) with { IsTotal = true },
            .. penalties.Count == 0 ? penalties : [.. penalties, Of(record, "Objective", ledger => ledger.Objective) with { IsTotal = true }],
        ];
    }

    public static List<Figure> Energy(RunRecord record) =>
    [
        .. ((Figure[])
        [
            Of(record, "Peak import (kW)", ledger => ledger.PeakImportKw),
            Of(record, "Delivered to cars (kWh)", ledger => ledger.EvDeliveredKwh),
            Of(record, "Cars' shortfall (kWh)", ledger => ledger.EvShortfallKwh),
            Of(record, "Unserved load (kWh)", ledger => ledger.UnservedKwh),
        ]).Where(IsNotZero),
        .. Lines(record, ledger => ledger.EmissionsKg, pollutant => $"Emissions, {pollutant} (kg)"),
    ];

    public static string Cars(RunRecord record)
    {
        var turnedAway = record.Sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
        var leftShort = record.Sessions.Count(outcome => outcome is { End: SessionEnd.Departed, ShortfallKwh: > 0 });
        return $"{Text.Count(record.Sessions.Count, "session")}, {leftShort} left short, {turnedAway} turned away";
    }

    private static string Words(string line) => line.Replace('_', ' ').Replace("ev ", "EV ", StringComparison.Ordinal).Replace("v2g", "V2G", StringComparison.Ordinal);

    private static bool IsNotZero(Figure figure) => Math.Abs(figure.Planned) >= 0.005 || Math.Abs(figure.Realised ?? 0) >= 0.005;

    private static Figure Of(RunRecord record, string label, Func<Ledger, double> value) => new(label, value(record.Planned), record.Realised is { } realised ? value(realised) : null);

    private static IEnumerable<Figure> Lines(RunRecord record, Func<Ledger, IReadOnlyDictionary<string, double>> lines, Func<string, string> label) =>
        lines(record.Planned).Keys.Union(lines(record.Outcome).Keys).Select(line => Of(record, label(line), ledger => lines(ledger).GetValueOrDefault(line))).Where(IsNotZero);
}
