namespace GridTwin.Files;

/// <summary>The values that a number may take, and how to say so.</summary>
internal sealed record Bounds(double Min, double Max, string Fix, bool ExcludesMin = false)
{
    // Beyond this a solver's tolerances mean nothing.
    private const double Largest = 1e9;

    public static Bounds Any { get; } = new(-Largest, Largest, "Use a number between -1e9 and 1e9.");

    public static Bounds NotNegative { get; } = new(0, Largest, "Use a number from 0 to 1e9.");

    public static Bounds Positive { get; } = new(0, Largest, "Use a number above 0, up to 1e9.", ExcludesMin: true);

    public static Bounds Fraction { get; } = new(0, 1, "Use a fraction from 0 to 1: 0.8 for 80%.");

    public static Bounds Efficiency { get; } = new(0.01, 1, "Use a fraction from 0.01 to 1: 0.95 for 95%.");

    public static Bounds Between(double min, double max) =>
        new(min, max, $"Use a number from {Text.Number(min)} to {Text.Number(max)}.");

    public ValueShape.Scalar As(string type) =>
        new(() =>
            new()
            {
                ["type"] = type,
                [ExcludesMin ? "exclusiveMinimum" : "minimum"] = Min,
                ["maximum"] = Max,
            }
        );

    public bool Holds(double value) => (ExcludesMin ? value > Min : value >= Min) && value <= Max;
}
