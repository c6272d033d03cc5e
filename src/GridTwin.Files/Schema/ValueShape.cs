using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>What a reader takes a value of the twin to be.</summary>
internal abstract record ValueShape
{
    public sealed record Scalar(Func<JsonObject> Schema) : ValueShape
    {
        public static Scalar Of(string type, string title) => new(() => new() { ["type"] = type, ["title"] = title });
    }

    public sealed record List : ValueShape;

    /// <summary>A map whose keys are the user's own names.</summary>
    public sealed record Named : ValueShape;

    /// <summary>A map with fixed keys. <paramref name="Reader"/> tells one kind of map from another.</summary>
    public sealed record Keys(
        object Reader,
        IReadOnlyList<string> Known,
        IReadOnlyList<string> Missing,
        IReadOnlyDictionary<string, double> Defaults
    ) : ValueShape;
}
