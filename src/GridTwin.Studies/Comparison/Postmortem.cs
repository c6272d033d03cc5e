using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A run that missed a goal, played again in full to see why.</summary>
/// <param name="Record">The run.</param>
/// <param name="Controller">The name of its controller.</param>
/// <param name="Goal">What it missed.</param>
/// <param name="Seed">Null for the twin's own.</param>
internal sealed record Postmortem(RunRecord Record, string Controller, Requirement Goal, int? Seed)
{
    private const int MaxPerContest = 3;

    // Playing a run again must add little to the work: so there must be many runs already, or short ones.
    private const int MinRunsOfLongTwin = 5;
    private const int MaxStepsOfShortTwin = 200;

    /// <summary>The remedies that were checked on the same run.</summary>
    public IReadOnlyList<Trial> Trials { get; init; } = [];

    /// <summary>The violations that count towards the goal's metric.</summary>
    public IEnumerable<Violation> Violations =>
        Record.Violations.Where(violation =>
            Goal.MetricName switch
            {
                Metric.Shortfall or Metric.Delivered or Metric.WorstDriver => violation.Kind == Violation.ShortfallKind,
                Metric.OverLimit or Metric.PeakLoading => SiteLimits.Includes(violation.Kind),
                Metric.Trips or Metric.DarkMinutes => violation.Kind == ProtectionTrip.Kind,
                Metric.Unserved => violation.Kind == Load.UnservedKind,
                Metric.Violations => true,
                _ => false,
            }
        );

    /// <summary>The first trip, which leads to the others, or else the longest or the largest violation.</summary>
    public Violation? Chief =>
        Violations.FirstOrDefault(violation => violation.Kind == ProtectionTrip.Kind)
        ?? Violations.MaxBy(violation => (violation.End - violation.Start, violation.Worst));

    /// <summary>
    /// A fixed plan would not use a larger supply, and asking it for more ignores what held it back. So a driver whom
    /// it leaves short gets no advice.
    /// </summary>
    public bool CanBeAdvised =>
        Chief is { } chief && (Controller != Remedies.Schedule || chief.Kind != Violation.ShortfallKind);

    /// <summary>Null if the run fails this time. Remedies are checked only if it misses the goal again.</summary>
    public static async Task<Postmortem?> OfAsync(Rerun run, Requirement goal)
    {
        Postmortem? postmortem = null;
        try
        {
            var record = await run.PlayAsync(run.World).ConfigureAwait(false);
            postmortem = new Postmortem(record, run.ControllerName, goal, run.Request.Seed);
            if (goal.IsMetBy(Metric.Of(record).GetValueOrDefault(goal.MetricName)) || !postmortem.CanBeAdvised)
                return postmortem;

            if (record.Trips.Count > 0 && !run.Request.UsesOutside)
            {
                var unprotected = run.World.WithoutProtection() with { Play = Plays.NoTrips };
                record = record with { WithoutTrips = await run.PlayAsync(unprotected).ConfigureAwait(false) };
            }

            var checks = new AdviceChecks(record, run.ControllerName, AdviceScope.Cheap, run.PlayAsync);
            return postmortem with { Record = record, Trials = await checks.RunAsync(run.World).ConfigureAwait(false) };
        }
        catch (OutsideFailureException)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            return postmortem;
        }
    }

    /// <summary>The worst runs of the first troubled contenders. Outside programs are not started again.</summary>
    public static async Task<Dictionary<ControllerResult, Postmortem>> OfWorstRunsAsync(
        Contest contest,
        Site site,
        Func<ControllerResult, int, Rerun> runOf
    )
    {
        var postmortems = new Dictionary<ControllerResult, Postmortem>();
        foreach (var contender in contest.Troubled.Take(MaxPerContest))
        {
            var runs = contender.Result.Finished.Count;
            if (contender.Concern is not { } goal || contender.SeedsMissing(goal) is not [var seed, ..])
                continue;

            var run = runOf(contender.Result, seed);
            var isCheap =
                !run.Request.UsesOutside && (runs >= MinRunsOfLongTwin || site.Time.Count <= MaxStepsOfShortTwin);
            if (isCheap && await OfAsync(run, goal).ConfigureAwait(false) is { } postmortem)
                postmortems[contender.Result] = postmortem;
        }

        return postmortems;
    }
}
