using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Plays a schedule on the plant, once or in Monte Carlo runs, and judges it by its violations.</summary>
internal sealed record Validation(Twin Twin, IReadOnlyList<ScheduleRow> Schedule, bool Ideal, Tolerances Tolerances)
{
    private const double RoundingError = 1e-9;

    public ControllerFactory Controller => (_, _, _) => new ScheduleController(Schedule, Twin.Expected);

    public World WorldOf(int seed) => World.Draw(Twin, seed, Ideal);

    /// <summary>
    /// Plays consecutive seeds, starting with the twin's own. The schedule passes if no more than the given share of
    /// the runs has a violation.
    /// </summary>
    public async Task<Verdict> RunAsync(
        int runs,
        double maxFailedShare,
        RunPool workers,
        CancellationToken cancellation
    )
    {
        // Only the first run is kept whole, for the report.
        var records = await workers.MapAsync([Twin.Seed], RecordAsync, cancellation).ConfigureAwait(false);
        var firstRecord = records[0];
        var otherSeeds = Enumerable.Range(Twin.Seed + 1, runs - 1).ToList();
        var others = await workers.MapAsync(otherSeeds, SummariseAsync, cancellation).ConfigureAwait(false);

        List<RunSummary> summaries = [Summarise(Twin.Seed, firstRecord), .. others];
        var failedRuns = summaries.Count(run => run.Violations.Count > 0);
        var passes = failedRuns <= (maxFailedShare * runs) + RoundingError;
        var record = firstRecord with { Violations = summaries[0].Violations };
        var tolerated = firstRecord.Violations.Where(Tolerances.Tolerates).ToList();
        var distribution = runs > 1 ? DistributionOf(summaries, failedRuns) : null;
        return new Verdict(passes, record, tolerated, distribution);

        Task<RunRecord> RecordAsync(Simulator simulator, int seed) =>
            simulator.RunAsync(WorldOf(seed), Controller, cancellation);

        async Task<RunSummary> SummariseAsync(Simulator simulator, int seed)
        {
            var run = await simulator.PlayAsync(WorldOf(seed), Controller, cancellation).ConfigureAwait(false);
            return Summarise(seed, run);
        }
    }

    /// <summary>Plays a world, and leaves out the violations that are tolerated.</summary>
    public async Task<RunRecord> PlayAsync(
        World world,
        ControllerFactory controller,
        RunPool workers,
        CancellationToken cancellation
    )
    {
        var run = await workers
            .UseAsync(simulator => simulator.PlayAsync(world, controller, cancellation))
            .ConfigureAwait(false);
        return run with { Violations = Summarise(world.Seed, run).Violations };
    }

    private static OutcomeDistribution DistributionOf(List<RunSummary> runs, int failedRuns)
    {
        var totalCost = new Sample(runs.Select(run => run.Cost));
        var probabilities = runs.SelectMany(run => run.Violations, (run, violation) => (run.Seed, Violation: violation))
            .GroupBy(seen => (seen.Violation.Asset, seen.Violation.Kind))
            .Select(ProbabilityOf)
            .OrderByDescending(probability => probability.Runs);
        return new OutcomeDistribution(runs.Count, failedRuns, totalCost, [.. probabilities]);
    }

    private static ViolationProbability ProbabilityOf(IEnumerable<(int Seed, Violation Violation)> occurrences)
    {
        var runs = occurrences.DistinctBy(seen => seen.Seed).Count();
        var largest = occurrences.MaxBy(seen => seen.Violation.Worst);
        return new ViolationProbability(runs, largest.Violation, largest.Seed);
    }

    private RunSummary Summarise(int seed, RunRecord run) =>
        new(seed, run.Outcome.TotalCost, [.. run.Violations.Where(violation => !Tolerances.Tolerates(violation))]);

    /// <summary>A run's cost, and its violations that are not tolerated.</summary>
    private sealed record RunSummary(int Seed, double Cost, List<Violation> Violations);
}
