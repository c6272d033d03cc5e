using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The tables that rank the contenders, and that say who wins on what.</summary>
internal sealed class ContestTables(ContestWords words)
{
    private readonly Contest _contest = words.Contest;

    public static string HowSure(PairedDifference difference) =>
        difference.Certainty switch
        {
            Certainty.Same => "the same",
            Certainty.Exact => "exact",
            Certainty.OneRun => "one run only",
            Certainty.WithinNoise => "within the noise",
            _ => "95% sure",
        };

    /// <summary>The heading says what a contender is, such as "Controller".</summary>
    public ResultTable Ranking(string heading)
    {
        var delivery = words.Delivery;
        var units = words.Units;
        double? IfPlayed(Contender each, double? figure) => each.HasRuns ? figure : null;
        ResultColumn<Contender>[] columns =
        [
            new("name", heading, each => each.Name),
            new("result", "Result", ResultOf),
            new("fails", Heading: null, each => each.Fails),
            new(Metric.CostWithOwed, units.WithCurrency("Cost"), each => IfPlayed(each, each.Cost)),
            new(
                "delivered_kwh",
                delivery is null ? null : $"kWh to {delivery.Takers}",
                each => IfPlayed(each, delivery?.Kwh(each.Result)),
                Places: 1
            ),
            new(
                "cost_per_kwh",
                delivery is null ? null : $"Cost {delivery.PerKwh}",
                each => delivery?.CostPerKwh(each.Result),
                Delivery.PerKwhPlaces
            ),
            new(Metric.Delivered, delivery?.IsToCars == true ? "Of need %" : null, each => each.Mean(Metric.Delivered)),
        ];
        var leavesOwed = _contest.Contenders.Any(each => each.Mean(Metric.Owed) > 0);
        var owedNote = leavesOwed ? "The cost includes what parked cars are owed, and the cost per kWh does not. " : "";
        var perKwhNote = delivery is null
            ? ""
            : $"The cost {delivery.PerKwh} is the whole site's cost, over that energy.";
        var subject = _contest.IsSweep ? "Every combination" : "Ranking";
        var title = words.IsAveraged ? $"{subject}, by the means of {words.Runs} runs" : subject;
        return ResultTable
            .Of("ranking", title, _contest.Ranking, columns, owedNote + perKwhNote, each =>
                each == _contest.Leader && !each.Fails
            )
            .WithFailed(_contest.Ranking.Select(each => each.Fails));
    }

    /// <summary>The best on each metric in which the contenders differ, and its lead over the next.</summary>
    public DisplayTable Wins(IEnumerable<Metric> metrics) =>
        new(
            "Who wins on what",
            ["Metric", "Best", "Lead", "Over", "How sure"],
            [.. metrics.Select(WinRow).OfType<DisplayTable.Row>()],
            "The lead is over the next best in the same runs, with its 95% confidence interval. "
                + "Metrics on which all are the same are left out.",
            TextColumns: 5
        );

    private string ResultOf(Contender contender)
    {
        if (contender.Fails)
            return $"FAILS: {ShortTrouble(contender)}";
        if (contender == _contest.Leader && _contest.Contenders.Count > 1)
            return _contest.Tied.Count > 0 ? "best, tied" : "best";
        if (_contest.Tied.Contains(contender))
            return "tied";
        if (contender.IsYardstick)
            return "knows the future";

        var isPassedOver = _contest.Finalists.Count > 0 && !_contest.Finalists.Contains(contender);
        return isPassedOver ? "serves less well" : "holds";
    }

    public static string ShortTrouble(Contender contender)
    {
        if (contender.Misses.FirstOrDefault() is { } miss)
            return miss.Requirement.Text;
        if (contender.Result.FailedRuns > 0)
            return "runs failed";

        return contender.Harms.FirstOrDefault(contender.IsSevere)?.MetricName switch
        {
            Metric.Trips => "trips",
            Metric.OverLimit => "over a limit",
            Metric.Unserved => "load shed",
            Metric.Delivered => "drivers short",
            _ => "plan misses a target",
        };
    }

    private DisplayTable.Row? WinRow(Metric metric)
    {
        var sign = metric.MoreIsBetter ? -1 : 1;
        var ranked = _contest
            .Contenders.Where(each => !each.IsYardstick && each.Mean(metric.Name) is not null)
            .OrderBy(each => sign * each.Mean(metric.Name))
            .ToList();
        bool IsAsGood(Contender each) => _contest.Between(ranked[0], each, metric.Name)?.Certainty == Certainty.Same;
        if (
            ranked.Find(each => !IsAsGood(each)) is not { } next
            || _contest.Between(ranked[0], next, metric.Name) is not { } lead
        )
        {
            return null;
        }

        var best = Wording.FirstFew(
            ranked.Where(IsAsGood).Select(each => each.Fails ? $"{each.Name} (fails)" : each.Name)
        );
        var size = StressFindings.MeanText(Math.Abs(lead.Mean), lead.Sample.HalfWidth);
        var amount = $"{size} {words.Units.UnitOfDifference(metric.Name)}".TrimEnd();
        if (metric.Name is Metric.TotalCost or Metric.CostWithOwed && words.Delivery is { } delivery)
            amount += $", for {delivery.Against(ranked[0].Result, next.Result, words.Units)}";
        return new DisplayTable.Row([metric.Heading ?? "", best, amount, next.Name, HowSure(lead)]);
    }
}
