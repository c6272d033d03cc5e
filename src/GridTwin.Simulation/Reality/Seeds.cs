namespace GridTwin.Simulation;

/// <summary>From just after an instant on, what has not yet been seen is drawn from another seed.</summary>
internal readonly record struct Future(Instant After, int Seed);

/// <summary>
/// The seeds of one run. A copy of a run can be given another future, which keeps all that has been seen so far and
/// draws the rest again. A copy of that copy can be given yet another.
/// </summary>
/// <param name="First">The seed with which the run began.</param>
/// <param name="Futures">In order of time.</param>
internal sealed record Seeds(int First, IReadOnlyList<Future> Futures)
{
    // What has been seen is seldom so unlikely that none of this many draws agrees with it.
    private const int MaxCandidates = 500;

    public static Seeds Of(int seed) => new(seed, Futures: []);

    /// <summary>The future's own seed is derived, so that not even the run's seed gives back the true future.</summary>
    public Seeds WithFuture(Instant after, int seed)
    {
        var ownSeed = new RandomStream(seed, Island.Id, $"future {after.ToUnixTimeSeconds()}").Below(int.MaxValue);
        return this with { Futures = [.. Futures, new Future(after, ownSeed)] };
    }

    /// <summary>The seed that decides what first becomes known at an instant.</summary>
    public int At(Instant time) => FirstUnless(future => future.After < time);

    /// <summary>The seed of the last future for which a condition holds, or else the first seed.</summary>
    public int FirstUnless(Func<Future, bool> applies) =>
        Futures.Count == 0 ? First : Futures.Where(applies).Select(future => future.Seed).LastOrDefault(First);

    /// <summary>For what comes unannounced: each seed gives those that become known while it is in force.</summary>
    /// <param name="draw">Draws them for the whole run. It gets the number of the future, which is 0 at first.</param>
    /// <param name="knownAt">When one of them becomes known.</param>
    public IEnumerable<T> Splice<T>(Func<Seeds, int, IEnumerable<T>> draw, Func<T, Instant> knownAt)
    {
        for (var number = 0; number <= Futures.Count; number++)
        {
            var seeds = number == 0 ? this : new Seeds(Futures[number - 1].Seed, [.. Futures.Skip(number)]);
            var after = number == 0 ? Instant.MinValue : Futures[number - 1].After;
            var until = number < Futures.Count ? Futures[number].After : Instant.MaxValue;
            foreach (var item in draw(seeds, number).Where(item => knownAt(item) > after && knownAt(item) <= until))
                yield return item;
        }
    }

    /// <summary>
    /// Draws the unseen part of something again for each future, given the part that has been seen, by rejection
    /// sampling. If no candidate agrees with what has been seen, it stays as it was.
    /// </summary>
    /// <param name="drawn">What the first seed gives.</param>
    /// <param name="isOver">Whether all of it has been seen by an instant.</param>
    /// <param name="candidate">Another version from a seed, or null if that contradicts what was seen by then.</param>
    public T Revise<T>(T drawn, Func<T, Instant, bool> isOver, Func<T, Future, T?> candidate)
        where T : class
    {
        foreach (var future in Futures.TakeWhile(future => !isOver(drawn, future.After)))
        {
            var candidates = Enumerable
                .Range(0, MaxCandidates)
                .Select(attempt => candidate(drawn, future with { Seed = unchecked(future.Seed + attempt) }));
            drawn = candidates.FirstOrDefault(each => each is not null) ?? drawn;
        }

        return drawn;
    }
}
