namespace GridTwin.Studies;

/// <summary>The twin under one combination of swept values, which are written <c>path=value</c>.</summary>
internal sealed record SweepVariant(IReadOnlyList<string> Sets, Twin Twin, TwinSource Source);

/// <summary>One run of a campaign. It has either metrics or an error.</summary>
internal sealed record CampaignRun(
    int Variant,
    string Controller,
    int Seed,
    IReadOnlyDictionary<string, double>? Metrics = null,
    string? Error = null
);

/// <summary>Several controllers through the same realities. The oracle, if there is one, is played too, as the yardstick for regret.</summary>
internal sealed record Campaign(
    IReadOnlyList<SweepVariant> Variants,
    IReadOnlyList<NamedController> NamedControllers,
    NamedController? Oracle,
    int FirstSeed,
    int Runs,
    bool Ideal
)
{
    private IEnumerable<NamedController> Played =>
        Oracle is null ? NamedControllers : NamedControllers.UnionBy([Oracle], contender => contender.Name);

    /// <summary>Reality by reality, so that a campaign cut short has compared like with like.</summary>
    public List<CampaignRun> Trials() =>
        [
            .. from seed in Enumerable.Range(FirstSeed, Runs)
            from variant in Enumerable.Range(0, Variants.Count)
            from contender in Played
            select new CampaignRun(variant, contender.Name, seed),
        ];

    /// <summary>Plays what the journal does not hold yet. A run that fails is reported, and tried again when the campaign is resumed.</summary>
    public async Task<List<CampaignRun>> RunAsync(Journal journal, RunPool workers, CancellationToken cancellation)
    {
        var played = await workers
            .PlayAsync(
                Trials(),
                async (play, trial) =>
                {
                    if (journal.Find(trial) is { } earlier)
                        return earlier;
                    try
                    {
                        var (variant, contender) = (
                            Variants[trial.Variant],
                            Played.First(each => each.Name == trial.Controller)
                        );
                        trial = trial with
                        {
                            Metrics = await play(new(variant.Source, contender, trial.Seed, Ideal), () => variant.Twin)
                                .ConfigureAwait(false),
                        };
                    }
                    catch (OutsideFailureException exception)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        return trial with { Error = exception.Message };
                    }

                    journal.Add(trial);
                    return trial;
                },
                cancellation
            )
            .ConfigureAwait(false);

        var oracles = played
            .Where(trial => trial.Controller == Oracle?.Name)
            .ToDictionary(trial => (trial.Variant, trial.Seed), trial => trial.Metrics);
        return
        [
            .. played.Select(trial =>
                trial.Metrics is { } own && oracles.GetValueOrDefault((trial.Variant, trial.Seed)) is { } oracle
                    ? trial with
                    {
                        Metrics = Metric.WithRegret(own, oracle),
                    }
                    : trial
            ),
        ];
    }
}
