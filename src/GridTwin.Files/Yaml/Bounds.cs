using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>The range that a number must lie in, and the advice to give when it does not.</summary>
internal sealed record Bounds(double Min, double Max, string Fix, bool ExcludesMin = false)
{
    /// <summary>No number may be larger, because a solver's tolerances mean nothing beyond it.</summary>
    public const double MaxMagnitude = 1e9;

    public static Bounds Any { get; } = new(-MaxMagnitude, MaxMagnitude, "Use a number between -1e9 and 1e9.");

    public static Bounds NotNegative { get; } = new(0, MaxMagnitude, "Use a number from 0 to 1e9.");

    public static Bounds Positive { get; } =
        new(0, MaxMagnitude, "Use a number above 0, up to 1e9.", ExcludesMin: true);

    public static Bounds Fraction { get; } = new(0, 1, "Use a fraction from 0 to 1: 0.8 for 80%.");

    public static Bounds Efficiency { get; } = new(0.01, 1, "Use a fraction from 0.01 to 1: 0.95 for 95%.");

    public static Bounds Between(double min, double max) =>
        new(min, max, $"Use a number from {Text.Number(min)} to {Text.Number(max)}.");

    public bool Contains(double value)
    {
        var meetsMin = ExcludesMin ? value > Min : value >= Min;
        return meetsMin && value <= Max;
    }

    /// <summary>The shape of a <c>number</c> or an <c>integer</c> in this range.</summary>
    public ValueShape.Scalar ToShape(string jsonType) => new(() => ToSchema(jsonType));

    private JsonObject ToSchema(string jsonType) =>
        new()
        {
            ["type"] = jsonType,
            [ExcludesMin ? "exclusiveMinimum" : "minimum"] = Min,
            ["maximum"] = Max,
        };
}
