using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>A file to be written, by name.</summary>
internal sealed record OutputFile(string Name, Action<TextWriter> Write)
{
    public const string Report = "report.html";

    public static IReadOnlyList<string> ClosingNames { get; } =
    [Provenance.ResolvedTwinFile, "manifest.json", "summary.json"];

    public static OutputFile Of(string name, string text) => new(name, writer => writer.Write(text));

    /// <summary>The files that end every folder. The summary is last, so a folder that has one is complete.</summary>
    public static OutputFile[] Closing(Provenance provenance, JsonObject summary) =>
        [.. ClosingNames.Zip([provenance.ResolvedYaml, provenance.ToJson().ToText(), summary.ToText()], Of)];
}

internal static class RunFolder
{
    private static readonly (string Name, Action<RunFindings, TextWriter> Write)[] OwnFiles =
    [
        ("schedule.csv", (findings, writer) => RunTables.Schedule(findings.Record, writer)),
        ("timeseries.csv", (findings, writer) => RunTables.Timeseries(findings.Record, writer)),
        ("sessions.csv", (findings, writer) => RunTables.Sessions(findings.Record, writer)),
        ("events.csv", (findings, writer) => RunTables.Events(findings.Record, writer)),
        (OutputFile.Report, (findings, writer) => writer.Write(RunReport.Html(findings))),
    ];

    public static IEnumerable<string> OwnNames => OwnFiles.Select(file => file.Name);

    public static IEnumerable<OutputFile> Files(RunFindings findings, JsonObject summary) =>
        [
            .. OwnFiles.Select(file => new OutputFile(file.Name, writer => file.Write(findings, writer))),
            .. OutputFile.Closing(findings.Provenance, summary),
        ];
}
