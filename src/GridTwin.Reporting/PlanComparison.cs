using System.Globalization;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>One figure, planned and realised. A plan has no realised figure.</summary>
internal sealed record Figure(string Label, double Planned, double? Realised, bool IsTotal = false)
{
    public DisplayTable.Row ToRow() =>
        new(
            Realised is { } realised
                ? [Label, Show(Planned), Show(realised), Signed(realised - Planned)]
                : [Label, Show(Planned)],
            IsTotal
        );

    public static string Signed(double value) => (Math.Round(value, 2) > 0 ? "+" : "") + Show(value);

    public static string Show(double value) =>
        (Math.Round(value, 2) + 0.0).ToString("N2", CultureInfo.InvariantCulture);
}

/// <summary>The planned-against-realised tables that the terminal and the report both show. Lines that are zero are left out.</summary>
internal static class PlanComparison
{
    public static DisplayTable Money(RunRecord record) =>
        Table(
            record,
            record.Site.Currency.Length > 0 ? $"Ledger ({record.Site.Currency})" : "Ledger",
            MoneyFigures(record)
        ) with
        {
            Note = $"Revenue is negative. Penalties are not money paid: they weigh what was missed.{FuelNote(record)}",
        };

    public static DisplayTable Energy(RunRecord record) => Table(record, "Energy", EnergyFigures(record));

    public static DisplayTable Faults(RunRecord record) =>
        new(
            "Faults",
            ["From", "Until", "Asset", "Fault"],
            [
                .. record.Site.Faults.Select(fault => new DisplayTable.Row(
                    [
                        Text.LocalExact(fault.Start, record.Site.Time.Zone),
                        Text.LocalExact(fault.End, record.Site.Time.Zone),
                        fault.AssetId ?? "",
                        fault.Description,
                    ],
                    Span: new(fault.Start, fault.End)
                )),
            ],
            TextColumns: 4
        );

    /// <summary>What a reader must know before trusting the figures.</summary>
    public static IEnumerable<string> Cautions(RunRecord record)
    {
        if (record.IsPartial)
            yield return $"Partial: the run up to {Text.Local(record.Site.Time.End, record.Site.Time.Zone)}.";
        if (record.Solves.Any(solve => solve.HitTimeLimit))
            yield return $"A solve reached its time limit, with a gap of {Text.Number(100 * record.Gap)}%.";
        if (record.Convergence is { HasConverged: false } convergence)
            yield return IterationFindings.NotConverged(convergence);
        if (record.Events.FirstOrDefault(happening => happening.Kind == "fallback") is { } first)
            yield return $"The fallback made {Text.Count(record.Fallbacks, "decision")}. The first was because {first.Detail}";
    }

    public static string ViolationsTitle(RunRecord record) =>
        record.Realised is null ? "What cannot be met" : "Violations";

    public static string ViolationKinds(RunRecord record) =>
        record.Violations.Count == 0
            ? "none"
            : string.Join(
                ", ",
                record.Violations.CountBy(violation => violation.Kind).Select(kind => $"{kind.Value} {kind.Key}")
            );

    private static string FuelNote(RunRecord record) =>
        record.FuelCostError > 0
            ? $" Planning the fuel cost piecewise loses at most {Text.Number(Math.Ceiling(1000 * record.FuelCostError) / 1000)}."
            : "";

    private static DisplayTable Table(RunRecord record, string title, List<Figure> figures) =>
        new(
            title,
            record.Realised is null ? ["", "Planned"] : ["", "Planned", "Realised", "Difference"],
            figures.ConvertAll(figure => figure.ToRow())
        );

    private static List<Figure> MoneyFigures(RunRecord record)
    {
        List<Figure> penalties = [.. Lines(record, ledger => ledger.Penalties, line => $"Penalty: {Words(line)}")];
        return
        [
            .. Lines(record, ledger => ledger.Costs, line => char.ToUpperInvariant(Words(line)[0]) + Words(line)[1..]),
            Of(record, "Total cost", ledger => ledger.TotalCost) with
            {
                IsTotal = true,
            },
            .. record.Outcome.TotalCost < 0
                ? [Of(record, "Profit", ledger => -ledger.TotalCost) with { IsTotal = true }]
                : Array.Empty<Figure>(),
            .. Lines(record, ledger => ledger.Uncounted, line => $"Not counted: {Words(line)}"),
            .. penalties.Count == 0
                ? penalties
                : [.. penalties, Of(record, "Objective", ledger => ledger.Objective) with { IsTotal = true }],
        ];
    }

    private static List<Figure> EnergyFigures(RunRecord record) =>
        [
            .. (
                (Figure[])
                    [
                        Of(record, "Peak import (kW)", ledger => ledger.PeakImportKw),
                        Of(record, "Delivered to cars (kWh)", ledger => ledger.EvDeliveredKwh),
                        Of(record, "Cars' shortfall (kWh)", ledger => ledger.EvShortfallKwh),
                        Of(record, "Unserved load (kWh)", ledger => ledger.UnservedKwh),
                    ]
            ).Where(IsNotZero),
            .. Lines(record, ledger => ledger.EmissionsKg, pollutant => $"Emissions, {pollutant} (kg)"),
        ];

    public static string Cars(RunRecord record)
    {
        var turnedAway = record.Sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
        var leftShort = record.Sessions.Count(outcome => outcome is { End: SessionEnd.Departed, ShortfallKwh: > 0 });
        return $"{Text.Count(record.Sessions.Count, "session")}, {leftShort} left short, {turnedAway} turned away";
    }

    private static string Words(string line) =>
        line.Replace('_', ' ')
            .Replace("ev ", "EV ", StringComparison.Ordinal)
            .Replace("v2g", "V2G", StringComparison.Ordinal);

    private static bool IsNotZero(Figure figure) =>
        Math.Abs(figure.Planned) >= 0.005 || Math.Abs(figure.Realised ?? 0) >= 0.005;

    private static Figure Of(RunRecord record, string label, Func<Ledger, double> value) =>
        new(label, value(record.Planned), record.Realised is { } realised ? value(realised) : null);

    private static IEnumerable<Figure> Lines(
        RunRecord record,
        Func<Ledger, IReadOnlyDictionary<string, double>> lines,
        Func<string, string> label
    ) =>
        lines(record.Planned)
            .Keys.Union(lines(record.Outcome).Keys)
            .Select(line => Of(record, label(line), ledger => lines(ledger).GetValueOrDefault(line)))
            .Where(IsNotZero);
}
