using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The large figures at the top of a run's report.</summary>
internal static class HeadlineTiles
{
    public static string Html(RunRecord record, Severities severities)
    {
        bool HasFailure(string kind) =>
            record.Violations.Where(violation => violation.Kind == kind).ToList() is { Count: > 0 } alike
            && severities.Of(alike) == Severity.Failure;

        var hasCars = record.Sessions.Count > 0 || record.Site.Assets.Any(asset => asset is Vehicle);
        return Page.Div(
            "tiles",
            TotalCost(record),
            hasCars ? Shortfall(record, HasFailure(Violation.ShortfallKind)) : UnservedLoad(record),
            record.Site.Grid is { } grid
                ? PeakImport(record, grid, HasFailure(Grid.ImportLimitKind))
                : Emissions(record),
            PeakLoading(record)
        );
    }

    private static string TotalCost(RunRecord record)
    {
        var note = PlannedNote(record, record.Planned.TotalCost);
        var costWithOwed = record.Outcome.CostWithOwed;
        if (costWithOwed - record.Outcome.TotalCost >= Figure.SmallestShown)
            note += $"; {Figure.Show(costWithOwed)} with what parked cars are owed";
        return Tile("Total cost", record.Outcome.TotalCost, record.Site.Currency, note);
    }

    private static string Shortfall(RunRecord record, bool isBad)
    {
        var shortfallKwh = record.Outcome.EvShortfallKwh;
        var note = $"{Figure.Show(record.Outcome.EvDeliveredKwh)} kWh delivered";
        if (record.Sessions.Count > 0)
            note += $"; {PlanComparison.Cars(record)}";
        return Tile("Cars' shortfall", shortfallKwh, "kWh", note, isBad);
    }

    private static string UnservedLoad(RunRecord record)
    {
        var unservedKwh = record.Outcome.UnservedKwh;
        var note = PlannedNote(record, record.Planned.UnservedKwh);
        return Tile("Unserved load", unservedKwh, "kWh", note, isBad: unservedKwh > Tolerance.Kwh);
    }

    private static string PeakImport(RunRecord record, Grid grid, bool isBad)
    {
        var limitKw = grid.ImportLimitKw.LargestMagnitude(record.Site.Time);
        var note = $"{PlannedNote(record, record.Planned.PeakImportKw)}; limit {Text.Number(limitKw)}";
        return Tile("Peak import", record.Outcome.PeakImportKw, "kW", note, isBad);
    }

    /// <summary>Empty where no line has a limit.</summary>
    private static string PeakLoading(RunRecord record)
    {
        if (BranchLoading.Of(record).MaxBy(branch => branch.Percent) is not { Percent: { } percent } highest)
            return "";

        var note = $"{highest.Id}: at most {Figure.Format(highest.PeaksA.Max(), places: 1)} A";
        if (highest.MinutesOver > 0)
            note += $"; over its limit for {Figure.Format(highest.MinutesOver, places: 1)} min";
        return Tile("Highest line loading", percent, "%", note, isBad: highest.MinutesOver > 0);
    }

    private static string Emissions(RunRecord record)
    {
        var note = PlannedNote(record, record.Planned.EmissionsKg.Values.Sum());
        return Tile("Emissions", record.Outcome.EmissionsKg.Values.Sum(), "kg", note);
    }

    private static string PlannedNote(RunRecord record, double planned) =>
        record.Realised is null ? "planned" : $"planned {Figure.Show(planned)}";

    private static string Tile(string label, double value, string unit, string note, bool isBad = false) =>
        Page.Div(
            isBad ? "tile bad" : "tile",
            $"<span>{Page.Escape(label)}</span>",
            $"<strong>{Figure.Show(value)} {Page.Escape(unit)}</strong>",
            $"<small>{Page.Escape(note)}</small>"
        );
}
