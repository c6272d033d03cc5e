namespace GridTwin.Studies;

/// <summary>The outcome of a search. The attempt is the shrunken failure if there is one, and otherwise the nearest miss.</summary>
internal sealed record FailureSearchResult(
    Attempt Attempt,
    int Levers,
    int Searched,
    int Shrinking,
    int CausesBeforeShrinking
);

/// <summary>
/// Looks for a reality in which a controller fails. Random runs rarely meet a rare fault, and more rarely at the wrong moment,
/// so this ignores likelihood and takes turns: each cause alone at its harshest, swept over time; many causes together; and
/// small changes to the nearest miss so far.
/// </summary>
internal sealed class FailureSearch(Twin twin, ScenarioEvaluator judge)
{
    // Fixed, so that the result does not depend on the number of workers.
    private const int Batch = 8;
    private const double GoldenRatio = 0.6180339887498949;
    private static readonly Distribution Unit = new Distribution.Uniform(0, 1);
    private readonly List<Stressor> _levers = Stressors.Of(twin);
    private readonly RandomStream _chance = new(twin.Seed, "break", "search");
    private int _sweeps;

    private StressScenario Calm => new(_levers, new StressorSetting?[_levers.Count], twin.Seed);

    public async Task<FailureSearchResult> RunAsync(int budget)
    {
        var nearest = await judge.TryAsync(Calm).ConfigureAwait(false);
        if (nearest.Crash is { } crash)
            throw new OutsideFailureException(crash);

        var hasVariety = _levers.Count > 0 || twin.Expected.DrawsSessions;
        for (var round = 0; !nearest.IsBroken && hasVariety && judge.Played < budget; round++)
        {
            Func<StressScenario> next = (round % 4, _levers.Count) switch
            {
                (0 or 2, > 0) => Alone,
                (3, > 0) => () => Near(nearest.Mishaps),
                _ => Together,
            };
            var attempts = await judge
                .TryAsync([.. Enumerable.Range(0, Math.Min(Batch, budget - judge.Played)).Select(_ => next())])
                .ConfigureAwait(false);
            nearest = attempts.Where(attempt => attempt.IsBroken).MinBy(attempt => attempt.Mishaps.Causes)
                ?? attempts.Prepend(nearest).MaxBy(attempt => attempt.Nearness)
                ?? nearest;
        }

        var searched = judge.Played;
        var shrunk = nearest.IsBroken
            ? await new FailureShrinker(judge, nearest).RunAsync().ConfigureAwait(false)
            : nearest;
        return new(shrunk, _levers.Count, searched, judge.Played - searched, nearest.Mishaps.Causes);
    }

    private double Uniform() => _chance.Draw(Unit);

    private int AnySeed() => 1 + (int)(Uniform() * 1_000_000);

    /// <summary>Every lever once; then only those with a position, at positions that fill the range evenly however many there are.</summary>
    private StressScenario Alone()
    {
        List<int> movable =
        [
            .. Enumerable.Range(0, _levers.Count).Where(index => _levers[index] is { HasPosition: true, Path: null }),
        ];
        var sweep = _sweeps++;

        // A forecast error has three positions, and a fault as many as there are minutes.
        if (sweep < 3 * _levers.Count && (sweep < _levers.Count || _levers[sweep % _levers.Count].HasPosition))
        {
            return Calm.With(
                sweep % _levers.Count,
                Harshest(_levers[sweep % _levers.Count], ((sweep / _levers.Count * 2) + 2.5) / 3 % 1)
            );
        }

        if (movable.Count == 0)
            return Together();
        var lever = movable[sweep % movable.Count];
        return Calm.With(lever, Harshest(_levers[lever], sweep / movable.Count * GoldenRatio % 1));
    }

    private static StressorSetting Harshest(Stressor lever, double position) =>
        new([.. Enumerable.Repeat(1.0, lever.Severities)], position);

    /// <summary>Half the time the faults strike together, which chance almost never arranges.</summary>
    private StressScenario Together()
    {
        double? moment = _chance.Happens(0.5) ? Uniform() : null;
        var share = 0.4 + (0.6 * Uniform());
        return new(
            _levers,
            [
                .. _levers.Select(lever =>
                    _chance.Happens(share) ? AnyPull(lever, lever.Path is null ? moment : null) : null
                ),
            ],
            AnySeed()
        );
    }

    private StressorSetting AnyPull(Stressor lever, double? position) =>
        new(
            [.. Enumerable.Range(0, lever.Severities).Select(_ => _chance.Happens(0.5) ? 1 : Uniform())],
            position ?? Uniform()
        );

    private StressScenario Near(StressScenario mishaps)
    {
        double Nudged(double value, double mean) => Math.Clamp(value + mean + (0.1 * _chance.StandardNormal()), 0, 1);

        var switched = (int)(Uniform() * _levers.Count);
        return new(
            _levers,
            [
                .. mishaps.Pulls.Select(
                    (pull, index) =>
                        index == switched
                            ? (pull is not null && _chance.Happens(0.3) ? null : AnyPull(_levers[index], null))
                        : pull is null || _chance.Happens(0.5) ? pull
                        : new StressorSetting(
                            [.. pull.Severities.Select(severity => Nudged(severity, 0.1))],
                            Nudged(pull.Position, 0)
                        )
                ),
            ],
            _chance.Happens(0.2) ? AnySeed() : mishaps.Seed
        );
    }
}
