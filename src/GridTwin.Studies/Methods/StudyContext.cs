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

    public PlanRequest RequestFor(Twin twin) =>
        Planner.Settled(new PlanRequest(World.Draw(twin, Seed).Expected, twin.Expected.Time, Solver));

    /// <summary>A candidate's Monte Carlo run, as yet without its seed.</summary>
    public RunRequest RunRequestFor(Candidate candidate, TwinSource source, NamedController? controller)
    {
        var player = controller ?? NamedController.Following(candidate.Name, candidate.Plan);
        return new RunRequest(source, player, Seed: null, SessionSeed: Seed);
    }

    /// <summary>
    /// Plays each plan in the same Monte Carlo runs. These are out of sample: no scenario that was planned on comes
    /// from their random streams. A controller, if there is one, runs each candidate's twin in place of its plan.
    /// </summary>
    public async Task<List<ControllerResult>> PlayAsync(
        IReadOnlyList<Candidate> candidates,
        Func<Twin, TwinSource> sourceOf,
        NamedController? controller = null
    )
    {
        if (Runs == 0)
            return [];

        // The sessions are drawn once here. A worker elsewhere draws the same ones from the request's session seed.
        var twins = candidates.Select(candidate => World.WithFixedSessions(candidate.Twin, Seed)).ToList();
        var requests = candidates.Select(each => RunRequestFor(each, sourceOf(each.Twin), controller)).ToList();

        // Each candidate takes the place of a campaign's variant.
        var runs =
            from index in Enumerable.Range(0, candidates.Count)
            from seed in Enumerable.Range(Seed, Runs)
            select new CampaignRun(index, candidates[index].Name, seed);
        var finished = await Workers.PlayAsync(runs.ToList(), PlayRunAsync, Cancellation).ConfigureAwait(false);
        return [.. finished.GroupBy(run => run.Variant).Select(ResultOf)];

        async Task<CampaignRun> PlayRunAsync(Player play, CampaignRun run)
        {
            var request = requests[run.Variant] with { Seed = run.Seed };
            var metrics = await play(request, () => twins[run.Variant]).ConfigureAwait(false);
            return run with { Metrics = metrics };
        }

        ControllerResult ResultOf(IGrouping<int, CampaignRun> group) =>
            new(group.Key, candidates[group.Key].Name, [.. group], FailedRuns: 0);
    }
}
