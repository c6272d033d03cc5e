namespace GridTwin.Model;

internal abstract record Distribution
{
    /// <summary>A normal distribution, truncated to the range.</summary>
    public sealed record Normal(double Mean, double Deviation, double Min, double Max) : Distribution;

    public sealed record Uniform(double Min, double Max) : Distribution;

    public sealed record Choice(IReadOnlyList<double> Values, IReadOnlyList<double> Weights) : Distribution;

    public static Distribution Exactly(double value) => new Uniform(value, value);
}
