namespace GridTwin.Studies;

/// <summary>What a cautious plan does to the objective, against the plain plan in the same realities.</summary>
/// <param name="Difference">Cautious less plain, reality by reality.</param>
/// <param name="TailDifference">The same for the mean of each one's dearest 5%.</param>
/// <param name="TailIsBetter">In at least 97.5% of resamples of the realities, that is lower.</param>
internal sealed record RobustPlanComparison(Sample Difference, double TailDifference, bool TailIsBetter)
{
    private const double Negligible = 0.005;
    private const int Resamples = 400;

    public const string Pays = "pays";
    public const string Insures = "insures";
    public const string Costs = "costs";
    public const string NoDifference = "no_difference";

    public string Finding =>
        !IsWithinNoise && Difference.Mean < 0 ? Pays
        : TailIsBetter ? Insures
        : IsWithinNoise ? NoDifference
        : Costs;

    public bool IsWithinNoise => Difference.IsWithinNoise || Math.Abs(Difference.Mean) < Negligible;

    public static RobustPlanComparison Of(ControllerResult cautious, ControllerResult plain)
    {
        var pairs = cautious.ValuesOf(Metric.Objective).Values.Zip(plain.ValuesOf(Metric.Objective).Values).ToList();
        static double Tail(List<(double Own, double Plain)> runs) =>
            new Sample(runs.Select(run => run.Own)).ConditionalValueAtRisk
            - new Sample(runs.Select(run => run.Plain)).ConditionalValueAtRisk;
        var chance = new RandomStream(0, "caution", "bootstrap");
        var tails = new Sample(
            Enumerable.Range(0, Resamples).Select(_ => Tail(pairs.ConvertAll(_ => pairs[chance.Below(pairs.Count)])))
        );
        return new(
            new(pairs.Select(pair => pair.First - pair.Second)),
            Tail(pairs),
            pairs.Count > 1 && tails.Percentile(97.5) < -Negligible
        );
    }
}
