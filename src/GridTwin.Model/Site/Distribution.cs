namespace GridTwin.Model;

internal abstract record Distribution
{
    /// <summary>A normal distribution, truncated to the range.</summary>
    public sealed record Normal(double Mean, double Deviation, double Min, double Max) : Distribution;

    public sealed record Uniform(double Min, double Max) : Distribution;

    public sealed record Choice(IReadOnlyList<double> Values, IReadOnlyList<double> Weights) : Distribution;

    /// <summary>Evenly spaced quantiles from the lowest value to the highest, with straight lines between them.</summary>
    public sealed record Quantiles(IReadOnlyList<double> Values) : Distribution;

    /// <summary>A value from the stated range, from its lowest at 0 to its highest at 1. A normal range ends three deviations out.</summary>
    public double Along(double position) =>
        this switch
        {
            Normal bell => double.Lerp(
                Math.Max(bell.Min, bell.Mean - (3 * bell.Deviation)),
                Math.Min(bell.Max, bell.Mean + (3 * bell.Deviation)),
                position
            ),
            Uniform range => double.Lerp(range.Min, range.Max, position),
            Quantiles { Values: var values }
                when Math.Min((int)(position * (values.Count - 1)), values.Count - 2) is var below => double.Lerp(
                values[below],
                values[below + 1],
                (position * (values.Count - 1)) - below
            ),
            Choice choice
                when choice.Values.Where((_, index) => choice.Weights[index] > 0).Order().ToList() is var values =>
                values[(int)Math.Round(position * (values.Count - 1))],
            _ => throw new NotSupportedException($"{this} has no range."),
        };

    public static Distribution Exactly(double value) => new Uniform(value, value);
}
