namespace GridTwin.Planning;

/// <summary>
/// Turns a plan's costs over the scenarios into one figure: their mean, blended with their conditional value at risk
/// (CVaR), which is the mean of the most expensive tail.
/// </summary>
/// <param name="CvarWeight">From 0, for the mean alone, to 1, for the CVaR alone.</param>
/// <param name="Level">The confidence level. At 0.9, the tail is the most expensive tenth of the probability.</param>
internal sealed record RiskMeasure(double CvarWeight, double Level)
{
    public const double DefaultLevel = 0.9;
    public const double MaxLevel = 0.999;

    public double Cvar(IEnumerable<(double Probability, double Cost)> outcomes)
    {
        var tailProbability = 1 - Level;
        var probabilityLeft = tailProbability;
        var weightedCost = 0.0;
        foreach (var (probability, cost) in outcomes.OrderByDescending(outcome => outcome.Cost))
        {
            weightedCost += Math.Min(probability, probabilityLeft) * cost;
            probabilityLeft = Math.Max(0, probabilityLeft - probability);
        }

        return weightedCost / tailProbability;
    }

    public double Of(IReadOnlyList<(double Probability, double Cost)> outcomes)
    {
        var mean = outcomes.Sum(outcome => outcome.Probability * outcome.Cost);
        return double.Lerp(mean, Cvar(outcomes), CvarWeight);
    }
}
