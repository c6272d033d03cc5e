using System.Text.Json.Nodes;
using GridTwin.Planning;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What <c>--json</c> prints and <c>summary.json</c> holds for a plan, a run or a validation.</summary>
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
        if (record.Failure is { } failure)
            summary["error"] = failure;
        if (findings.Provenance.Controller is { } controller)
            summary["controller"] = controller;
        if (findings.Verdict is not null)
            summary["verdict"] = findings.Verdict.Passes ? "pass" : "fail";
        RunAssessment.Of(findings)?.AddTo(summary);
        AddOutcome(summary, record);
        if (findings.Baseline is { } baseline)
            AddBaseline(summary, record, baseline);
        new EndOfLifeFindings(record).AddTo(summary);
        BackendFindings.Of(record)?.AddTo(summary);
        AddFindings(summary, findings);
        summary["timing"] = Timing(elapsed, record.Solves);
        return summary;
    }

    public static JsonObject Timing(TimeSpan elapsed, IReadOnlyList<SolveResult> solves) =>
        new()
        {
            ["total_s"] = Json.Seconds(elapsed),
            ["solve_s"] = Math.Round(solves.Sum(solve => solve.Elapsed.TotalSeconds), 3),
            ["plans"] = solves.Count,
        };

    private static void AddOutcome(JsonObject summary, RunRecord record)
    {
        if (record.Realised is { } realised)
        {
            summary["planned"] = PlannedTotals(record.Planned, sessions: null);
            summary["realised"] = Totals(realised, record.Sessions);
            summary["fallbacks"] = record.Fallbacks;
        }
        else
        {
            summary["planned"] = PlannedTotals(record.Planned, record.Sessions);
        }

        VoltageFindings.Of(record)?.AddTo(summary);
        if (record.FuelCostError > 0)
            summary["fuel_cost_error"] = Json.Round(record.FuelCostError);
        if (record.Convergence is { } convergence)
        {
            summary["converged"] = convergence.HasConverged;
            summary["iterations"] = IterationFindings.IterationsTable(convergence).ToJson();
        }

        new ProtectionFindings(record).AddTo(summary);
        new TransformerFindings(record).AddTo(summary);
    }

    private static void AddBaseline(JsonObject summary, RunRecord record, Baseline baseline)
    {
        var ofBaseline = new JsonObject();
        AddOutcome(ofBaseline, baseline.Record);
        summary["baseline"] = ofBaseline["realised"]?.DeepClone();

        var comparison = new CostComparison(record, baseline.Record);
        summary["saving"] = new JsonObject
        {
            ["against"] = baseline.Controller,
            ["cost"] = Json.Round(comparison.Saving),
            ["per_kwh"] = Json.Round(comparison.SavingPerKwh),
            ["extra_ev_delivered_kwh"] = Json.Round(comparison.ExtraDeliveredKwh),
        };
    }

    private static void AddFindings(JsonObject summary, RunFindings findings)
    {
        summary["violations"] = Json.Array(findings.Record.Violations, ToJson);
        if (findings.Verdict is not null)
            summary["tolerated"] = Json.Array(findings.Verdict.Tolerated, ToJson);
        if (findings.Verdict?.Outcomes is { } outcomes)
            summary["runs"] = ToJson(outcomes);
        if (findings.Explanation is { } explanation)
            summary["explanation"] = ToJson(explanation);
    }

    private static JsonObject PlannedTotals(Ledger ledger, IReadOnlyList<SessionOutcome>? sessions)
    {
        var totals = Totals(ledger, sessions);
        var replannedKwh = ledger.ReplannedKwh;
        totals["replanned_kwh"] = Json.Round(replannedKwh.Values.Sum());
        totals["replanned_kwh_by_asset"] = Lines(replannedKwh);
        return totals;
    }

    private static JsonObject Totals(Ledger ledger, IReadOnlyList<SessionOutcome>? sessions)
    {
        var totals = new JsonObject
        {
            ["objective"] = Json.Round(ledger.Objective),
            ["total_cost"] = Json.Round(ledger.TotalCost),
            ["cost_with_owed"] = Json.Round(ledger.CostWithOwed),
            ["profit"] = Json.Round(-ledger.TotalCost),
            ["costs"] = Lines(ledger.Costs),
            ["uncounted_costs"] = Lines(ledger.Uncounted),
            ["penalties"] = Lines(ledger.Penalties),
        };
        if (sessions is not null)
        {
            totals["ev_sessions"] = sessions.Count;
            totals["ev_turned_away"] = sessions.Count(outcome => outcome.End == SessionEnd.TurnedAway);
            totals["ev_asked_kwh"] = Json.Round(sessions.Sum(outcome => outcome.RequestedKwh));
        }

        totals["ev_delivered_kwh"] = Json.Round(ledger.EvDeliveredKwh);
        totals["ev_shortfall_kwh"] = Json.Round(ledger.EvShortfallKwh);
        totals["ev_owed_kwh"] = Json.Round(ledger.EvOwedKwh);
        totals["unserved_kwh"] = Json.Round(ledger.UnservedKwh);
        totals["peak_import_kw"] = Json.Round(ledger.PeakImportKw);
        if (ledger.PeakCurrentsA.Count > 0)
            totals["peak_current_a"] = PeakCurrents(ledger);
        if (ledger.PeakLoadingPercent is { } percent)
            totals["peak_loading_percent"] = Json.Round(percent);
        if (ledger.LineLossKwh is { } lineLossKwh)
            totals["line_loss_kwh"] = Json.Round(lineLossKwh);
        totals["emissions_kg"] = Lines(ledger.EmissionsKg);
        totals["indicators"] = IndicatorTable.Of(ledger).ToJson();
        return totals;
    }

    private static JsonObject PeakCurrents(Ledger ledger)
    {
        var peaks = new JsonObject();
        foreach (var (id, peaksA) in ledger.PeakCurrentsA)
            peaks[id] = Json.Array(peaksA, currentA => Json.Round(currentA));
        return peaks;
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

    private static JsonObject ToJson(OutcomeDistribution outcomes) =>
        new()
        {
            ["count"] = outcomes.Runs,
            ["failed"] = outcomes.FailedRuns,
            ["total_cost"] = Json.Of(outcomes.TotalCost),
            ["violations"] = Json.Array(outcomes.ViolationProbabilities, violation => ToJson(violation, outcomes.Runs)),
        };

    private static JsonObject ToJson(ViolationProbability violation, int runs)
    {
        var (low, high) = Sample.WilsonInterval(violation.Runs, runs);
        return new JsonObject
        {
            ["asset"] = violation.Largest.Asset,
            ["kind"] = violation.Largest.Kind,
            ["probability"] = Json.Round((double)violation.Runs / runs),
            ["probability_low"] = Json.Round(low),
            ["probability_high"] = Json.Round(high),
            ["worst"] = Json.Round(violation.Largest.Worst),
            ["unit"] = violation.Largest.Unit,
            ["worst_seed"] = violation.LargestSeed,
        };
    }

    private static JsonObject ToJson(ShapleyExplanation explanation) =>
        new()
        {
            ["replays"] = explanation.Replays,
            ["exact"] = explanation.IsExact,
            ["parts"] = Json.Array(explanation.Parts, ToJson),
        };

    private static JsonObject ToJson(CausePart part) =>
        new()
        {
            ["cause"] = part.Name,
            ["description"] = part.Description,
            ["total_cost"] = Json.Round(part.Cost),
            ["ev_shortfall_kwh"] = Json.Round(part.ShortfallKwh),
        };

    private static JsonObject Lines(IReadOnlyDictionary<string, double> lines) =>
        Json.Object(lines.Select(line => (line.Key, Json.Round(line.Value))));
}
