using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The summary and the report of a search for a failure.</summary>
internal static class BreakFolder
{
    public const string BrokenTwinFile = "broken-twin.yaml";

    public static IEnumerable<string> OwnNames => [BrokenTwinFile, OutputFile.Report];

    public static JsonObject Summary(BreakFindings findings, Provenance provenance, TimeSpan elapsed)
    {
        var attempt = findings.Attempt;
        var summary = new JsonObject
        {
            ["format"] = Reporting.Summary.Format,
            ["twin"] = provenance.Site.Name,
            ["status"] = "completed",
            ["seed"] = provenance.Seed,
            ["controller"] = findings.Controller,
            ["verdict"] = attempt.IsBroken ? "fail" : "pass",
        };
        findings.Assessment.AddTo(summary);
        summary["possible_causes"] = findings.Result.StressorCount;
        summary["searched"] = findings.Result.SearchRuns;
        summary["shrinking"] = findings.Result.ShrinkRuns;
        summary["causes"] = Json.Array(attempt.Scenario.Describe(), cause => cause);
        summary["crash"] = attempt.Crash;
        summary["requirements"] = Json.Array(attempt.Values, outcome => new JsonObject
        {
            ["requirement"] = outcome.Requirement.Text,
            ["value"] = outcome.Value,
            ["met"] = outcome.Requirement.IsMetBy(outcome.Value),
        });
        summary["replay"] = findings.ReplayCommand;
        summary["timing"] = new JsonObject { ["total_s"] = Json.Seconds(elapsed) };
        return summary;
    }

    public static string Html(BreakFindings findings, Provenance provenance)
    {
        var timeline = new FailureTimeline(findings);
        var charts = findings.Postmortem is { } postmortem ? Charts(postmortem.Record, postmortem.Chief, timeline) : [];
        DisplayTable.Row[] replay = findings.ReplayCommand is { } command ? [new([command])] : [];
        DisplayTable[] tables =
        [
            findings.Requirements(),
            findings.CausesAsWritten(),
            new("Replay the failure", ["Command"], replay),
        ];
        var body = $"""
            {timeline.Html()}
            {Page.Div("beside", charts)}
            {ComparisonPage.Part("scenario", Page.Sections(tables.Where(table => table.Rows.Count > 0)))}
            """;
        var subtitle = $"break {findings.Controller} · {Page.Period(provenance.Site.Time)}";
        return ComparisonPage.Document(findings.Assessment, subtitle, body, provenance);
    }

    /// <summary>The supply against its limit, and what drew on it, over the timeline's window.</summary>
    private static IEnumerable<string> Charts(RunRecord record, Violation? chief, FailureTimeline timeline)
    {
        var site = record.Site;
        var trace = record.Outcome.Trace;
        double[] Shown(double[] values) => [.. values.Skip(timeline.Steps.First).Take(timeline.Steps.Count)];

        var loaded = BranchLoading.Of(record).OrderByDescending(branch => branch.Id == chief?.Asset).FirstOrDefault();
        if (loaded is not null && trace[loaded.Id].Find(Quantity.LimitA) is { } limitA)
        {
            var lines = Quantity.CurrentA.Select(
                (quantity, line) =>
                    (LineCurrents.NameOf(line), Shown(trace[loaded.Id].Find(quantity) ?? new double[site.Time.Count]))
            );
            yield return Plots.OverTime(
                $"Highest current at {loaded.Id} in each step",
                "A",
                timeline.Window,
                lines,
                Shown(limitA)
            );
        }
        else if (site.Grid is { } grid)
        {
            var limitKw = Shown(grid.ImportLimitKw.Means(site.Time));
            (string, double[])[] import = [("import", Shown(trace.PowerKw(grid.Id)))];
            yield return Plots.OverTime("Mean import in each step", "kW", timeline.Window, import, limitKw);
        }

        const int MaxAssets = 6;
        var powers = site
            .Assets.Where(asset => asset is not (Grid or Panel))
            .Select(asset => (asset.Id, Kw: Shown(trace.PowerKw(asset.Id))))
            .OrderByDescending(asset => asset.Kw.Max(Math.Abs))
            .Take(MaxAssets);
        yield return Plots.OverTime("Power of the largest assets", "kW", timeline.Window, powers);
    }
}
