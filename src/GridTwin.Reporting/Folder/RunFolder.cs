using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>A file to be written, by name.</summary>
internal sealed record Output(string Name, Action<TextWriter> Write)
{
    public const string Report = "report.html";

    public static IReadOnlyList<string> ClosingNames { get; } =
    [Provenance.ResolvedTwinFile, "manifest.json", "summary.json"];

    public static Output Of(string name, string text) => new(name, writer => writer.Write(text));

    /// <summary>The files that end every folder. The summary is last, so a folder that has one is complete.</summary>
    public static Output[] Closing(Provenance provenance, JsonObject summary) =>
        [.. ClosingNames.Zip([provenance.ResolvedYaml, provenance.ToJson().ToText(), summary.ToText()], Of)];
}

internal static class RunFolder
{
    private static readonly (string Name, Action<Findings, TextWriter> Write)[] OwnFiles =
    [
        ("schedule.csv", (findings, writer) => RunTables.Schedule(findings.Record, writer)),
        ("timeseries.csv", (findings, writer) => RunTables.Timeseries(findings.Record, writer)),
        ("sessions.csv", (findings, writer) => RunTables.Sessions(findings.Record, writer)),
        ("events.csv", (findings, writer) => RunTables.Events(findings.Record, writer)),
        (Output.Report, (findings, writer) => writer.Write(Report.Html(findings))),
    ];

    public static IEnumerable<string> OwnNames => OwnFiles.Select(file => file.Name);

    public static IEnumerable<Output> Files(Findings findings, JsonObject summary) =>
        [
            .. OwnFiles.Select(file => new Output(file.Name, writer => file.Write(findings, writer))),
            .. Output.Closing(findings.Provenance, summary),
        ];
}
