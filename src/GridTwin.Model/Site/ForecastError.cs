namespace GridTwin.Model;

/// <summary>
/// How the truth differs from a forecast value: truth = value × (1 + bias + relative × z) + offset + absolute × z.
/// The noise z has mean 0 and standard deviation 1, and is correlated in time.
/// </summary>
internal sealed record ForecastError(
    double Relative,
    double Absolute,
    double Bias,
    double Offset,
    Duration Correlation,
    double Skewness
)
{
    private const double NegligibleSkewness = 1e-4;

    /// <summary>A value at its profile's floor stays there, so that noise never makes the sun shine at night.</summary>
    public double Apply(double value, double z, double floor) =>
        value == floor ? value : (value * (1 + Bias + (Relative * z))) + Offset + (Absolute * z);

    /// <summary>
    /// Maps a standard normal value to a shifted log-normal distribution with the same mean and standard deviation,
    /// and with this error's skewness.
    /// </summary>
    public double Skewed(double normal)
    {
        if (Math.Abs(Skewness) < NegligibleSkewness)
            return normal;

        // w = exp(σ²) is the real root of (w + 2)² (w − 1) = skewness², by Cardano's formula.
        var squared = Skewness * Skewness;
        var root = Math.Cbrt(1 + (squared / 2) + Math.Sqrt(squared + (Math.Pow(Skewness, 4) / 4)));
        var w = root + (1 / root) - 1;

        var sign = Math.Sign(Skewness);
        var sigma = Math.Sqrt(Math.Log(w));
        var logNormal = Math.Exp(sign * sigma * normal);
        var mean = Math.Sqrt(w);
        var standardDeviation = Math.Sqrt(w * (w - 1));
        return sign * (logNormal - mean) / standardDeviation;
    }
}
