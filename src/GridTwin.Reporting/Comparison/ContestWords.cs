using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The clauses from which sentences about a contest are made. None states a cost without its energy.</summary>
internal sealed class ContestWords(Contest contest, Site site)
{
    public Contest Contest => contest;

    public MetricUnits Units { get; } = new(site);

    public Delivery? Delivery { get; } = Delivery.Of(contest.Contenders.Select(each => each.Result));

    public int Runs { get; } = contest.Contenders.Max(each => each.Result.Finished.Count);

    public bool IsAveraged => contest.IsRandom && Runs > 1;

    public bool IsOneRandomRun => contest.IsRandom && Runs == 1;

    private string OnAverage => IsAveraged ? " on average" : "";

    /// <summary>Such as "costs 44.00 EUR (22%) less than llf, and delivers …".</summary>
    public string Versus(Contender one, Contender other)
    {
        var cost = CostVersus(one, other);
        return Delivery is null ? cost : $"{cost} and delivers {Delivery.Against(one.Result, other.Result, Units)}";
    }

    /// <summary>Such as "costs 160 EUR and delivers …".</summary>
    public string Alone(Contender contender)
    {
        var cost = $"costs {Units.Money(contender.Cost)}{OnAverage}";
        return Delivery is null ? cost : $"{cost} and delivers {Delivery.Alone(contender.Result, Units)}";
    }

    /// <summary>Such as "exceeds a limit for 75 min on average".</summary>
    public string Doing(Contender contender, Harm harm)
    {
        var amount = Wording.Amount(contender.AmountOf(harm));
        var clause = harm.MetricName switch
        {
            Metric.Trips => $"trips a breaker or fuse {(amount == "1" ? "once" : $"{amount} times")}",
            Metric.OverLimit => $"exceeds a limit for {amount} min",
            Metric.Unserved => $"leaves {amount} kWh of load unserved",
            Metric.Delivered =>
                $"gives drivers {MetricUnits.Percent(100 - contender.AmountOf(harm))} of what they need",
            _ => $"leaves the fleet {amount} kWh low at the end",
        };
        return clause + OnAverage;
    }

    /// <summary>The gravest thing that is wrong with a contender. Null if nothing is.</summary>
    public string? Trouble(Contender contender)
    {
        if (contender.Misses.FirstOrDefault() is { } miss)
            return $"misses {Units.Miss(miss)}";
        if (contender.Result.FailedRuns > 0)
            return $"does not finish {Text.Count(contender.Result.FailedRuns, "run")}";

        var harm = contender.Harms.FirstOrDefault();
        if (contender.PlanViolations.Count > 0 && (harm is null || !contender.IsSevere(harm)))
            return $"cannot meet {Text.Count(contender.PlanViolations.Count, "target")} even on the forecast";
        return harm is null ? null : Doing(contender, harm);
    }

    /// <summary>
    /// How surely one costs less or more than another, as a sentence. Null where there is nothing to add.
    /// </summary>
    public string? Sureness(Contender one, Contender other)
    {
        if (contest.Between(one, other, Metric.CostWithOwed) is not { } difference)
            return null;

        var cheaperRuns = difference.Sample.CountWhere(amount => amount < 0);
        var record = $"{one.Name} is cheaper than {other.Name} in {cheaperRuns} of {difference.Sample.Count} runs";
        var interval = Units.WithCurrency(
            $"{Figure.Signed(difference.Mean)} ± {Figure.Show(difference.Sample.HalfWidth ?? 0)}"
        );
        return difference.Certainty switch
        {
            Certainty.Exact => "Nothing in these runs is random, so the differences are exact.",
            Certainty.OneRun => "A single run cannot tell how much of a difference is luck.",
            Certainty.Clear when difference.Sample.HalfWidth < Figure.SmallestShown => $"{record}, by the same amount.",
            Certainty.Clear => $"{record}. The difference of {interval} is clear at 95% confidence.",
            Certainty.WithinNoise => $"{record}. The difference of {interval} is within the noise.",
            _ => null,
        };
    }

    private string CostVersus(Contender one, Contender other)
    {
        var difference = contest.Between(one, other, Metric.CostWithOwed);
        var amount = difference?.Mean ?? (one.Cost - other.Cost);
        if (Math.Abs(amount) < Figure.SmallestShown)
            return $"costs the same as {other.Name}";

        // A share of a profit, or of next to nothing, would say little.
        var hasShare = Math.Min(one.Cost, other.Cost) > 0 && Math.Abs(amount) < 10 * other.Cost;
        var share = hasShare ? $" ({ShareText(100 * Math.Abs(amount) / other.Cost)})" : "";
        var size = $"{Units.Money(Math.Abs(amount))}{share} {(amount < 0 ? "less" : "more")}";
        var doubt = difference?.Certainty == Certainty.WithinNoise ? ", which is within the noise," : "";
        var owed = one.Mean(Metric.Owed) > 0 || other.Mean(Metric.Owed) > 0 ? " (with what parked cars are owed)" : "";
        return $"costs {size} than {other.Name}{owed}{doubt}";
    }

    private static string ShareText(double percent) =>
        percent < 0.05 ? "under 0.1%" : $"{Figure.Format(percent, percent < 10 ? 1 : 0)}%";
}
