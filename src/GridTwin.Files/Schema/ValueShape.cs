using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>The shape that a reader expects a value of the twin to have. The schema is built from these.</summary>
internal abstract record ValueShape
{
    /// <summary>A single value. Its schema is made anew each time, as a JSON node can have only one parent.</summary>
    public sealed record Scalar(Func<JsonObject> Schema) : ValueShape
    {
        public static Scalar AnyText { get; } =
            new(() => new JsonObject { ["type"] = new JsonArray("string", "number", "boolean") });

        public static Scalar Duration { get; } =
            new(() => new JsonObject { ["type"] = new JsonArray("string", "number"), ["title"] = "duration" });

        public static Scalar Boolean { get; } = Titled("boolean", "true or false");

        public static Scalar TimeZone { get; } = Titled("string", "IANA time zone");

        public static Scalar DateAndTime { get; } = Titled("string", "date and time");

        public static Scalar OneOf(IEnumerable<string> words) =>
            new(() => new JsonObject { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) });

        private static Scalar Titled(string jsonType, string title) =>
            new(() => new JsonObject { ["type"] = jsonType, ["title"] = title });
    }

    public sealed record List : ValueShape;

    /// <summary>A map whose keys are the user's own names.</summary>
    public sealed record Named : ValueShape;

    /// <summary>A map with fixed keys.</summary>
    /// <param name="Reader">The method that reads it, which tells one kind of map from another.</param>
    /// <param name="Known">The keys that the reader asked for.</param>
    /// <param name="Missing">The keys that it required and did not find.</param>
    /// <param name="Defaults">The defaults of its optional numbers.</param>
    public sealed record Keys(
        object Reader,
        IReadOnlyList<string> Known,
        IReadOnlyList<string> Missing,
        IReadOnlyDictionary<string, double> Defaults
    ) : ValueShape;
}
