using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A plan, and the twin in whose realities it is to be played.</summary>
internal sealed record Candidate(string Name, Plan Plan, Twin Twin);

/// <summary>What every study works with: a way to plan a twin, to share out solves, and to play plans.</summary>
internal sealed record StudyContext(
    int Seed,
    SolverOptions Solver,
    int Runs,
    RunPool Workers,
    CancellationToken Cancellation
)
{
    public ParallelOptions Parallel =>
        new() { MaxDegreeOfParallelism = Workers.Count, CancellationToken = Cancellation };

    public PlanRequest RequestFor(Twin twin) => new(World.Draw(twin, Seed).Expected, twin.Expected.Time, Solver);

    /// <summary>Plays each plan in the same realities. They are drawn from streams that no scenario is.</summary>
    public async Task<List<ControllerResult>> PlayAsync(
        IReadOnlyList<Candidate> candidates,
        Func<Twin, TwinSource> sourceOf
    )
    {
        if (Runs == 0)
            return [];

        // Here the sessions are drawn once. A worker draws the same from the order's seed.
        var twins = candidates.Select(candidate => World.WithFixedSessions(candidate.Twin, Seed)).ToList();
        var orders = candidates
            .Select(candidate => new RunRequest(
                sourceOf(candidate.Twin),
                NamedController.Following(candidate.Name, candidate.Plan),
                null,
                SessionSeed: Seed
            ))
            .ToList();
        List<CampaignRun> trials =
        [
            .. candidates.SelectMany(
                (candidate, index) =>
                    Enumerable.Range(Seed, Runs).Select(seed => new CampaignRun(index, candidate.Name, seed))
            ),
        ];
        var played = await Workers
            .PlayAsync(
                trials,
                async (play, trial) =>
                    trial with
                    {
                        Metrics = await play(orders[trial.Variant] with { Seed = trial.Seed }, () =>
                                twins[trial.Variant]
                            )
                            .ConfigureAwait(false),
                    },
                Cancellation
            )
            .ConfigureAwait(false);
        return
        [
            .. played
                .GroupBy(trial => trial.Variant)
                .Select(own => new ControllerResult(own.Key, candidates[own.Key].Name, [.. own], 0)),
        ];
    }
}
