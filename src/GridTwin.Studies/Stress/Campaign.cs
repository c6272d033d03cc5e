namespace GridTwin.Studies;

/// <summary>The twin under one combination of swept values, which are written <c>path=value</c>.</summary>
internal sealed record SweepVariant(IReadOnlyList<string> Sets, Twin Twin, TwinSource Source)
{
    /// <summary>Its key in a journal that several campaigns share. Null is its place in the sweep.</summary>
    public int? JournalKey { get; init; }
}

/// <summary>
/// A Monte Carlo comparison with common random numbers: every controller and variant is played with the same seeds. The
/// oracle, if there is one, is played too, as the yardstick for regret.
/// </summary>
internal sealed record Campaign(
    IReadOnlyList<SweepVariant> Variants,
    IReadOnlyList<NamedController> NamedControllers,
    NamedController? Oracle,
    int FirstSeed,
    int Runs,
    bool Ideal
)
{
    public bool IsRandom => Variants.Any(variant => variant.Twin.IsRandom(Ideal));

    private IEnumerable<NamedController> ControllersAndOracle =>
        Oracle is null ? NamedControllers : NamedControllers.UnionBy([Oracle], controller => controller.Name);

    /// <summary>Every run, seed by seed, so that a campaign that is cut short has compared like with like.</summary>
    public List<CampaignRun> AllRuns()
    {
        var runs =
            from seed in Enumerable.Range(FirstSeed, Runs)
            from variant in Enumerable.Range(0, Variants.Count)
            from controller in ControllersAndOracle
            select new CampaignRun(variant, controller.Name, seed);
        return [.. runs];
    }

    /// <summary>
    /// Plays the runs that the journal does not hold yet. One that fails is reported but not journalled, so it is tried
    /// again when the campaign is resumed.
    /// </summary>
    public async Task<List<CampaignRun>> RunAsync(Journal journal, RunPool workers, CancellationToken cancellation)
    {
        var runs = await workers.PlayAsync(AllRuns(), FindOrPlayAsync, cancellation).ConfigureAwait(false);
        return [.. runs.Select(new OracleComparison(Oracle, runs).WithRegret)];

        async Task<CampaignRun> FindOrPlayAsync(Player play, CampaignRun run)
        {
            var key = Variants[run.Variant].JournalKey ?? run.Variant;
            if (journal.Find(run with { Variant = key }) is { } journalled)
                return journalled with { Variant = run.Variant };

            var played = await PlayAsync(play, run, cancellation).ConfigureAwait(false);
            if (played.Error is null)
                journal.Add(played with { Variant = key });
            return played;
        }
    }

    public RunRequest RequestFor(CampaignRun run)
    {
        var controller = ControllersAndOracle.First(candidate => candidate.Name == run.Controller);
        return new RunRequest(Variants[run.Variant].Source, controller, run.Seed, Ideal);
    }

    private async Task<CampaignRun> PlayAsync(Player play, CampaignRun run, CancellationToken cancellation)
    {
        try
        {
            var metrics = await play(RequestFor(run), () => Variants[run.Variant].Twin).ConfigureAwait(false);
            return run with { Metrics = metrics };
        }
        catch (OutsideFailureException exception)
        {
            cancellation.ThrowIfCancellationRequested();
            return run with { Error = exception.Message };
        }
    }
}
