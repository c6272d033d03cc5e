using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A campaign's summary and CSV files. Decision times vary from run to run, so they are kept apart from the figures that never do.</summary>
internal static class StressFolder
{
    private static readonly string[] Figures =
    [
        .. Metric.All.Select(metric => metric.Name).Where(name => name != Metric.DecisionTime),
    ];

    private static readonly (string Name, Action<StressFindings, TextWriter> Write)[] OwnFiles =
    [
        ("results.csv", (findings, writer) => Results(findings, writer, Figures)),
        ("runs.csv", Runs),
        ("timing.csv", (findings, writer) => Results(findings, writer, [Metric.DecisionTime])),
        (OutputFile.Report, (findings, writer) => writer.Write(StressReport.Html(findings))),
    ];

    public static IEnumerable<string> OwnNames => OwnFiles.Select(file => file.Name);

    public static IEnumerable<OutputFile> Files(StressFindings findings, JsonObject summary) =>
        [
            .. OwnFiles.Select(file => new OutputFile(file.Name, writer => file.Write(findings, writer))),
            .. OutputFile.Closing(findings.Provenance, summary),
        ];

    public static JsonObject Summary(StressFindings findings, TimeSpan elapsed)
    {
        var standings = findings.Standings;
        JsonObject Row(ControllerResult row, params (string Key, JsonNode? Value)[] more) =>
            Json.Object([
                ("controller", row.Controller),
                ("sweep", Json.Array(findings.SetsOf(row), set => set)),
                .. more,
            ]);

        return new()
        {
            ["format"] = Reporting.Summary.Format,
            ["twin"] = findings.Site.Name,
            ["currency"] = findings.Site.Currency,
            ["status"] = standings.Failures.Count == 0 ? "completed" : "runs_failed",
            ["seed"] = standings.Campaign.FirstSeed,
            ["runs"] = standings.Campaign.Runs,
            ["verdict"] =
                standings.Checks.Count == 0 ? null
                : findings.Passes ? "pass"
                : "fail",
            ["results"] = Json.Array(standings.Rows, row =>
                Row(
                    row,
                    ("finished", row.Finished.Count),
                    ("failed", row.FailedRuns),
                    (
                        "metrics",
                        Json.Object(
                            Figures.Select(name =>
                                (name, row.Sample(name) is { } sample ? (JsonNode)Json.Of(sample) : null)
                            )
                        )
                    ),
                    ("worst_seed", standings.WorstSeed(row)),
                    ("replay", findings.Replay(row))
                )
            ),
            ["differences"] = Json.Array(standings.Pairs(), pair =>
                Row(
                    pair.Row,
                    ("against", Row(pair.Baseline)),
                    (
                        "metrics",
                        Json.Object(
                            Figures.Select(name => (name, (JsonNode?)Difference(pair.Row.Minus(pair.Baseline, name))))
                        )
                    )
                )
            ),
            ["requirements"] = Json.Array(standings.Checks, check =>
                Row(
                    check.Standing,
                    ("requirement", check.Requirement.Text),
                    ("value", Json.Round(check.Value)),
                    ("met", check.IsMet)
                )
            ),
            ["failures"] = Json.Array(standings.Failures, trial =>
                Row(new(trial.Variant, trial.Controller, [], 1), ("seed", trial.Seed), ("error", trial.Error))
            ),
            ["timing"] = new JsonObject
            {
                ["total_s"] = Math.Round(elapsed.TotalSeconds, 3),
                [Metric.DecisionTime] = Json.Array(standings.Rows, row =>
                    Json.Round(row.Sample(Metric.DecisionTime)?.Mean)
                ),
            },
        };
    }

    private static JsonObject? Difference(Sample? sample) =>
        sample is null
            ? null
            : new JsonObject
            {
                ["mean"] = Json.Round(sample.Mean),
                ["ci95"] = Json.Round(sample.HalfWidth),
                ["within_noise"] = sample.IsWithinNoise,
            };

    private static void Results(StressFindings findings, TextWriter writer, string[] metrics)
    {
        string[] statistics = ["mean", "ci95", "p5", "p95"];
        var csv = new CsvFile(writer).Header([
            "controller",
            "sweep",
            "finished",
            "failed",
            .. metrics.SelectMany(metric => statistics.Select(statistic => $"{metric}_{statistic}")),
            "replay",
        ]);
        foreach (var row in findings.Standings.Rows)
        {
            csv.Text(row.Controller)
                .Text(string.Join(' ', findings.SetsOf(row)))
                .Number(row.Finished.Count)
                .Number(row.FailedRuns);
            foreach (var sample in metrics.Select(row.Sample))
            {
                csv.Number(sample?.Mean)
                    .Number(sample?.HalfWidth)
                    .Number(sample?.Percentile(5))
                    .Number(sample?.Percentile(95));
            }

            csv.Text(findings.Replay(row) ?? "").EndRow();
        }
    }

    private static void Runs(StressFindings findings, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["controller", "sweep", "seed", .. Figures]);
        foreach (
            var (row, trial) in findings.Standings.Rows.SelectMany(row => row.Finished.Select(trial => (row, trial)))
        )
        {
            csv.Text(row.Controller).Text(string.Join(' ', findings.SetsOf(row))).Number(trial.Seed);
            foreach (var metric in Figures)
                csv.Number(trial.Metrics?.TryGetValue(metric, out var value) == true ? value : null);
            csv.EndRow();
        }
    }
}
