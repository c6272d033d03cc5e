using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The document that <c>--json</c> prints and <c>summary.json</c> holds, for a plan, a run or a validation.</summary>
internal static class Summary
{
    public const int Format = 1;

    public static JsonObject Of(RunFindings findings, TimeSpan elapsed)
    {
        var record = findings.Record;
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["twin"] = record.Site.Name,
            ["currency"] = record.Site.Currency,
            ["status"] = record.Status,
            ["gap"] = Json.Round(record.Gap),
            ["seed"] = findings.Provenance.Seed,
        };
        if (findings.Provenance.Controller is { } controller)
            summary["controller"] = controller;
        if (findings.Verdict is not null)
            summary["verdict"] = findings.Verdict.Passes ? "pass" : "fail";
        summary["planned"] = Totals(record.Planned, record.Realised is null ? record.Sessions : null);
        if (record.Realised is { } realised)
            (summary["realised"], summary["fallbacks"]) = (Totals(realised, record.Sessions), record.Fallbacks);
        if (record.FuelCostError > 0)
            summary["fuel_cost_error"] = Json.Round(record.FuelCostError);
        if (record.Convergence is { } convergence)
        {
            (summary["converged"], summary["iterations"]) = (
                convergence.HasConverged,
                IterationFindings.SheetOf(convergence).ToJson()
            );
        }

        summary["violations"] = Json.Array(record.Violations, ToJson);
        if (findings.Verdict is not null)
            summary["tolerated"] = Json.Array(findings.Verdict.Tolerated, ToJson);
        if (findings.Verdict?.Spread is { } spread)
            summary["runs"] = ToJson(spread);
        if (findings.Explanation is { } explanation)
            summary["explanation"] = ToJson(explanation);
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
            ["objective"] = Json.Round(ledger.Objective),
            ["total_cost"] = Json.Round(ledger.TotalCost),
            ["profit"] = Json.Round(-ledger.TotalCost),
            ["costs"] = Lines(ledger.Costs),
            ["uncounted_costs"] = Lines(ledger.Uncounted),
            ["penalties"] = Lines(ledger.Penalties),
        };
        if (sessions is not null)
        {
            totals["ev_sessions"] = sessions.Count;
            totals["ev_turned_away"] = sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
            totals["ev_asked_kwh"] = Json.Round(sessions.Sum(outcome => outcome.AskedKwh));
        }

        totals["ev_delivered_kwh"] = Json.Round(ledger.EvDeliveredKwh);
        totals["ev_shortfall_kwh"] = Json.Round(ledger.EvShortfallKwh);
        totals["unserved_kwh"] = Json.Round(ledger.UnservedKwh);
        totals["peak_import_kw"] = Json.Round(ledger.PeakImportKw);
        totals["emissions_kg"] = Lines(ledger.EmissionsKg);
        totals["indicators"] = IndicatorTable.Of(ledger).ToJson();
        return totals;
    }

    private static JsonObject ToJson(Violation violation) =>
        new()
        {
            ["asset"] = violation.Asset,
            ["kind"] = violation.Kind,
            ["start"] = Text.Utc(violation.Start),
            ["end"] = Text.Utc(violation.End),
            ["worst"] = Json.Round(violation.Worst),
            ["unit"] = violation.Unit,
            ["cause"] = violation.Cause,
        };

    private static JsonObject ToJson(OutcomeDistribution spread) =>
        new()
        {
            ["count"] = spread.Runs,
            ["failed"] = spread.FailedRuns,
            ["total_cost"] = Json.Of(spread.TotalCost),
            ["violations"] = Json.Array(spread.Likelihoods, likelihood => new JsonObject
            {
                ["asset"] = likelihood.Largest.Asset,
                ["kind"] = likelihood.Largest.Kind,
                ["probability"] = Json.Round((double)likelihood.Runs / spread.Runs),
                ["probability_low"] = Json.Round(Sample.ShareInterval(likelihood.Runs, spread.Runs).Low),
                ["probability_high"] = Json.Round(Sample.ShareInterval(likelihood.Runs, spread.Runs).High),
                ["worst"] = Json.Round(likelihood.Largest.Worst),
                ["unit"] = likelihood.Largest.Unit,
                ["worst_seed"] = likelihood.LargestSeed,
            }),
        };

    private static JsonObject ToJson(ShapleyExplanation explanation) =>
        new()
        {
            ["replays"] = explanation.Replays,
            ["exact"] = explanation.IsExact,
            ["parts"] = Json.Array(explanation.Parts, part => new JsonObject
            {
                ["cause"] = part.Name,
                ["description"] = part.Description,
                ["total_cost"] = Json.Round(part.Cost),
                ["ev_shortfall_kwh"] = Json.Round(part.ShortfallKwh),
            }),
        };

    private static JsonObject Lines(IReadOnlyDictionary<string, double> lines) =>
        Json.Object(lines.Select(line => (line.Key, Json.Round(line.Value))));
}
