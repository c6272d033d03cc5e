using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>The three kinds of frame in OCPP's JSON protocol, which both versions share.</summary>
internal static class Frames
{
    public const int Call = 2;
    public const int Result = 3;
    public const int Error = 4;
    public const int MaxIdLength = 36;

    private const int MaxDescriptionLength = 255;

    public static JsonSerializerOptions Options { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string CallOf(string id, string action, JsonObject payload) =>
        Join(Call, id, action, Pruned(payload));

    public static string ResultOf(string id, JsonObject payload) => Join(Result, id, Pruned(payload));

    public static string ErrorOf(string id, string code, string description)
    {
        var shortened = description[..Math.Min(description.Length, MaxDescriptionLength)];
        return Join(Error, id, code, shortened, new JsonObject());
    }

    /// <summary>Null if the text is not JSON, or holds a string that is not Unicode.</summary>
    public static JsonElement? Parse(string text)
    {
        try
        {
            var reader = new Utf8JsonReader(System.Text.Encoding.UTF8.GetBytes(text));
            while (reader.Read())
            {
                if (reader.ValueIsEscaped)
                    reader.GetString();
            }

            return JsonElement.Parse(text);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>A time as OCPP wants it: in UTC, with its zone, and with at most three decimals.</summary>
    public static string Stamp(Instant time) =>
        time.ToDateTimeUtc().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static JsonArray ArrayOf<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static string Join(params object[] parts) => JsonSerializer.Serialize(parts, Options);

    /// <summary>OCPP has no null, so a field without a value is left out.</summary>
    private static JsonNode Pruned(JsonNode node)
    {
        if (node is JsonObject members)
        {
            foreach (var name in members.Where(member => member.Value is null).Select(member => member.Key).ToList())
                members.Remove(name);
        }

        var children = (node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [];
        foreach (var child in children.OfType<JsonNode>())
            Pruned(child);
        return node;
    }
}
