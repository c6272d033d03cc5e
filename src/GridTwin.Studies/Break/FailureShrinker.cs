namespace GridTwin.Studies;

/// <summary>Reduces a failure until no cause can be dropped, and none made milder by more than a sixty-fourth of its range.</summary>
internal sealed class FailureShrinker(ScenarioEvaluator judge, Attempt failure)
{
    private const int Halvings = 6;
    private Attempt _smallest = failure;

    public async Task<Attempt> RunAsync()
    {
        await DropCausesAsync().ConfigureAwait(false);
        foreach (var (index, lever) in _smallest.Mishaps.Levers.Index())
        {
            for (var severity = 0; severity < lever.Severities; severity++)
                await SoftenAsync(index, severity).ConfigureAwait(false);
        }

        await DropCausesAsync().ConfigureAwait(false);
        return _smallest;
    }

    private async Task DropCausesAsync()
    {
        for (var before = int.MaxValue; _smallest.Mishaps.Causes < before; )
        {
            before = _smallest.Mishaps.Causes;
            for (var index = 0; index < _smallest.Mishaps.Pulls.Count; index++)
            {
                if (_smallest.Mishaps.Pulls[index] is not null)
                    await StillFailsAsync(_smallest.Mishaps.With(index, null)).ConfigureAwait(false);
            }
        }
    }

    private async Task SoftenAsync(int index, int severity)
    {
        if (_smallest.Mishaps.Pulls[index] is not { } pull)
            return;

        Task<bool> FailsAt(double value) => StillFailsAsync(_smallest.Mishaps.With(index, pull.With(severity, value)));
        var (passes, fails) = (0.0, pull.Severities[severity]);
        if (await FailsAt(0).ConfigureAwait(false))
            return;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (passes + fails) / 2;
            (passes, fails) = await FailsAt(middle).ConfigureAwait(false) ? (passes, middle) : (middle, fails);
        }
    }

    private async Task<bool> StillFailsAsync(StressScenario mishaps)
    {
        // Different pulls can round to the same twin.
        var attempt = mishaps.Sets().SequenceEqual(_smallest.Mishaps.Sets())
            ? _smallest with
            {
                Mishaps = mishaps,
            }
            : await judge.TryAsync(mishaps).ConfigureAwait(false);
        if (attempt.IsBroken)
            _smallest = attempt;
        return attempt.IsBroken;
    }
}
