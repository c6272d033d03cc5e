using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Says who wins a contest, by how much and how surely.</summary>
/// <param name="words">The contest.</param>
/// <param name="noun">What a contender is, such as "controller".</param>
internal sealed class ContestVerdict(ContestWords words, string noun)
{
    private const double MaxRunsWorthAdvising = 10_000;

    // A smaller difference in the energy delivered is not what a saving comes from.
    private const double MaterialShareOfEnergy = 0.01;

    private readonly Contest _contest = words.Contest;

    public string Headline()
    {
        if (_contest.Leader is not { } leader)
            return "No run finished, so there is nothing to judge.";

        var opening = words.IsOneRandomRun ? "In this one run, " : "";
        var choices = _contest.Contenders.Count(each => !each.IsYardstick || each == leader);
        if (choices == 1)
            return opening + Alone(leader);
        if (!leader.Fails)
            return opening + Win(leader);

        var nobody = $"{(words.IsOneRandomRun ? "no" : "No")} {noun}";
        var missedByAll = leader.Misses.FirstOrDefault(IsMissedByAll);
        if (missedByAll is not null)
        {
            var nearest = Contenders(each => CheckOf(each, missedByAll.Requirement)?.Value is not null)
                .MinBy(each => missedByAll.Requirement.Excess(CheckOf(each, missedByAll.Requirement)?.Value ?? 0));
            var value = words.Units.ValueOf(CheckOf(nearest ?? leader, missedByAll.Requirement) ?? missedByAll);
            return $"{opening}{nobody} meets '{missedByAll.Requirement.Text}': "
                + $"none comes nearer than {nearest?.Name}, with {value}.";
        }

        var standard = leader.Misses.Any() ? "meets every requirement" : "serves the site in full";
        return $"{opening}{nobody} {standard}: even the best, {leader.Name}, {words.Trouble(leader)}.";
    }

    /// <summary>What the choice costs or saves, and what speaks against a contender that looks cheaper.</summary>
    public IEnumerable<Finding> Findings()
    {
        if (_contest is not { Leader: { } leader, Rival: { } rival })
            yield break;

        if (HiddenPenalties(leader) is { } penalties)
            yield return penalties;

        var cheapest = Contenders(each => each.HasRuns).MinBy(each => each.Cost) ?? leader;
        if (leader.Cost - cheapest.Cost >= Figure.SmallestShown)
            yield return FalseEconomy(cheapest, leader);
        else if (DeliversLess(leader, rival))
            yield return SavingByDeliveringLess(leader, rival);

        var runnerUp = _contest.Ranking.FirstOrDefault(each => each != leader && _contest.Finalists.Contains(each));
        if (Sureness(leader, runnerUp ?? rival) is { } sureness)
            yield return sureness;
        if (
            _contest.Contenders.FirstOrDefault(each => each is { IsYardstick: true, HasRuns: true }) is { } oracle
            && oracle != leader
        )
        {
            var text = $"{oracle.Name} knows the future, so it cannot be chosen. It {words.Versus(oracle, leader)}.";
            yield return new Finding(Severity.Info, text) { Target = ComparisonPage.RankingId };
        }
    }

    private static RequirementCheck? CheckOf(Contender contender, Requirement requirement) =>
        contender.Checks.FirstOrDefault(check => check.Requirement == requirement);

    private IEnumerable<Contender> Contenders(Func<Contender, bool> holds) =>
        _contest.Ranking.Where(each => !each.IsYardstick && holds(each));

    private bool IsMissedByAll(RequirementCheck miss) =>
        !Contenders(each => CheckOf(each, miss.Requirement)?.IsMet == true).Any();

    private string Alone(Contender only)
    {
        if (only.Fails)
            return $"{only.Name} {words.Trouble(only)}.";

        var passes = only.Checks.Count > 0 ? "meets every requirement: it " : "";
        var caveat = words.Trouble(only) is { } trouble ? $", but it {trouble}" : "";
        return $"{only.Name} {passes}{words.Alone(only)}{caveat}.";
    }

    private string Win(Contender leader)
    {
        List<Contender> winners =
        [
            .. _contest.Contenders.Where(each => each == leader || _contest.Tied.Contains(each)),
        ];
        var names = Wording.FirstFew(winners.Select(each => each.Name));
        var rival = _contest
            .Contenders.Take(1)
            .Concat(_contest.Ranking)
            .Except(winners)
            .FirstOrDefault(each => each is { HasRuns: true, IsYardstick: false });
        var figures = rival is null ? words.Alone(leader) : words.Versus(leader, rival) + WhyNot(rival, leader);
        if (winners.Count == 1)
            return $"{leader.Name} does best: it {figures}.";

        var areEqual = _contest.Tied.All(each =>
            _contest.Between(leader, each, Metric.CostWithOwed)?.Certainty == Certainty.Same
        );
        var closeness = _contest.Tied.All(each => Contest.IsNear(leader, each))
            ? $"tie to within {Text.Number(Contest.NearPercent)}%"
            : $"are too close to call in {words.Runs} runs";
        var tie = areEqual ? "tie" : closeness;
        return $"{names} {tie}: {leader.Name} {figures}.";
    }

    /// <summary>
    /// A rival that was not beaten on cost alone was beaten on something that the reader must hear of.
    /// </summary>
    private string WhyNot(Contender rival, Contender leader) =>
        !_contest.Finalists.Contains(rival) && Drawback(rival, leader) is { } drawback
            ? $", while {rival.Name} {drawback}"
            : "";

    private string? Drawback(Contender loser, Contender leader)
    {
        if (loser.Misses.Any() || loser.Result.FailedRuns > 0)
            return words.Trouble(loser);

        var worse = Harm.All.FirstOrDefault(harm => loser.AmountOf(harm) - leader.AmountOf(harm) >= harm.Material);
        return worse is null ? words.Trouble(loser) : words.Doing(loser, worse);
    }

    private Finding FalseEconomy(Contender cheapest, Contender leader)
    {
        var but = Drawback(cheapest, leader) is { } drawback ? $", but it {drawback}" : "";
        var text = $"{cheapest.Name} looks cheapest{but}. It {words.Versus(cheapest, leader)}.";
        return new Finding(Severity.Warning, text) { Target = ComparisonPage.RankingId };
    }

    private bool DeliversLess(Contender one, Contender other) =>
        words.Delivery is { } delivery
        && other.Cost - one.Cost >= Figure.SmallestShown
        && delivery.Kwh(other.Result) - delivery.Kwh(one.Result)
            > MaterialShareOfEnergy * Math.Abs(delivery.Kwh(other.Result));

    private Finding SavingByDeliveringLess(Contender leader, Contender rival)
    {
        var energy = words.Delivery?.Against(leader.Result, rival.Result, words.Units);
        var text =
            $"{leader.Name} delivers less than {rival.Name}, so their costs are not for the same service: {energy}.";
        return new Finding(Severity.Warning, text) { Target = ComparisonPage.RankingId };
    }

    /// <summary>A store that ends the run empty, say, lowers the cost and shows only among the penalties.</summary>
    private Finding? HiddenPenalties(Contender leader)
    {
        static double OtherPenalties(Contender each) =>
            (each.Mean(Metric.Objective) - each.Mean(Metric.ServiceCost)) ?? 0;

        var best = _contest.Finalists.MinBy(each => each.Cost + OtherPenalties(each)) ?? leader;
        var extra = OtherPenalties(leader) - OtherPenalties(best);
        if (extra - (best.Cost - leader.Cost) < Figure.SmallestShown)
            return null;

        var text =
            $"By the twin's penalties, {best.Name} does better than {leader.Name}, "
            + $"which incurs {words.Units.Money(extra)} more of them "
            + "for limits and for targets such as a battery's final charge.";
        return new Finding(Severity.Warning, text) { Target = ComparisonPage.RankingId };
    }

    private Finding? Sureness(Contender leader, Contender other)
    {
        if (words.Sureness(leader, other) is not { } text)
            return null;

        var finding = new Finding(Severity.Info, text) { Target = ComparisonPage.RankingId };
        return _contest.Between(leader, other, Metric.CostWithOwed) switch
        {
            { Certainty: Certainty.OneRun } => finding with { Severity = Severity.Warning, Advice = "Raise --runs." },
            { Certainty: Certainty.WithinNoise, RunsToTell: <= MaxRunsWorthAdvising and var runs } => finding with
            {
                Advice = $"If the difference is real, about {Figure.Format(runs, places: 0)} runs would show it.",
            },
            _ => finding,
        };
    }
}
