using System.Text.Json.Nodes;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A study's summary, its CSV files and its report.</summary>
internal static class StudyFolder
{
    /// <summary>The part of the page that has the method's own table and charts.</summary>
    public const string MethodId = "method";

    public static IEnumerable<string> OwnNames => [RunFolder.ScheduleFile, "schedule-1.csv", OutputFile.Report];

    public static JsonObject Summary(string study, StudyAssessment assessed, Provenance provenance, TimeSpan elapsed)
    {
        var findings = assessed.Findings;
        var summary = new JsonObject
        {
            ["format"] = Reporting.Summary.Format,
            ["twin"] = provenance.Site.Name,
            ["currency"] = provenance.Site.Currency,
            ["study"] = study,
            ["status"] = findings.Status,
            ["gap"] = Json.Round(findings.Gap),
            ["seed"] = provenance.Seed,
            ["controller"] = findings.Controller,
            ["schedules"] = ScheduleNames(findings),
        };
        assessed.Assessment.AddTo(summary);
        if (findings.TestedUnder is { } controller)
            summary["tested_under"] = controller;
        foreach (var (key, value) in findings.Figures)
            summary.Add(key, value);
        foreach (var table in assessed.Tables)
            summary.Add(table.Key, table.ToJson());
        summary["caution"] = findings.Comparison is { } comparison ? ToJson(comparison) : null;
        summary["warnings"] = Json.Array(findings.AllWarnings, warning => warning);
        var timing = Reporting.Summary.Timing(elapsed, findings.Solves);
        foreach (var (key, seconds) in findings.Timings)
            timing.Add(key, seconds);
        summary["timing"] = timing;
        return summary;
    }

    public static IEnumerable<OutputFile> Files(
        string study,
        StudyAssessment assessed,
        Provenance provenance,
        JsonObject summary
    ) =>
        [
            .. assessed.Tables.Select(table => table.ToCsvFile()),
            .. assessed.Findings.Candidates.Select(
                (candidate, index) => Schedule(assessed.Findings.ScheduleFileOf(index), candidate)
            ),
            OutputFile.Of(OutputFile.Report, Html(study, assessed, provenance)),
            .. OutputFile.Closing(provenance, summary),
        ];

    private static OutputFile Schedule(string fileName, Candidate candidate) =>
        new(fileName, writer => RunTables.Schedule(RunRecord.Of(candidate.Plan), writer));

    private static JsonObject ScheduleNames(StudyFindings findings)
    {
        var names = new JsonObject();
        foreach (var (index, candidate) in findings.Candidates.Index())
            names.Add(candidate.Name, findings.ScheduleFileOf(index));
        return names;
    }

    private static JsonObject ToJson(RobustPlanComparison comparison) =>
        new()
        {
            ["finding"] = comparison.Finding,
            ["mean"] = Json.Round(comparison.Difference.Mean),
            ["ci95"] = Json.Round(comparison.Difference.HalfWidth),
            ["cvar"] = Json.Round(comparison.TailDifference),
        };

    private static string Html(string study, StudyAssessment assessed, Provenance provenance)
    {
        var findings = assessed.Findings;
        var tables = findings
            .AllTables.Select(table => table.Display)
            .Where(table => table.Headings.Count > 0)
            .ToList();
        var body = $"""
            {ComparisonPage.Ranking(assessed.Words, assessed.Ranking.Display)}
            {ComparisonPage.Part(MethodId, Page.Section(tables[0]), Page.Div("cards plots", findings.ChartsHtml))}
            {Page.Sections(tables.Skip(1))}
            {Page.Div("cards wide plots", ObjectiveStrips(findings))}
            """;

        var site = provenance.Site;
        var currency = site.Currency.Length > 0 ? site.Currency : "the twin's unit";
        var subtitle = $"study {study} · {Page.Period(site.Time)} · seed {provenance.Seed} · money in {currency}";
        return ComparisonPage.Document(assessed.Assessment, subtitle, body, provenance);
    }

    private static string ObjectiveStrips(StudyFindings findings)
    {
        if (findings.OutOfSample.Count == 0)
            return "";

        var samples = findings.OutOfSample.Select(result => (result.Controller, result.Sample(Metric.Objective)));
        return StripPlot.Card("Objective in each Monte Carlo run", [.. samples]);
    }
}
