using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

internal static class Json
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>For files and standard output. Not for HTML: it leaves angle brackets as they are.</summary>
    public static string ToText(this JsonNode document) => document.ToJsonString(Readable) + "\n";
}
