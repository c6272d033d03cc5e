using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Helpers that build and print JSON documents.</summary>
internal static class Json
{
    private const int Places = 8;

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>For files and standard output. Not for HTML: it leaves angle brackets as they are.</summary>
    public static string ToText(this JsonNode document) => document.ToJsonString(Readable) + "\n";

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    public static JsonObject Object(IEnumerable<(string Key, JsonNode? Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Key, member.Value)));

    public static JsonNode? Round(double? value) => value is { } number ? Figure.Round(number, Places) : null;

    public static double Seconds(TimeSpan span) => Math.Round(span.TotalSeconds, 3);

    public static JsonObject Of(Sample sample) =>
        new()
        {
            ["mean"] = Round(sample.Mean),
            ["ci95"] = Round(sample.HalfWidth),
            ["min"] = Round(sample.Percentile(0)),
            ["p5"] = Round(sample.Percentile(5)),
            ["p50"] = Round(sample.Percentile(50)),
            ["p95"] = Round(sample.Percentile(95)),
            ["max"] = Round(sample.Percentile(100)),
            ["cvar"] = Round(sample.ConditionalValueAtRisk),
        };
}
