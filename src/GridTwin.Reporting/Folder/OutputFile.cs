using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>A file that is yet to be written: its name, and what writes its text.</summary>
internal sealed record OutputFile(string Name, Action<TextWriter> Write)
{
    public const string Report = "report.html";
    public const string ManifestName = "manifest.json";
    public const string SummaryName = "summary.json";

    public static IReadOnlyList<string> ClosingNames { get; } =
    [Provenance.ResolvedTwinFile, ManifestName, SummaryName];

    public static OutputFile Of(string name, string text) => new(name, writer => writer.Write(text));

    /// <summary>The files that end every folder. The summary is last, so a folder that has one is complete.</summary>
    public static OutputFile[] Closing(Provenance provenance, JsonObject summary) =>
        [
            Of(Provenance.ResolvedTwinFile, provenance.ResolvedYaml),
            Of(ManifestName, provenance.ToJson().ToText()),
            Of(SummaryName, summary.ToText()),
        ];
}
