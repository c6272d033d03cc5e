namespace GridTwin.Model;

/// <summary>What is known of one profile's departures: an error, a range that it keeps to, and what it was on other days.</summary>
/// <param name="Key">The profile.</param>
/// <param name="Error">Null where it has none.</param>
/// <param name="Range">Its lowest and highest value at each time.</param>
/// <param name="History">NaN where it has no value.</param>
internal sealed record UncertainProfile(
    ProfileKey Key,
    ForecastError? Error,
    (Profile Min, Profile Max)? Range,
    Profile? History
)
{
    /// <summary>One value a step, from the same times on the clock some days away. Null without a history.</summary>
    public double[]? OnPastDay(TimeGrid run, int days) =>
        History is not { } history
            ? null
            :
            [
                .. Enumerable
                    .Range(0, run.Count)
                    .Select(step => run.At(step).PlusLocalDays(days, run.Zone))
                    .Select(from => from < history.Start ? double.NaN : history.Mean(from, from + run.Step)),
            ];

    /// <summary>The noise is first-order autoregressive, with one standard normal shock a step. Before the run there is none.</summary>
    public Profile With(Profile profile, TimeGrid run, IEnumerable<double> shocks)
    {
        if (Error is not { } error)
            return InRange(profile);
        var memory = Math.Exp(-run.StepHours / error.Correlation.TotalHours);
        var noise = new List<double>();
        foreach (var shock in shocks)
            noise.Add(noise.Count == 0 ? shock : (memory * noise[^1]) + (Math.Sqrt(1 - (memory * memory)) * shock));

        var starts = Enumerable.Range(0, run.Count).Select(run.At).Prepend(Instant.Min(profile.Start, run.At(-1)));
        return InRange(
            Profile.Combine(profile, new(starts, noise.Select(error.Skewed).Prepend(0)), (value, z) =>
                error.Apply(value, z, profile.Floor)
            )
        );
    }

    /// <summary>Every hour of the profile, moved by the same number of standard deviations.</summary>
    public Profile Moved(Profile profile, double deviations) =>
        InRange(profile.Select(value => Error?.Apply(value, deviations, profile.Floor) ?? value));

    private Profile InRange(Profile profile) =>
        Range is var (min, max) ? Profile.Combine(Profile.Combine(profile, min, Math.Max), max, Math.Min) : profile;
}

/// <summary>Truth = value × (1 + bias + relative × z) + offset + absolute × z, where z has mean 0 and deviation 1, and is correlated in time.</summary>
internal sealed record ForecastError(
    double Relative,
    double Absolute,
    double Bias,
    double Offset,
    Duration Correlation,
    double Skewness
)
{
    // No noise makes the sun shine at night.
    public double Apply(double value, double z, double floor) =>
        value == floor ? value : (value * (1 + Bias + (Relative * z))) + Offset + (Absolute * z);

    /// <summary>Turns a standard normal value into one of the shifted log-normal that has the same mean and deviation, and this skewness.</summary>
    public double Skewed(double normal)
    {
        if (Math.Abs(Skewness) < 1e-4)
            return normal;

        // The real root of (w + 2)² (w − 1) = skewness², where w = exp(σ²).
        var root = Math.Cbrt(
            1 + (Skewness * Skewness / 2) + Math.Sqrt((Skewness * Skewness) + (Math.Pow(Skewness, 4) / 4))
        );
        var (w, sign) = (root + (1 / root) - 1, Math.Sign(Skewness));
        return sign * (Math.Exp(sign * Math.Sqrt(Math.Log(w)) * normal) - Math.Sqrt(w)) / Math.Sqrt(w * (w - 1));
    }
}
