namespace GridTwin.Studies;

/// <summary>
/// Says which of several contenders an operator should choose. Requirements come first, then each <see cref="Harm"/>
/// in turn, and cost decides only among those that are left. So nothing wins by delivering less.
/// </summary>
/// <param name="Contenders">In the user's order, so the first is the baseline.</param>
/// <param name="IsRandom">Whether another seed can give another run.</param>
internal sealed record Contest(IReadOnlyList<Contender> Contenders, bool IsRandom)
{
    /// <summary>Costs this close are a tie however sure the difference, since plans are solved no closer.</summary>
    public const double NearPercent = 0.1;

    // Where even the best does some harm, another may do this share more and still count as its equal.
    private const double ShareAboveLeastHarm = 0.05;

    /// <summary>Null if no run has finished, or if nothing is recommended.</summary>
    public Contender? Leader { get; init; }

    /// <summary>Those that serve as well as the leader, and that do not clearly cost more.</summary>
    public IReadOnlyList<Contender> Tied { get; init; } = [];

    /// <summary>Those that serve as well as the leader, whatever they cost.</summary>
    public IReadOnlyList<Contender> Finalists { get; init; } = [];

    /// <summary>An outside controller may be random where the twin is not.</summary>
    public bool IsRandom { get; } = IsRandom || Contenders.Any(each => each.Varies);

    /// <summary>The contenders are the combinations of a sweep, which is a search for a boundary.</summary>
    public bool IsSweep { get; init; }

    /// <summary>
    /// The leader, its equals in service by their cost, and then the rest, the nearest to them first.
    /// </summary>
    public IEnumerable<Contender> Ranking
    {
        get
        {
            var ranking = Contenders
                .OrderBy(each => (each != Leader, !each.HasRuns, each.Fails, !Finalists.Contains(each)))
                .ThenBy(each => each.WorstExcess);
            foreach (var harm in Harm.All)
            {
                ranking = ranking.ThenBy(each =>
                    each.IsSevere(harm) && !Finalists.Contains(each) ? each.AmountOf(harm) : 0
                );
            }
            return ranking.ThenBy(each => each.Cost);
        }
    }

    /// <summary>What the leader is set against: the baseline, or the next best if that leads itself.</summary>
    public Contender? Rival =>
        Contenders
            .Take(1)
            .Concat(Ranking)
            .Where(each => each != Leader && each.HasRuns)
            .MinBy(each => each.IsYardstick);

    /// <summary>
    /// Those of which there is something bad to say: the leader, and then those that fail, the worst first. Of a sweep,
    /// it is the nearest miss of each kind.
    /// </summary>
    public IEnumerable<Contender> Troubled
    {
        get
        {
            var troubled = Ranking.Where(each => each.Concern is not null || each.PlanViolations.Count > 0);
            return IsSweep
                ? troubled.Where(each => each.Fails).DistinctBy(each => each.Concern)
                : troubled.Where(each => each.Fails || each == Leader).Reverse().OrderBy(each => each != Leader);
        }
    }

    public static Contest Of(IReadOnlyList<Contender> contenders, bool isRandom)
    {
        var contest = new Contest(contenders, isRandom);
        var finalists = FinalistsAmong([.. contenders.Where(each => each.HasRuns)]);
        if (finalists.MinBy(each => each.Cost) is not { } leader)
            return contest;

        bool IsTied(Contender other) =>
            other != leader
            && (
                IsNear(leader, other) || contest.Between(leader, other, Metric.CostWithOwed) is { IsEstablished: false }
            );
        return contest with { Leader = leader, Finalists = finalists, Tied = finalists.FindAll(IsTied) };
    }

    public static bool IsNear(Contender one, Contender other) =>
        Math.Abs(one.Cost - other.Cost) <= NearPercent / 100 * Math.Abs(one.Cost);

    /// <summary>Null if the two have no finished run in common.</summary>
    public PairedDifference? Between(Contender one, Contender other, string metric) =>
        one.Result.Minus(other.Result, metric) is { } sample ? new PairedDifference(sample, IsRandom) : null;

    private static List<Contender> FinalistsAmong(List<Contender> pool)
    {
        void KeepLeast(Func<Contender, double> figure, double material, double share = 0)
        {
            var least = pool.Min(each => (double?)figure(each)) ?? 0;
            pool = pool.FindAll(each => figure(each) - least < Math.Max(material, share * least));
        }

        void Prefer(Func<Contender, bool> isBetter) => KeepLeast(each => isBetter(each) ? 0 : 1, material: 1);

        Prefer(each => !each.IsYardstick);
        Prefer(each => each.Result.FailedRuns == 0);
        Prefer(each => !each.Misses.Any());
        KeepLeast(each => each.WorstExcess, double.Epsilon);
        Prefer(each => !each.Fails);
        foreach (var harm in Harm.All)
            KeepLeast(each => each.AmountOf(harm), harm.Material, ShareAboveLeastHarm);
        return pool;
    }
}
