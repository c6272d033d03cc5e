namespace GridTwin.Planning;

/// <summary>One run of the two-point estimate, with one input moved and all others at their mean.</summary>
/// <param name="Input">The index of the input that is moved.</param>
/// <param name="StandardDeviations">How many standard deviations it is above its mean.</param>
/// <param name="Weight">The run's weight. The weights of all runs sum to one.</param>
internal readonly record struct Concentration(int Input, double StandardDeviations, double Weight);

/// <summary>
/// Hong's two-point estimate method. It estimates a function's mean and standard deviation from two runs for each
/// uncertain input, placed and weighted so that they match that input's mean, variance and skewness.
/// </summary>
internal static class TwoPointEstimate
{
    /// <summary>The high and the low run of each input, given the skewness of each.</summary>
    public static List<Concentration> Concentrations(IReadOnlyList<double> skewness)
    {
        var inputCount = skewness.Count;
        var concentrations = new List<Concentration>();
        foreach (var (input, skew) in skewness.Index())
        {
            var halfDistance = Math.Sqrt(inputCount + (skew * skew / 4));
            var high = (skew / 2) + halfDistance;
            var low = (skew / 2) - halfDistance;
            var weightDivisor = inputCount * (high - low);
            concentrations.Add(new Concentration(input, high, Weight: -low / weightDivisor));
            concentrations.Add(new Concentration(input, low, Weight: high / weightDivisor));
        }

        return concentrations;
    }

    /// <summary>The mean and the standard deviation of the runs' results.</summary>
    public static (double Mean, double Deviation) Moments(IEnumerable<(double Weight, double Value)> runs)
    {
        var all = runs.ToList();
        var mean = all.Sum(run => run.Weight * run.Value);
        var variance = all.Sum(run => run.Weight * (run.Value - mean) * (run.Value - mean));
        return (mean, Math.Sqrt(variance));
    }
}
