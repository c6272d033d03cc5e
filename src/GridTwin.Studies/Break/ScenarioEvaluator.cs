namespace GridTwin.Studies;

/// <summary>How a controller fared under some mishaps. A controller that crashes there has failed too.</summary>
internal sealed record Attempt(
    StressScenario Mishaps,
    IReadOnlyList<(Requirement Requirement, double Value)> Values,
    double Objective,
    string? Crash = null
)
{
    public bool IsBroken => Crash is not null || Values.Any(result => !result.Requirement.IsMetBy(result.Value));

    /// <summary>Higher is nearer to failing. Where the requirements do not tell scenarios apart, a higher objective is a sign of strain.</summary>
    public (double, double) Nearness =>
        (
            Values
                .Select(result => result.Requirement.Excess(result.Value))
                .DefaultIfEmpty(double.NegativeInfinity)
                .Max(),
            Objective
        );
}

/// <summary>Plays scenarios. Each is loaded as the twin file that it would be written as, so what is found replays exactly.</summary>
internal sealed class ScenarioEvaluator(
    TwinSource source,
    Func<IReadOnlyList<string>, Twin> load,
    NamedController controller,
    NamedController oracle,
    IReadOnlyList<Requirement> requirements,
    RunPool workers,
    CancellationToken cancellation
)
{
    public int Played { get; private set; }

    public Task<Attempt[]> TryAsync(IReadOnlyList<StressScenario> scenarios)
    {
        Played += scenarios.Count;
        return workers.PlayAsync(scenarios, PlayAsync, cancellation);
    }

    public async Task<Attempt> TryAsync(StressScenario mishaps) => (await TryAsync([mishaps]).ConfigureAwait(false))[0];

    private async Task<Attempt> PlayAsync(Player play, StressScenario mishaps)
    {
        try
        {
            var (changed, twin) = (
                source with
                {
                    Sets = [.. source.Sets, .. mishaps.Sets()],
                },
                new Lazy<Twin>(() => load(mishaps.Sets()))
            );
            var metrics = await play(new(changed, controller, null), () => twin.Value).ConfigureAwait(false);
            if (requirements.Any(requirement => requirement.MetricName == Metric.Regret))
            {
                metrics = Metric.WithRegret(
                    metrics,
                    await play(new(changed, oracle, null), () => twin.Value).ConfigureAwait(false)
                );
            }

            return new(
                mishaps,
                [.. requirements.Select(requirement => (requirement, metrics[requirement.MetricName]))],
                metrics[Metric.Objective]
            );
        }
        catch (InputException)
        {
            // Some true values are valid only together, such as both ends of a band.
            return new(mishaps, [], double.NegativeInfinity);
        }
        catch (OutsideFailureException exception)
        {
            cancellation.ThrowIfCancellationRequested();
            return new(mishaps, [], 0, exception.Message);
        }
    }
}
