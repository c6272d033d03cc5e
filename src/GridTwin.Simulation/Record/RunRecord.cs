using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>Everything known of a finished run, or of a plan that has not been played.</summary>
/// <param name="Planned">In each step, what the plan then in force expected.</param>
/// <param name="Realised">Null for a plan.</param>
/// <param name="Sessions">In order of arrival.</param>
/// <param name="Violations">In order of time.</param>
/// <param name="Schedule">The set-points, in order of time.</param>
/// <param name="Events">In order of time.</param>
/// <param name="Solves">One for each plan made.</param>
internal sealed record RunRecord(
    Ledger Planned,
    Ledger? Realised,
    IReadOnlyList<SessionOutcome> Sessions,
    IReadOnlyList<Violation> Violations,
    IReadOnlyList<ScheduleRow> Schedule,
    IReadOnlyList<RunEvent> Events,
    IReadOnlyList<SolveResult> Solves
)
{
    /// <summary>The decisions that a fallback made because an outside controller failed.</summary>
    public int Fallbacks { get; init; }

    /// <summary>The sum of all changes in the set-points of stores, generators and cars.</summary>
    public double ChurnKw =>
        Schedule
            .Where(row => !Site.Assets.Any(asset => asset.Id == row.Asset && !CommandLog.Covers(asset)))
            .GroupBy(row => row.Asset, row => row.PowerKw)
            .Sum(powers => powers.Zip(powers.Prepend(0), (after, before) => Math.Abs(after - before)).Sum());

    /// <summary>The mean wall-clock time of a decision, planning included.</summary>
    public TimeSpan DecisionTime { get; init; }

    /// <summary>The run where there is one, and otherwise the plan.</summary>
    public Ledger Outcome => Realised ?? Planned;

    public Site Site => Outcome.Site;

    /// <summary>It covers only the first steps of the run, and its site's time ends where they do.</summary>
    public bool IsPartial { get; init; }

    public string Status =>
        IsPartial ? "partial"
        : Solves.Count == 0 ? "completed"
        : Solves.Any(solve => solve.HitTimeLimit) ? "time_limit"
        : "optimal";

    public double Gap => Solves.Select(solve => solve.Gap).DefaultIfEmpty().Max();

    /// <summary>That of the first iterated plan that did not converge, or else of the last.</summary>
    public Convergence? Convergence =>
        Solves.FirstOrDefault(solve => solve.Convergence is { HasConverged: false })?.Convergence
        ?? (Solves.Count > 0 ? Solves[^1].Convergence : null);

    /// <summary>How much more than the optimum a plan may cost, for having followed quadratic fuel costs with chords.</summary>
    public double FuelCostError =>
        Solves.Count == 0
            ? 0
            : Site.Assets.OfType<Generator>().Sum(generator => generator.QuadraticCost?.MostErrorPerH(generator) ?? 0)
                * Site.Time.Start.HoursUntil(Site.Time.End);

    public static RunRecord Of(Plan plan) =>
        new(
            new(plan.Site, plan.Trace),
            null,
            [.. plan.Sessions.OrderBy(outcome => outcome.Session.Arrival)],
            plan.Violations,
            [.. plan.Schedule()],
            [],
            [plan.Solve]
        );
}
