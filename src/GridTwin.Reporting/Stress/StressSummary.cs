using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What <c>--json</c> prints and <c>summary.json</c> holds for a campaign.</summary>
internal sealed class StressSummary(StressFindings findings)
{
    private readonly CampaignResults _results = findings.Results;

    public JsonObject ToJson(TimeSpan elapsed)
    {
        var verdict = findings.Passes ? "pass" : "fail";
        var summary = new JsonObject
        {
            ["format"] = Summary.Format,
            ["twin"] = findings.Site.Name,
            ["currency"] = findings.Site.Currency,
            ["status"] = _results.Failures.Count == 0 ? "completed" : "runs_failed",
            ["seed"] = _results.Campaign.FirstSeed,
            ["runs"] = _results.Campaign.Runs,
            ["verdict"] = findings.HasRequirements ? verdict : null,
        };
        StressAssessment.Of(findings).AddTo(summary);
        summary["ranking"] = findings.Ranking.ToJson();
        summary["results"] = Json.Array(_results.Rows, Result);
        summary["differences"] = Json.Array(_results.Pairs(), pair => Comparison(pair.Row, pair.Baseline));
        summary["requirements"] = Json.Array(_results.Checks, Check);
        summary["failures"] = Json.Array(_results.Failures, Failure);
        summary["warnings"] = Json.Array(findings.Warnings, warning => warning);
        summary["timing"] = new JsonObject
        {
            ["total_s"] = Json.Seconds(elapsed),
            [Metric.DecisionTime] = Json.Array(_results.Rows, MeanDecisionTime),
        };
        return summary;
    }

    private static JsonNode? MeanDecisionTime(ControllerResult row) =>
        Json.Round(row.Sample(Metric.DecisionTime)?.Mean);

    /// <summary>A member for each metric, which is null where the metric has no sample.</summary>
    private static JsonObject ByMetric(Func<string, Sample?> sampleOf, Func<Sample, JsonObject> toJson)
    {
        var metrics = new JsonObject();
        foreach (var metric in StressFolder.RepeatableMetrics)
            metrics[metric] = sampleOf(metric) is { } sample ? toJson(sample) : null;
        return metrics;
    }

    private static JsonObject Difference(Sample difference) =>
        new()
        {
            ["mean"] = Json.Round(difference.Mean),
            ["ci95"] = Json.Round(difference.HalfWidth),
            ["within_noise"] = difference.IsWithinNoise,
        };

    /// <summary>The members that say which row an object is about.</summary>
    private JsonObject Identify(int variant, string controller) =>
        new()
        {
            ["controller"] = controller,
            ["sweep"] = Json.Array(_results.Campaign.Variants[variant].Sets, setting => setting),
        };

    private JsonObject Result(ControllerResult row)
    {
        var json = Identify(row.Variant, row.Controller);
        json["finished"] = row.Finished.Count;
        json["failed"] = row.FailedRuns;
        json["metrics"] = ByMetric(row.Sample, Json.Of);
        json["worst_seed"] = _results.WorstSeed(row);
        json["replay"] = findings.ReplayCommandLine(row);
        return json;
    }

    private JsonObject Comparison(ControllerResult row, ControllerResult baseline)
    {
        var json = Identify(row.Variant, row.Controller);
        json["against"] = Identify(baseline.Variant, baseline.Controller);
        json["metrics"] = ByMetric(metric => row.Minus(baseline, metric), Difference);
        return json;
    }

    private JsonObject Check(RequirementCheck check)
    {
        var json = Identify(check.Result.Variant, check.Result.Controller);
        json["requirement"] = check.Requirement.Text;
        json["value"] = Json.Round(check.Value);
        json["met"] = check.IsMet;
        return json;
    }

    private JsonObject Failure(CampaignRun run)
    {
        var json = Identify(run.Variant, run.Controller);
        json["seed"] = run.Seed;
        json["error"] = run.Error;
        return json;
    }
}
