using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>What the controller did during a run: its plans, its fallbacks, and the time that it took.</summary>
internal sealed class DecisionLog(Site site)
{
    private readonly List<SolveResult> _solves = [];
    private readonly BacklogLog _backlogs = new(site);
    private (Site Site, Trace Trace)? _planned;
    private Instant _plannedUntil;
    private int _decisions;
    private TimeSpan _totalTime;
    private string? _lastFallbackCause;

    public IReadOnlyList<SolveResult> Solves => _solves;

    /// <summary>What the plans expect of each step, and how far the last one reaches. Null without a plan.</summary>
    public (Trace Trace, Instant Until)? InForce => _planned is { } planned ? (planned.Trace, _plannedUntil) : null;

    public int Fallbacks { get; private set; }

    public TimeSpan MeanTime => _totalTime / Math.Max(1, _decisions);

    /// <summary>Notes a decision. A new plan, or a new cause of fallback, is also added to the events.</summary>
    public void Note(Decision decision, Instant now, TimeSpan elapsed, List<RunEvent> events)
    {
        _decisions++;
        _totalTime += elapsed;

        if (decision.FallbackCause is { } cause)
        {
            Fallbacks++;
            if (cause != _lastFallbackCause)
                events.Add(new RunEvent(now, "controller", "fallback", cause));
        }

        _lastFallbackCause = decision.FallbackCause;
        if (decision.NewPlan is { } plan)
            NotePlan(plan, now, events);
    }

    /// <inheritdoc cref="BacklogLog.NoteDelivery"/>
    public void NoteDelivery(Device device, Instant from, Instant to) => _backlogs.NoteDelivery(device, from, to);

    /// <summary>What the plans in force expected of the steps that were realised. Null without a plan.</summary>
    public Ledger? PlannedLedger(Trace realised)
    {
        if (_planned is not { } planned)
            return null;

        var siteSoFar = planned.Site with { Time = realised.Steps };
        var inForce = planned.Trace.First(realised.Steps.Count);
        var repeatedShortfalls = _backlogs.RepeatedShortfalls(realised.Steps.Count);
        return PlannedTotals.LedgerOf(siteSoFar, inForce, _backlogs.Replanned(realised), repeatedShortfalls);
    }

    private void NotePlan(Plan plan, Instant now, List<RunEvent> events)
    {
        _planned ??= (plan.Site, new Trace(site.Assets, site.Time));
        _planned.Value.Trace.Overwrite(plan.Trace, now);
        _plannedUntil = plan.Window.End;
        _backlogs.NotePlan(plan, now);
        _solves.Add(plan.Solve);

        var kind = SolveStatus.EventKindOf(plan.Solve);
        events.Add(new RunEvent(now, "planner", kind, $"until {Text.Utc(plan.Window.End)}"));
    }
}
