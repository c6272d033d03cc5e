using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>How often one asset has one kind of violation, and the largest seen.</summary>
internal sealed record ViolationProbability(int Runs, Violation Largest, int LargestSeed);

/// <summary>What a schedule does over several realities.</summary>
internal sealed record OutcomeDistribution(
    int Runs,
    int FailedRuns,
    Sample TotalCost,
    IReadOnlyList<ViolationProbability> Likelihoods
);

/// <summary>The verdict on a schedule. The record is of the first reality, less the violations that are tolerated.</summary>
internal sealed record Verdict(
    bool Passes,
    RunRecord Record,
    IReadOnlyList<Violation> Tolerated,
    OutcomeDistribution? Spread
);

internal sealed record Validation(Twin Twin, IReadOnlyList<ScheduleRow> Schedule, bool Ideal, Tolerances Tolerances)
{
    public ControllerFactory Controller => (_, _, _) => new ScheduleController(Schedule, Twin.Expected);

    public World WorldOf(int seed) => World.Draw(Twin, seed, Ideal);

    /// <summary>Plays the seeds from the twin's own on. It passes if no more than a share of the runs has a violation.</summary>
    public async Task<Verdict> RunAsync(
        int runs,
        double mostFailedShare,
        RunPool workers,
        CancellationToken cancellation
    )
    {
        var first = (
            await workers
                .MapAsync(
                    [Twin.Seed],
                    (simulator, seed) => simulator.RunAsync(WorldOf(seed), Controller, cancellation),
                    cancellation
                )
                .ConfigureAwait(false)
        )[0];
        var others = await workers
            .MapAsync(
                [.. Enumerable.Range(Twin.Seed + 1, runs - 1)],
                async (simulator, seed) =>
                    Brief(
                        seed,
                        await simulator.PlayAsync(WorldOf(seed), Controller, cancellation).ConfigureAwait(false)
                    ),
                cancellation
            )
            .ConfigureAwait(false);

        List<(int Seed, double Cost, List<Violation> Violations)> all = [Brief(Twin.Seed, first), .. others];
        var failedRuns = all.Count(run => run.Violations.Count > 0);
        var likelihoods = all.SelectMany(run => run.Violations.Select(violation => (run.Seed, Violation: violation)))
            .GroupBy(seen => (seen.Violation.Asset, seen.Violation.Kind))
            .Select(alike =>
                (Runs: alike.DistinctBy(seen => seen.Seed).Count(), Largest: alike.MaxBy(seen => seen.Violation.Worst))
            )
            .Select(alike => new ViolationProbability(alike.Runs, alike.Largest.Violation, alike.Largest.Seed))
            .OrderByDescending(likelihood => likelihood.Runs);
        return new(
            failedRuns <= (mostFailedShare * runs) + 1e-9,
            first with
            {
                Violations = all[0].Violations,
            },
            [.. first.Violations.Where(Tolerances.Excuse)],
            runs > 1 ? new(runs, failedRuns, new(all.Select(run => run.Cost)), [.. likelihoods]) : null
        );
    }

    private (int, double, List<Violation>) Brief(int seed, RunRecord run) =>
        (seed, run.Outcome.TotalCost, [.. run.Violations.Where(violation => !Tolerances.Excuse(violation))]);
}
