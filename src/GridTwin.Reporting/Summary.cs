using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The document that <c>--json</c> prints and <c>summary.json</c> holds.</summary>
internal static class Summary
{
    public const int Format = 1;

    public static JsonObject Of(RunRecord record, Provenance provenance, TimeSpan elapsed)
    {
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["twin"] = record.Site.Name,
            ["currency"] = record.Site.Currency,
            ["status"] = record.Status,
            ["gap"] = Round(record.Gap),
            ["seed"] = provenance.Seed,
        };
        if (provenance.Controller is { } controller) summary["controller"] = controller.Name;
        summary["planned"] = Totals(record.Planned, record.Realised is null ? record.Sessions : null);
        if (record.Realised is { } realised) summary["realised"] = Totals(realised, record.Sessions);
        summary["violations"] = new JsonArray([.. record.Violations.Select(ToJson)]);
        summary["timing"] = new JsonObject
        {
            ["total_s"] = Math.Round(elapsed.TotalSeconds, 3),
            ["solve_s"] = Math.Round(record.Solves.Sum(solve => solve.Elapsed.TotalSeconds), 3),
            ["plans"] = record.Solves.Count,
        };
        return summary;
    }

    private static JsonObject Totals(Ledger ledger, IReadOnlyList<SessionOutcome>? sessions)
    {
        var totals = new JsonObject
        {
            ["objective"] = Round(ledger.Objective),
            ["total_cost"] = Round(ledger.TotalCost),
            ["costs"] = Lines(ledger.Costs),
            ["penalties"] = Lines(ledger.Penalties),
        };
        if (sessions is not null)
        {
            totals["ev_sessions"] = sessions.Count;
            totals["ev_turned_away"] = sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
            totals["ev_asked_kwh"] = Round(sessions.Sum(outcome => outcome.AskedKwh));
        }

        totals["ev_delivered_kwh"] = Round(ledger.EvDeliveredKwh);
        totals["ev_shortfall_kwh"] = Round(ledger.EvShortfallKwh);
        totals["unserved_kwh"] = Round(ledger.UnservedKwh);
        totals["peak_import_kw"] = Round(ledger.PeakImportKw);
        totals["emissions_kg"] = Lines(ledger.EmissionsKg);
        return totals;
    }

    private static JsonObject ToJson(Violation violation) => new()
    {
        ["asset"] = violation.Asset,
        ["kind"] = violation.Kind,
        ["start"] = Text.Utc(violation.Start),
        ["end"] = Text.Utc(violation.End),
        ["worst"] = Round(violation.Worst),
        ["unit"] = violation.Unit,
        ["cause"] = violation.Cause,
    };

    private static JsonObject Lines(IReadOnlyDictionary<string, double> lines) => new(lines.Select(line => KeyValuePair.Create(line.Key, (JsonNode?)Round(line.Value))));

    // Adding zero turns −0 into 0.
    private static double Round(double value) => Math.Round(value, 8) + 0.0;
}
