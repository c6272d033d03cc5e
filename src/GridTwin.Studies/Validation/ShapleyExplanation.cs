using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>One cause's part in realised minus planned.</summary>
internal sealed record CausePart(string Name, string Description, double Cost, double ShortfallKwh);

/// <summary>
/// Why the cost differed from the plan. Causes interact, so each gets its Shapley value: what it adds to the
/// difference, averaged over the permutations in which the causes can be switched on. In every permutation the parts
/// sum to the whole, so the averages do too. With many causes, a sample of the permutations is used.
/// </summary>
internal sealed record ShapleyExplanation(IReadOnlyList<CausePart> Parts, int Replays, bool IsExact)
{
    private const int ReplayBudget = 64;
    private const int SlowRunReplayBudget = 16;
    private const int SlowRunSteps = 5000;
    private const double NegligibleGap = 1e-9;

    // A coalition, or set of causes, is written as a string with one of these characters for each cause.
    private const char On = '1';
    private const char Off = '0';

    public static async Task<ShapleyExplanation> OfAsync(
        World world,
        ControllerFactory controller,
        RunRecord run,
        RunPool workers,
        CancellationToken cancellation
    )
    {
        var causes = DeviationCauses.Of(world);
        var isSlow = run.Solves.Count > 1 || world.Expected.Time.Count > SlowRunSteps;
        var budget = isSlow ? SlowRunReplayBudget : ReplayBudget;
        var isExact = causes.Count <= Math.Log2(budget);
        var permutations = isExact
            ? AllPermutations([.. Enumerable.Range(0, causes.Count)])
            : SamplePermutations(causes.Count, pairs: Math.Max(1, budget / (2 * causes.Count)));

        // The coalition of all causes needs no replay, since it is the run itself.
        var coalitions = permutations.SelectMany(PartialCoalitions).Distinct().ToList();
        var replayedGaps = await workers.MapAsync(coalitions, ReplayAsync, cancellation).ConfigureAwait(false);
        var gaps = coalitions.Zip(replayedGaps).ToDictionary();
        gaps[new string(On, causes.Count)] = GapOf(run);

        return new ShapleyExplanation(Attribute(causes, permutations, gaps), coalitions.Count, isExact);

        async Task<Gap> ReplayAsync(Simulator simulator, string coalition)
        {
            var reduced = WithOnly(coalition, causes, world) with { Play = Plays.Explain };
            var replay = await simulator.PlayAsync(reduced, controller, cancellation).ConfigureAwait(false);
            return GapOf(replay);
        }

        Gap GapOf(RunRecord replay)
        {
            var planned = replay.Solves.Count > 0 ? replay.Planned : run.Planned;
            var realised = replay.Outcome;
            return new Gap(realised.TotalCost - planned.TotalCost, realised.EvShortfallKwh - planned.EvShortfallKwh);
        }
    }

    private static World WithOnly(string coalition, List<DeviationCause> causes, World world)
    {
        foreach (var (index, cause) in causes.Index())
        {
            if (coalition[index] == Off)
                world = cause.Remove(world);
        }

        return world;
    }

    /// <summary>The causes' parts, the largest first, and then any gap that remains with all causes off.</summary>
    private static List<CausePart> Attribute(
        List<DeviationCause> causes,
        List<int[]> permutations,
        Dictionary<string, Gap> gaps
    )
    {
        var parts = causes.Select(ShapleyValue).OrderByDescending(part => Math.Abs(part.Cost)).ToList();
        var rest = gaps[new string(Off, causes.Count)];
        if (Math.Abs(rest.Cost) + Math.Abs(rest.ShortfallKwh) > NegligibleGap)
        {
            const string Description = "The controller's own guesses, approximations and corrections";
            parts.Add(new CausePart("controller", Description, rest.Cost, rest.ShortfallKwh));
        }

        return parts;

        CausePart ShapleyValue(DeviationCause cause, int index)
        {
            var contributions = permutations.ConvertAll(permutation => MarginalGap(index, permutation, gaps));
            var cost = contributions.Average(gap => gap.Cost);
            var shortfallKwh = contributions.Average(gap => gap.ShortfallKwh);
            return new CausePart(cause.Name, cause.Description, cost, shortfallKwh);
        }
    }

    /// <summary>What a cause adds to those that come before it in a permutation.</summary>
    private static Gap MarginalGap(int cause, int[] permutation, Dictionary<string, Gap> gaps)
    {
        var rank = Array.IndexOf(permutation, cause);
        var before = gaps[CoalitionOf(permutation, size: rank)];
        var after = gaps[CoalitionOf(permutation, size: rank + 1)];
        return new Gap(after.Cost - before.Cost, after.ShortfallKwh - before.ShortfallKwh);
    }

    private static IEnumerable<string> PartialCoalitions(int[] permutation) =>
        Enumerable.Range(0, permutation.Length).Select(size => CoalitionOf(permutation, size));

    /// <summary>The coalition of a permutation's first causes.</summary>
    private static string CoalitionOf(int[] permutation, int size)
    {
        var flags = new char[permutation.Length];
        foreach (var (rank, cause) in permutation.Index())
            flags[cause] = rank < size ? On : Off;
        return new string(flags);
    }

    private static List<int[]> AllPermutations(int[] causes)
    {
        if (causes.Length == 0)
            return [causes];

        var permutations = new List<int[]>();
        foreach (var first in causes)
        {
            var others = Array.FindAll(causes, cause => cause != first);
            foreach (var rest in AllPermutations(others))
                permutations.Add([first, .. rest]);
        }

        return permutations;
    }

    /// <summary>
    /// Antithetic sampling: a permutation and its reverse split every interaction between two causes evenly, as the
    /// exact value does.
    /// </summary>
    private static List<int[]> SamplePermutations(int causeCount, int pairs)
    {
        var permutations = new List<int[]>();
        for (var pair = 0; pair < pairs; pair++)
        {
            var random = new RandomStream(seed: pair, "explanation", "order");
            var sortKeys = new double[causeCount];
            for (var cause = 0; cause < causeCount; cause++)
                sortKeys[cause] = random.StandardNormal();

            int[] shuffled = [.. Enumerable.Range(0, causeCount).OrderBy(cause => sortKeys[cause])];
            permutations.Add(shuffled);
            permutations.Add([.. Enumerable.Reverse(shuffled)]);
        }

        return permutations;
    }

    /// <summary>Realised minus planned.</summary>
    private readonly record struct Gap(double Cost, double ShortfallKwh);
}
