using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// The tables and lines that set a run against its plan, in the terminal and in the report. Ledger lines that are zero
/// are left out.
/// </summary>
internal static class PlanComparison
{
    public static DisplayTable Money(RunRecord record)
    {
        var currency = record.Site.Currency;
        var title = currency.Length > 0 ? $"Ledger ({currency})" : "Ledger";
        var note =
            "Revenue is negative. Penalties are not real payments: they put a price on missed targets and limits."
            + FuelNote(record);
        return Table(record, title, MoneyFigures(record), note);
    }

    public static DisplayTable Energy(RunRecord record) =>
        Table(record, "Energy", EnergyFigures(record), ReplannedNote(record));

    public static DisplayTable Faults(RunRecord record)
    {
        var zone = record.Site.Time.Zone;
        var rows = record.Site.Faults.Select(fault => FaultRow(fault, zone));
        return new DisplayTable("Faults", ["From", "Until", "Asset", "Fault"], [.. rows], TextColumns: 4);
    }

    /// <summary>What a reader must know before trusting the figures.</summary>
    public static IEnumerable<string> Warnings(RunRecord record)
    {
        if (record.IsPartial)
            yield return $"Partial: the run up to {Text.Local(record.Site.Time.End, record.Site.Time.Zone)}.";
        if (record.Failure is { } failure)
            yield return failure;
        foreach (var warning in SolverWarnings(record.Solves).Concat(new ProtectionFindings(record).Warnings()))
            yield return warning;
        foreach (var warning in new EndOfLifeFindings(record).Warnings())
            yield return warning;
        if (record.Convergence is { HasConverged: false } convergence)
            yield return IterationFindings.NotConverged(convergence);
        if (record.Events.FirstOrDefault(runEvent => runEvent.Kind == "fallback") is { } first)
        {
            var decisions = Text.Count(record.Fallbacks, "decision");
            yield return $"The fallback controller made {decisions}. It was first needed because {first.Detail}";
        }
    }

    public static IEnumerable<string> SolverWarnings(IReadOnlyList<SolveResult> solves)
    {
        double? LargestGap(Func<SolveResult, bool> endedSo) => solves.Where(endedSo).Max(solve => (double?)solve.Gap);

        if (solves.Any(solve => solve is { HitTimeLimit: true, Generations: not null }))
            yield return "The genetic algorithm reached its time limit, so its plan may differ from run to run.";
        if (LargestGap(solve => solve is { HitTimeLimit: true, Generations: null }) is { } gap)
            yield return $"The solver reached its time limit, with an optimality gap of {Text.Number(100 * gap)}%.";
        if (LargestGap(solve => solve is { IsStalled: true, HitTimeLimit: false }) is { } stalledGap)
        {
            yield return $"The solver's search ended with an optimality gap of {Text.Number(100 * stalledGap)}%, "
                + "which is more than was asked for. More time would not help.";
        }
    }

    public static string ViolationsTitle(RunRecord record) =>
        record.Realised is null ? "What cannot be met" : "Violations";

    public static string ViolationKinds(RunRecord record)
    {
        if (record.Violations.Count == 0)
            return "none";

        var countsByKind = record.Violations.CountBy(violation => violation.Kind);
        return string.Join(", ", countsByKind.Select(count => $"{count.Value} {count.Key}"));
    }

    public static string Cars(RunRecord record)
    {
        var turnedAway = record.Sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
        var leftShort = record.Sessions.Count(outcome => outcome is { End: SessionEnd.Departed, ShortfallKwh: > 0 });
        var cars = $"{Text.Count(record.Sessions.Count, "session")}, {leftShort} left short, {turnedAway} turned away";
        var owedKwh = record.Outcome.EvOwedKwh;
        return owedKwh >= Figure.SmallestShown ? $"{cars}, {Figure.Show(owedKwh)} kWh still owed to parked cars" : cars;
    }

    private static DisplayTable.Row FaultRow(Fault fault, DateTimeZone zone)
    {
        var from = Text.LocalExact(fault.Start, zone);
        var until = Text.LocalExact(fault.End, zone);
        string[] cells = [from, until, fault.AssetId ?? "", fault.Description];
        return new DisplayTable.Row(cells, Span: new Interval(fault.Start, fault.End));
    }

    /// <summary>Why the planned totals are not the sums of the planned series. Empty if they are.</summary>
    private static string ReplannedNote(RunRecord record)
    {
        var amounts = record
            .Planned.ReplannedKwh.Where(asset => Math.Abs(asset.Value) >= Figure.SmallestShown)
            .Select(asset => $"{asset.Key} {Figure.Show(asset.Value)} kWh")
            .ToList();
        return amounts.Count > 0
            ? "The planned totals count each kWh once. They leave out what was planned again: "
                + $"{string.Join(", ", amounts)}."
            : "";
    }

    private static string FuelNote(RunRecord record)
    {
        var roundedUp = Math.Ceiling(1000 * record.FuelCostError) / 1000;
        return roundedUp > 0
            ? $" The piecewise-linear fuel curve adds at most {Text.Number(roundedUp)} to the cost."
            : "";
    }

    private static DisplayTable Table(RunRecord record, string title, IEnumerable<Figure> figures, string note = "")
    {
        string[] headings = record.Realised is null ? ["", "Planned"] : ["", "Planned", "Realised", "Difference"];
        return new DisplayTable(title, headings, [.. figures.Select(figure => figure.ToRow())], note);
    }

    private static List<Figure> MoneyFigures(RunRecord record)
    {
        var figures = Lines(record, ledger => ledger.Costs, line => Wording.Capitalised(InWords(line)));
        figures.Add(Total(record, "Total cost", ledger => ledger.TotalCost));
        if (record.Outcome.TotalCost < 0)
            figures.Add(Total(record, "Profit", ledger => -ledger.TotalCost));

        var owed = FigureOf(record, "Owed to parked cars", ledger => ledger.CostWithOwed - ledger.TotalCost);
        if (owed.IsVisible)
            figures.AddRange(owed, Total(record, "Cost with owed", ledger => ledger.CostWithOwed));
        figures.AddRange(Lines(record, ledger => ledger.Uncounted, line => $"Not counted: {InWords(line)}"));

        var penalties = Lines(record, PenaltiesButOwed, line => $"Penalty: {InWords(line)}");
        if (penalties.Count > 0)
        {
            figures.AddRange(penalties);
            figures.Add(Total(record, "Objective", ledger => ledger.Objective));
        }

        return figures;
    }

    private static Dictionary<string, double> PenaltiesButOwed(Ledger ledger) =>
        ledger.Penalties.Where(line => line.Key != Ledger.OwedLine).ToDictionary();

    private static IEnumerable<Figure> EnergyFigures(RunRecord record)
    {
        Figure[] figures =
        [
            FigureOf(record, "Peak import (kW)", ledger => ledger.PeakImportKw),
            FigureOf(record, "Delivered to cars (kWh)", ledger => ledger.EvDeliveredKwh),
            FigureOf(record, "Cars' shortfall (kWh)", ledger => ledger.EvShortfallKwh),
            FigureOf(record, "Owed to parked cars (kWh)", ledger => ledger.EvOwedKwh),
            FigureOf(record, "Unserved load (kWh)", ledger => ledger.UnservedKwh),
            FigureOf(record, "Line losses (kWh)", ledger => ledger.LineLossKwh ?? 0),
        ];
        var emissions = Lines(record, ledger => ledger.EmissionsKg, pollutant => $"Emissions, {pollutant} (kg)");
        return figures.Where(figure => figure.IsVisible).Concat(emissions);
    }

    public static string InWords(string key) =>
        key.Replace('_', ' ')
            .Replace("ev ", "EV ", StringComparison.Ordinal)
            .Replace("v2g", "V2G", StringComparison.Ordinal);

    private static Figure FigureOf(RunRecord record, string label, Func<Ledger, double> value) =>
        new(label, value(record.Planned), record.Realised is { } realised ? value(realised) : null);

    private static Figure Total(RunRecord record, string label, Func<Ledger, double> value) =>
        FigureOf(record, label, value) with
        {
            IsTotal = true,
        };

    private static List<Figure> Lines(
        RunRecord record,
        Func<Ledger, IReadOnlyDictionary<string, double>> linesOf,
        Func<string, string> labelOf
    )
    {
        var keys = linesOf(record.Planned).Keys.Union(linesOf(record.Outcome).Keys);
        var figures = keys.Select(key =>
            FigureOf(record, labelOf(key), ledger => linesOf(ledger).GetValueOrDefault(key))
        );
        return [.. figures.Where(figure => figure.IsVisible)];
    }
}
