namespace GridTwin.Studies;

/// <summary>
/// Shrinks a failure, as property-based testing does. It switches off each stressor that the failure does not need, and
/// lowers each remaining severity by bisection, to within a sixty-fourth of its range.
/// </summary>
internal sealed class FailureShrinker(ScenarioEvaluator evaluator, Attempt failure)
{
    private const int Bisections = 6;

    private Attempt _smallest = failure;

    private StressScenario SmallestScenario => _smallest.Scenario;

    public async Task<Attempt> RunAsync()
    {
        await DropStressorsAsync().ConfigureAwait(false);
        foreach (var (stressorIndex, stressor) in SmallestScenario.Stressors.Index())
        {
            for (var severityIndex = 0; severityIndex < stressor.SeverityCount; severityIndex++)
                await LowerSeverityAsync(stressorIndex, severityIndex).ConfigureAwait(false);
        }

        await DropStressorsAsync().ConfigureAwait(false);
        return _smallest;
    }

    private async Task DropStressorsAsync()
    {
        int causesBefore;
        do
        {
            causesBefore = SmallestScenario.CauseCount;
            for (var index = 0; index < SmallestScenario.Settings.Count; index++)
            {
                if (SmallestScenario.Settings[index] is not null)
                    await KeepIfFailingAsync(SmallestScenario.With(index, setting: null)).ConfigureAwait(false);
            }
        } while (SmallestScenario.CauseCount < causesBefore);
    }

    private async Task LowerSeverityAsync(int stressorIndex, int severityIndex)
    {
        if (SmallestScenario.Settings[stressorIndex] is not { } setting)
            return;

        Task<bool> FailsAt(double severity) =>
            KeepIfFailingAsync(SmallestScenario.With(stressorIndex, setting.With(severityIndex, severity)));

        if (await FailsAt(0).ConfigureAwait(false))
            return;

        var holding = 0.0;
        var failing = setting.Severities[severityIndex];
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middle = (holding + failing) / 2;
            if (await FailsAt(middle).ConfigureAwait(false))
                failing = middle;
            else
                holding = middle;
        }
    }

    /// <summary>Returns whether the scenario fails. If it does, it becomes the smallest failure.</summary>
    private async Task<bool> KeepIfFailingAsync(StressScenario scenario)
    {
        // Different settings can round to the same twin, which need not be played again.
        if (scenario.Sets().SequenceEqual(SmallestScenario.Sets()))
        {
            _smallest = _smallest with { Scenario = scenario };
            return true;
        }

        var attempt = await evaluator.EvaluateAsync(scenario).ConfigureAwait(false);
        if (attempt.IsBroken)
            _smallest = attempt;
        return attempt.IsBroken;
    }
}
