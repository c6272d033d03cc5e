using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>Everything known of a finished run, or of a plan that has not been played.</summary>
/// <param name="Planned">In each step, what the plan then in force expected. Its totals count each kWh once.</param>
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

    /// <summary>Null unless a real backend commanded the chargers. Such a run must never be played again.</summary>
    public BackendRecord? Backend { get; init; }

    /// <summary>The trips of breakers and fuses, in order of time.</summary>
    public IReadOnlyList<TripOutcome> Trips { get; init; } = [];

    /// <summary>The same run with devices that never trip. It is played only for a report that has a trip.</summary>
    public RunRecord? WithoutTrips { get; init; }

    /// <summary>For how long at least one breaker or fuse is open.</summary>
    public double DarkMinutes => SiteLimits.MinutesCoveredBy(Trips.Select(trip => trip.Violation));

    /// <summary>For each phase of each bus, in the outcome. It is empty for a site without a power flow.</summary>
    public IReadOnlyList<VoltageRange> Voltages { get; init; } = [];

    /// <summary>The sum of all changes in the set-points of stores, generators and cars.</summary>
    public double ChurnKw => Schedule.Where(IsCommand).GroupBy(row => row.Asset, row => row.PowerKw).Sum(TotalChangeKw);

    /// <summary>The mean wall-clock time of a decision, planning included.</summary>
    public TimeSpan DecisionTime { get; init; }

    /// <summary>The run where there is one, and otherwise the plan.</summary>
    public Ledger Outcome => Realised ?? Planned;

    public Site Site => Outcome.Site;

    /// <summary>It covers only the first steps of the run, and its site's time ends where they do.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Why a partial run ended, unless it was interrupted.</summary>
    public string? Failure { get; init; }

    public string Status
    {
        get
        {
            if (IsPartial)
                return "partial";
            return Solves.Count == 0 ? "completed" : SolveStatus.Of(Solves);
        }
    }

    /// <summary>The largest optimality gap of any plan.</summary>
    public double Gap => Solves.Select(solve => solve.Gap).DefaultIfEmpty().Max();

    /// <summary>That of the first iterated plan that did not converge, or else of the last plan.</summary>
    public Convergence? Convergence
    {
        get
        {
            if (Solves.Count == 0)
                return null;

            var unconverged = Solves.FirstOrDefault(solve => solve.Convergence is { HasConverged: false });
            return (unconverged ?? Solves[^1]).Convergence;
        }
    }

    /// <summary>
    /// How much more than the optimum a plan may cost, because it approximates quadratic fuel costs by straight lines.
    /// </summary>
    public double FuelCostError
    {
        get
        {
            if (Solves.Count == 0)
                return 0;

            var generators = Site.Assets.OfType<Generator>();
            var errorPerHour = generators.Sum(generator => generator.QuadraticCost?.MaxErrorPerH(generator) ?? 0);
            return errorPerHour * Site.Time.Start.HoursUntil(Site.Time.End);
        }
    }

    public static RunRecord Of(Plan plan)
    {
        var (trace, violations) = PlannedHeating.Of(plan);
        return new(
            Planned: new Ledger(plan.Site, trace),
            Realised: null,
            Sessions: [.. plan.Sessions.OrderBy(outcome => outcome.Session.Arrival)],
            Violations: violations,
            Schedule: [.. plan.Schedule()],
            Events: [],
            Solves: [plan.Solve]
        )
        {
            Voltages = plan.Voltages,
        };
    }

    private static double TotalChangeKw(IEnumerable<double> powersKw) =>
        powersKw.Zip(powersKw.Prepend(0), (after, before) => Math.Abs(after - before)).Sum();

    /// <summary>The other rows only say what was planned for loads, renewables and supplies.</summary>
    private bool IsCommand(ScheduleRow row) =>
        !Site.Assets.Any(asset => asset.Id == row.Asset && !CommandLog.Covers(asset));
}
