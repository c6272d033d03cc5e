using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

internal static class RunFolder
{
    public const string ReportFile = "report.html";

    // The summary is last, so a folder that has one is complete.
    private static readonly (string Name, Action<RunRecord, Provenance, JsonObject, TextWriter> Write)[] Files =
    [
        ("schedule.csv", (record, _, _, writer) => RunTables.Schedule(record, writer)),
        ("timeseries.csv", (record, _, _, writer) => RunTables.Timeseries(record, writer)),
        ("sessions.csv", (record, _, _, writer) => RunTables.Sessions(record, writer)),
        ("events.csv", (record, _, _, writer) => RunTables.Events(record, writer)),
        (ReportFile, (record, provenance, _, writer) => writer.Write(Report.Html(record, provenance))),
        (Provenance.ResolvedTwinFile, (_, provenance, _, writer) => writer.Write(provenance.ResolvedYaml)),
        ("manifest.json", (_, provenance, _, writer) => writer.Write(provenance.ToJson().ToText())),
        ("summary.json", (_, _, summary, writer) => writer.Write(summary.ToText())),
    ];

    /// <summary>The first file in the folder that writing a run would replace.</summary>
    public static string? Clash(string folder) => Files.Select(file => file.Name).LastOrDefault(name => Path.Exists(Path.Combine(folder, name)));

    public static void Write(string folder, RunRecord record, Provenance provenance, JsonObject summary, CancellationToken cancellation) =>
        SafeFiles.Write(folder, Files.Select(file => (file.Name, (Action<TextWriter>)(writer => file.Write(record, provenance, summary, writer)))), cancellation);
}
