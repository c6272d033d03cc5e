using MathNet.Numerics.Distributions;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace GridTwin.Model;

/// <summary>A probability distribution, as the twin file states it. <see cref="RandomStream"/> draws from it.</summary>
internal abstract record Distribution
{
    private const double NormalRangeDeviations = 3;

    /// <summary>A normal distribution with a mean and a standard deviation, truncated to a range.</summary>
    public sealed record Normal(double Mean, double StandardDeviation, double Min, double Max) : Distribution;

    public sealed record Uniform(double Min, double Max) : Distribution;

    /// <summary>One of some values, each with a probability in proportion to its weight.</summary>
    public sealed record Choice(IReadOnlyList<double> Values, IReadOnlyList<double> Weights) : Distribution;

    /// <summary>Evenly spaced quantiles from the lowest value to the highest, interpolated linearly.</summary>
    public sealed record Quantiles(IReadOnlyList<double> Values) : Distribution;

    public static Distribution Exactly(double value) => new Uniform(value, value);

    /// <summary>
    /// A value from the distribution's range, from the lowest at position 0 to the highest at 1. The range of a normal
    /// distribution ends three standard deviations from its mean.
    /// </summary>
    public double ValueAt(double position) =>
        this switch
        {
            Normal normal => NormalValueAt(normal, position),
            Uniform uniform => double.Lerp(uniform.Min, uniform.Max, position),
            Quantiles quantiles => Interpolate(quantiles.Values, position),
            Choice choice => ChoiceValueAt(choice, position),
            _ => throw new NotSupportedException($"{this} has no range."),
        };

    /// <summary>
    /// The inverse distribution function. The values of a choice follow each other as they are listed.
    /// </summary>
    public double Quantile(double probability) =>
        this switch
        {
            Uniform range => range.Min + ((range.Max - range.Min) * probability),
            Normal normal => TruncatedNormalQuantile(normal, probability),
            Quantiles quantiles => Interpolate(quantiles.Values, probability),
            Choice choice => choice.Values[Categorical.InvCDF([.. choice.Weights], probability)],
            _ => throw new NotSupportedException($"{this} has no quantiles."),
        };

    private static double TruncatedNormalQuantile(Normal truncated, double probability)
    {
        if (truncated.StandardDeviation == 0)
            return truncated.Mean;

        var normal = new Gaussian(truncated.Mean, truncated.StandardDeviation);
        var belowMin = normal.CumulativeDistribution(truncated.Min);
        var belowMax = normal.CumulativeDistribution(truncated.Max);
        var value = normal.InverseCumulativeDistribution(double.Lerp(belowMin, belowMax, probability));
        return Math.Clamp(value, truncated.Min, truncated.Max);
    }

    private static double NormalValueAt(Normal normal, double position)
    {
        var halfWidth = NormalRangeDeviations * normal.StandardDeviation;
        var low = Math.Max(normal.Min, normal.Mean - halfWidth);
        var high = Math.Min(normal.Max, normal.Mean + halfWidth);
        return double.Lerp(low, high, position);
    }

    private static double Interpolate(IReadOnlyList<double> values, double position)
    {
        var fractionalIndex = position * (values.Count - 1);
        var below = Math.Min((int)fractionalIndex, values.Count - 2);
        return double.Lerp(values[below], values[below + 1], fractionalIndex - below);
    }

    private static double ChoiceValueAt(Choice choice, double position)
    {
        var possible = choice.Values.Where((_, index) => choice.Weights[index] > 0).Order().ToList();
        return possible[(int)Math.Round(position * (possible.Count - 1))];
    }
}
