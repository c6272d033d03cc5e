namespace GridTwin.Studies;

/// <summary>
/// Compares a robust plan with the plain plan in the same Monte Carlo runs. The mean objective is compared by a paired
/// t-interval, and its conditional value at risk (CVaR) by a paired bootstrap.
/// </summary>
/// <param name="Difference">The robust plan's objective minus the plain plan's, run by run.</param>
/// <param name="TailDifference">The same difference in CVaR, the mean of each plan's dearest 5% of runs.</param>
/// <param name="TailIsBetter">The robust plan's CVaR is lower in at least 97.5% of the bootstrap's resamples.</param>
internal sealed record RobustPlanComparison(Sample Difference, double TailDifference, bool TailIsBetter)
{
    public const string Pays = "pays";
    public const string Insures = "insures";
    public const string Costs = "costs";
    public const string NoDifference = "no_difference";

    private const double NegligibleCost = 0.005;
    private const int Resamples = 400;
    private const double ConfidencePercentile = 97.5;

    public string Finding
    {
        get
        {
            if (!IsWithinNoise && Difference.Mean < 0)
                return Pays;
            if (TailIsBetter)
                return Insures;
            return IsWithinNoise ? NoDifference : Costs;
        }
    }

    public bool IsWithinNoise => Difference.IsWithinNoise || Math.Abs(Difference.Mean) < NegligibleCost;

    public static RobustPlanComparison Of(ControllerResult robust, ControllerResult plain)
    {
        var robustObjectives = robust.ValuesOf(Metric.Objective).Values;
        var plainObjectives = plain.ValuesOf(Metric.Objective).Values;
        List<(double Robust, double Plain)> runs = [.. robustObjectives.Zip(plainObjectives)];

        var difference = new Sample(runs.Select(run => run.Robust - run.Plain));
        var tailIsBetter = runs.Count > 1 && BootstrapTails(runs).Percentile(ConfidencePercentile) < -NegligibleCost;
        return new RobustPlanComparison(difference, TailDifferenceOf(runs), tailIsBetter);
    }

    private static double TailDifferenceOf(IReadOnlyList<(double Robust, double Plain)> runs)
    {
        var robust = new Sample(runs.Select(run => run.Robust));
        var plain = new Sample(runs.Select(run => run.Plain));
        return robust.ConditionalValueAtRisk - plain.ConditionalValueAtRisk;
    }

    private static Sample BootstrapTails(List<(double Robust, double Plain)> runs)
    {
        var random = new RandomStream(seed: 0, "caution", "bootstrap");
        var resample = new (double Robust, double Plain)[runs.Count];
        var tailDifferences = new List<double>();
        while (tailDifferences.Count < Resamples)
        {
            for (var index = 0; index < resample.Length; index++)
                resample[index] = runs[random.Below(runs.Count)];
            tailDifferences.Add(TailDifferenceOf(resample));
        }

        return new Sample(tailDifferences);
    }
}
