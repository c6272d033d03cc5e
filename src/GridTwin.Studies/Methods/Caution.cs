namespace GridTwin.Studies;

/// <summary>What a cautious plan does to the objective, against the plain plan in the same realities.</summary>
/// <param name="Difference">Cautious less plain, reality by reality.</param>
/// <param name="TailDifference">The same for the mean of each one's dearest 5%.</param>
internal sealed record Caution(Sample Difference, double TailDifference)
{
    private const double Negligible = 0.005;

    public const string Pays = "pays";
    public const string Insures = "insures";
    public const string Costs = "costs";
    public const string NoDifference = "no_difference";

    /// <summary>The tail has no confidence interval, so it decides only where the mean is not better.</summary>
    public string Finding => !IsWithinNoise && Difference.Mean < 0 ? Pays : TailDifference < -Negligible ? Insures : IsWithinNoise ? NoDifference : Costs;

    public bool IsWithinNoise => Difference.IsWithinNoise || Math.Abs(Difference.Mean) < Negligible;

    public static Caution? Of(Standing cautious, Standing plain) =>
        (cautious.Minus(plain, Metric.Objective), cautious.Sample(Metric.Objective), plain.Sample(Metric.Objective)) is ({ } difference, { } own, { } theirs)
            ? new(difference, own.ConditionalValueAtRisk - theirs.ConditionalValueAtRisk)
            : null;
}
