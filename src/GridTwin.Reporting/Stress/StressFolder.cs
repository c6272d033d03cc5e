using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The files that a campaign writes.</summary>
internal static class StressFolder
{
    private const string ResultsFile = "results.csv";
    private const string RunsFile = "runs.csv";
    private const string TimingFile = "timing.csv";

    private static readonly string[] Statistics = ["mean", "ci95", "p5", "p95"];

    /// <summary>All metrics but the decision time, which depends on the machine and so is kept apart.</summary>
    public static IReadOnlyList<string> RepeatableMetrics { get; } =
    [.. Metric.All.Select(metric => metric.Name).Where(name => name != Metric.DecisionTime)];

    public static IEnumerable<string> OwnNames => [ResultsFile, RunsFile, TimingFile, OutputFile.Report];

    public static IEnumerable<OutputFile> Files(StressFindings findings, JsonObject summary) =>
        [
            new OutputFile(ResultsFile, writer => WriteStatistics(findings, RepeatableMetrics, writer)),
            new OutputFile(RunsFile, writer => WriteRuns(findings, writer)),
            new OutputFile(TimingFile, writer => WriteStatistics(findings, [Metric.DecisionTime], writer)),
            new OutputFile(OutputFile.Report, writer => writer.Write(StressReport.Html(findings))),
            .. OutputFile.Closing(findings.Provenance, summary),
        ];

    public static JsonObject Summary(StressFindings findings, TimeSpan elapsed) =>
        new StressSummary(findings).ToJson(elapsed);

    /// <summary>Copies a campaign's results to another folder. Returns whether there were any.</summary>
    public static bool CopyResults(string folder, string destination)
    {
        var names = OwnNames
            .Concat(OutputFile.ClosingNames)
            .Where(name => File.Exists(Path.Combine(folder, name)))
            .ToList();
        foreach (var name in names)
        {
            DiskErrors.GuardWrite(destination, () =>
            {
                Directory.CreateDirectory(destination);
                File.Copy(Path.Combine(folder, name), Path.Combine(destination, name));
            });
        }

        return names.Count > 0;
    }

    private static void WriteStatistics(StressFindings findings, IReadOnlyList<string> metrics, TextWriter writer)
    {
        // Scripts may read columns by position, so the command keeps its place among the metrics.
        var before = metrics.TakeWhile(metric => metric != Metric.CostWithOwed).ToList();
        var after = metrics.Skip(before.Count).ToList();
        string[] identity = ["controller", "sweep", "finished", "failed"];
        var csv = new CsvFile(writer).Header([.. identity, .. ColumnsOf(before), "replay", .. ColumnsOf(after)]);
        foreach (var row in findings.Results.Rows)
        {
            csv.Text(row.Controller).Text(string.Join(' ', findings.SweepOf(row)));
            csv.Number(row.Finished.Count).Number(row.FailedRuns);
            WriteSamples(csv, before.Select(row.Sample));
            csv.Text(findings.ReplayCommandLine(row) ?? "");
            WriteSamples(csv, after.Select(row.Sample));
            csv.EndRow();
        }
    }

    private static IEnumerable<string> ColumnsOf(IEnumerable<string> metrics) =>
        metrics.SelectMany(metric => Statistics.Select(statistic => $"{metric}_{statistic}"));

    private static void WriteSamples(CsvFile csv, IEnumerable<Sample?> samples)
    {
        foreach (var sample in samples)
        {
            csv.Number(sample?.Mean).Number(sample?.HalfWidth);
            csv.Number(sample?.Percentile(5)).Number(sample?.Percentile(95));
        }
    }

    private static void WriteRuns(StressFindings findings, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["controller", "sweep", "seed", .. RepeatableMetrics]);
        foreach (var row in findings.Results.Rows)
        {
            var sweep = string.Join(' ', findings.SweepOf(row));
            foreach (var run in row.Finished)
            {
                csv.Text(row.Controller).Text(sweep).Number(run.Seed);
                foreach (var metric in RepeatableMetrics)
                    csv.Number(ValueOf(run, metric));
                csv.EndRow();
            }
        }
    }

    private static double? ValueOf(CampaignRun run, string metric) =>
        run.Metrics is not null && run.Metrics.TryGetValue(metric, out var value) ? value : null;
}
