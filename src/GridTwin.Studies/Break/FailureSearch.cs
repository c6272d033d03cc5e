namespace GridTwin.Studies;

/// <summary>The outcome of a search.</summary>
/// <param name="Attempt">The shrunken failure if there is one, and otherwise the nearest miss.</param>
/// <param name="StressorCount">How many stressors the twin offers.</param>
/// <param name="SearchRuns">The runs spent on the search.</param>
/// <param name="ShrinkRuns">The runs spent on shrinking the failure.</param>
internal sealed record FailureSearchResult(Attempt Attempt, int StressorCount, int SearchRuns, int ShrinkRuns);

/// <summary>
/// Falsification: a search for a scenario in which a controller fails its requirements. Monte Carlo runs seldom meet a
/// rare fault at the worst moment, so this search ignores probability. It alternates three strategies: each stressor
/// alone at its harshest, swept over time; many stressors at once; and small mutations of the nearest miss so far.
/// </summary>
internal sealed class FailureSearch(Twin twin, ScenarioEvaluator evaluator)
{
    // The size is fixed, so that the result does not depend on the number of workers.
    private const int BatchSize = 8;
    private const int MaxSeed = 1_000_000;

    // The fractional parts of its multiples fill the range from 0 to 1 evenly, however many are taken.
    private const double GoldenRatio = 0.6180339887498949;

    // The first passes put each stressor in the last, the middle and the first third of its range of positions.
    private const int OpeningPasses = 3;

    private const double SimultaneousFaultsProbability = 0.5;
    private const double MinShareOn = 0.4;
    private const double HarshestProbability = 0.5;
    private const double SwitchOffProbability = 0.3;
    private const double KeepSettingProbability = 0.5;
    private const double NewSeedProbability = 0.2;
    private const double MutationStandardDeviation = 0.1;
    private const double MutationSeverityBias = 0.1;

    private static readonly Distribution UnitInterval = new Distribution.Uniform(0, 1);

    private readonly List<Stressor> _stressors = Stressors.Of(twin);
    private readonly RandomStream _random = new(twin.Seed, "break", "search");
    private int _sweeps;

    private StressScenario AllOff => new(_stressors, new StressorSetting?[_stressors.Count], twin.Seed);

    public async Task<FailureSearchResult> RunAsync(int budget)
    {
        var nearest = await evaluator.EvaluateAsync(AllOff).ConfigureAwait(false);
        if (nearest.Crash is { } crash)
            throw new OutsideFailureException(crash);

        var canVary = _stressors.Count > 0 || twin.Expected.DrawsSessions;
        for (var round = 0; canVary && !nearest.IsBroken && evaluator.Played < budget; round++)
        {
            var batch = new StressScenario[Math.Min(BatchSize, budget - evaluator.Played)];
            for (var index = 0; index < batch.Length; index++)
                batch[index] = NextScenario(round, nearest.Scenario);

            var attempts = await evaluator.EvaluateAsync(batch).ConfigureAwait(false);
            nearest = MostPromising(nearest, attempts);
        }

        var searchRuns = evaluator.Played;
        var shrunk = nearest;
        if (nearest.IsBroken)
            shrunk = await new FailureShrinker(evaluator, nearest).RunAsync().ConfigureAwait(false);

        var shrinkRuns = evaluator.Played - searchRuns;
        return new FailureSearchResult(shrunk, _stressors.Count, searchRuns, shrinkRuns);
    }

    /// <summary>The failure with the fewest causes, or else the attempt that came nearest to failing.</summary>
    private static Attempt MostPromising(Attempt nearestSoFar, Attempt[] attempts)
    {
        var simplestFailure = attempts.Where(attempt => attempt.IsBroken).MinBy(attempt => attempt.Scenario.CauseCount);
        return simplestFailure ?? attempts.Prepend(nearestSoFar).MaxBy(attempt => attempt.Nearness) ?? nearestSoFar;
    }

    private StressScenario NextScenario(int round, StressScenario nearestMiss)
    {
        if (_stressors.Count == 0)
            return ManyStressors();

        return (round % 4) switch
        {
            0 or 2 => SingleStressor(),
            1 => ManyStressors(),
            _ => Mutate(nearestMiss),
        };
    }

    /// <summary>The opening passes try every stressor. After them, only faults are left to be moved in time.</summary>
    private StressScenario SingleStressor()
    {
        var sweep = _sweeps;
        _sweeps++;

        var (pass, index) = Math.DivRem(sweep, _stressors.Count);
        if (pass == 0 || (pass < OpeningPasses && _stressors[index].HasPosition))
        {
            var middleOfThird = ((pass * 2) + 2.5) / 3 % 1;
            return AloneAtHarshest(index, middleOfThird);
        }

        var movableFaults = Enumerable
            .Range(0, _stressors.Count)
            .Where(other => _stressors[other] is { IsFault: true, HasPosition: true })
            .ToList();
        if (movableFaults.Count == 0)
            return ManyStressors();

        var (faultPass, turn) = Math.DivRem(sweep, movableFaults.Count);
        return AloneAtHarshest(movableFaults[turn], position: faultPass * GoldenRatio % 1);
    }

    private StressScenario AloneAtHarshest(int index, double position)
    {
        var severities = Enumerable.Repeat(1.0, _stressors[index].SeverityCount);
        return AllOff.With(index, new StressorSetting([.. severities], position));
    }

    /// <summary>Often the faults strike at the same moment, which chance would almost never arrange.</summary>
    private StressScenario ManyStressors()
    {
        double? faultPosition = _random.Happens(SimultaneousFaultsProbability) ? Uniform() : null;
        var shareOn = MinShareOn + ((1 - MinShareOn) * Uniform());
        var settings = new StressorSetting?[_stressors.Count];
        foreach (var (index, stressor) in _stressors.Index())
        {
            if (_random.Happens(shareOn))
                settings[index] = RandomSetting(stressor, stressor.IsFault ? faultPosition : null);
        }

        return new StressScenario(_stressors, settings, RandomSeed());
    }

    /// <summary>Switches one stressor off or draws it afresh, and nudges some of the others.</summary>
    private StressScenario Mutate(StressScenario scenario)
    {
        var switched = (int)(Uniform() * _stressors.Count);
        var settings = scenario.Settings.ToArray();
        foreach (var (index, setting) in scenario.Settings.Index())
        {
            if (index == switched)
            {
                var switchesOff = setting is not null && _random.Happens(SwitchOffProbability);
                settings[index] = switchesOff ? null : RandomSetting(_stressors[index], position: null);
            }
            else if (setting is not null && !_random.Happens(KeepSettingProbability))
            {
                settings[index] = Nudge(setting);
            }
        }

        var seed = _random.Happens(NewSeedProbability) ? RandomSeed() : scenario.Seed;
        return new StressScenario(_stressors, settings, seed);
    }

    private StressorSetting Nudge(StressorSetting setting)
    {
        var severities = new List<double>();
        foreach (var severity in setting.Severities)
            severities.Add(AddNoise(severity + MutationSeverityBias));
        return new StressorSetting(severities, AddNoise(setting.Position));
    }

    private StressorSetting RandomSetting(Stressor stressor, double? position)
    {
        var severities = new double[stressor.SeverityCount];
        for (var index = 0; index < severities.Length; index++)
            severities[index] = _random.Happens(HarshestProbability) ? 1 : Uniform();
        return new StressorSetting(severities, position ?? Uniform());
    }

    private double AddNoise(double value) =>
        Math.Clamp(value + (MutationStandardDeviation * _random.StandardNormal()), 0, 1);

    private int RandomSeed() => 1 + (int)(Uniform() * MaxSeed);

    private double Uniform() => _random.Draw(UnitInterval);
}
