using System.Text.Json.Nodes;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A study's summary, its CSV files and its report.</summary>
internal static class StudyFolder
{
    public static IEnumerable<string> OwnNames => ["schedule.csv", "schedule-1.csv", OutputFile.Report];

    public static JsonObject Summary(string study, StudyFindings findings, Provenance provenance, TimeSpan elapsed) =>
        Json.Object([
            ("format", Reporting.Summary.Format),
            ("twin", provenance.Site.Name),
            ("currency", provenance.Site.Currency),
            ("study", study),
            ("status", findings.HitTimeLimit ? "time_limit" : "optimal"),
            ("gap", Json.Round(findings.Gap)),
            ("seed", provenance.Seed),
            ("controller", findings.Controller),
            (
                "schedules",
                Json.Object(
                    findings.Candidates.Select(
                        (candidate, index) => (candidate.Name, (JsonNode?)findings.ScheduleFileOf(index))
                    )
                )
            ),
            .. findings.Figures,
            .. findings.AllSheets.Select(sheet => (sheet.Key, (JsonNode?)sheet.ToJson())),
            (
                "caution",
                findings.Caution is not { } caution
                    ? null
                    : new JsonObject
                    {
                        ["finding"] = caution.Finding,
                        ["mean"] = Json.Round(caution.Difference.Mean),
                        ["ci95"] = Json.Round(caution.Difference.HalfWidth),
                        ["cvar"] = Json.Round(caution.TailDifference),
                    }
            ),
            ("warnings", Json.Array(findings.Warnings, warning => warning)),
            (
                "timing",
                new JsonObject
                {
                    ["total_s"] = Math.Round(elapsed.TotalSeconds, 3),
                    ["solve_s"] = Math.Round(findings.Solves.Sum(solve => solve.Elapsed.TotalSeconds), 3),
                    ["plans"] = findings.Solves.Count,
                }
            ),
        ]);

    public static IEnumerable<OutputFile> Files(
        string study,
        StudyFindings findings,
        Provenance provenance,
        JsonObject summary
    ) =>
        [
            .. findings.AllSheets.Select(sheet => new OutputFile($"{sheet.Key}.csv", sheet.WriteCsv)),
            .. findings.Candidates.Select(
                (candidate, index) =>
                    new OutputFile(findings.ScheduleFileOf(index), writer =>
                        RunTables.Schedule(RunRecord.Of(candidate.Plan), writer)
                    )
            ),
            OutputFile.Of(OutputFile.Report, Html(study, findings, provenance)),
            .. OutputFile.Closing(provenance, summary),
        ];

    private static string Html(string study, StudyFindings findings, Provenance provenance)
    {
        var sections = findings
            .AllSheets.Where(sheet => sheet.Listing.Headings.Count > 0)
            .Select(sheet => Page.Section(sheet.Listing))
            .ToList();
        var strips =
            findings.Played.Count == 0
                ? ""
                : StripPlot.Card(
                    "Objective in each reality",
                    [.. findings.Played.Select(row => (row.Controller, row.Sample(Metric.Objective)))]
                );
        var body = $"""
            {Page.Banner(findings.VerdictLine, findings.Caution?.Finding != RobustPlanComparison.Costs)}{string.Concat(
                findings.Cautions.Select(caution => Page.Banner(caution, isGood: false))
            )}
            {sections[0]}
            <div class="cards plots">{string.Concat(findings.ChartsHtml)}</div>
            {string.Concat(sections.Skip(1))}
            <div class="cards wide plots">{strips}</div>
            """;
        return Page.Document(
            provenance.Site.Name,
            $"study {study} · {Page.Period(provenance.Site.Time)} · seed {provenance.Seed} · money in {(provenance.Site.Currency.Length > 0 ? provenance.Site.Currency : "the twin's unit")}",
            body,
            provenance
        );
    }
}
