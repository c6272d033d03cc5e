namespace GridTwin.Model;

/// <summary>What is known of how one profile may differ from its forecast.</summary>
/// <param name="Key">The profile.</param>
/// <param name="Error">Its forecast error, if it has one.</param>
/// <param name="Range">Its lowest and highest value at each time.</param>
/// <param name="History">What it was on other days. NaN where that is not known.</param>
internal sealed record UncertainProfile(
    ProfileKey Key,
    ForecastError? Error,
    (Profile Min, Profile Max)? Range,
    Profile? History
)
{
    /// <summary>One value a step, from the same local times some days away. Null without a history.</summary>
    public double[]? OnPastDay(TimeGrid run, int days)
    {
        if (History is not { } history)
            return null;

        return Enumerable
            .Range(0, run.Count)
            .Select(step => run.At(step).PlusLocalDays(days, run.Zone))
            .Select(from => from < history.Start ? double.NaN : history.Mean(from, from + run.Step))
            .ToArray();
    }

    /// <summary>The profile with its forecast error, given one standard normal shock for each step.</summary>
    public Profile WithNoise(Profile profile, TimeGrid run, IEnumerable<double> shocks)
    {
        if (Error is not { } error)
            return ClampToRange(profile);

        var persistence = Math.Exp(-run.StepHours / error.Correlation.TotalHours);
        var noiseByStep = Autoregressive(shocks, persistence).Select(error.Skewed);
        var stepStarts = Enumerable.Range(0, run.Count).Select(run.At);

        // There is no noise before the run.
        var beforeRun = Instant.Min(profile.Start, run.At(-1));
        var noise = new Profile(stepStarts.Prepend(beforeRun), noiseByStep.Prepend(0));
        return ClampToRange(Profile.Combine(profile, noise, (value, z) => error.Apply(value, z, profile.Floor)));
    }

    /// <summary>The profile with every value moved by the same number of standard deviations.</summary>
    public Profile ShiftedBy(Profile profile, double deviations) =>
        ClampToRange(profile.Select(value => Error?.Apply(value, deviations, profile.Floor) ?? value));

    /// <summary>A first-order autoregressive series, AR(1), with a variance of 1 in every step.</summary>
    private static List<double> Autoregressive(IEnumerable<double> shocks, double persistence)
    {
        var shockWeight = Math.Sqrt(1 - (persistence * persistence));
        var series = new List<double>();
        foreach (var shock in shocks)
            series.Add(series.Count == 0 ? shock : (persistence * series[^1]) + (shockWeight * shock));
        return series;
    }

    private Profile ClampToRange(Profile profile)
    {
        if (Range is not { } range)
            return profile;

        var atLeastMin = Profile.Combine(profile, range.Min, Math.Max);
        return Profile.Combine(atLeastMin, range.Max, Math.Min);
    }
}
