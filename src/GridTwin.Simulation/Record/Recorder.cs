using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>Adds up readings into steps. It is called in the event loop's fixed order, so its sums never depend on threads.</summary>
internal sealed class Recorder(Site site)
{
    private readonly TimeGrid _time = site.Time;
    private readonly Trace _realised = new(site.Assets, site.Time);
    private readonly ViolationLog _violations = new();
    private readonly List<SessionOutcome> _sessions = [];
    private readonly List<RunEvent> _events = [];
    private readonly List<SolveResult> _solves = [];
    private readonly CommandLog _commands = new();
    private (Site Site, Trace Trace)? _planned;
    private int _decisions;
    private int _fallbacks;
    private string? _lastFallbackCause;
    private TimeSpan _decisionTime;
    private (Instant Since, Breach? Breach) _imbalance;

    /// <summary>Call before <paramref name="reading"/> replaces the device's last one.</summary>
    public void Record(Device device, AssetReading reading, Instant now)
    {
        var trace = _realised[device.Asset.Id];
        CatchUp(device, now);
        if (now < _time.End)
            _commands.Note(device, reading, now);

        // What falls due on a boundary belongs to the step that ends there.
        var step = Math.Max(0, _time.StepsToCover(now - _time.Start) - 1);
        foreach (var (quantity, amount) in reading.Amounts)
            trace[quantity][step] += amount;
        if (now == _time.At(step + 1))
        {
            foreach (var (quantity, after) in reading.Levels)
                trace[quantity][step] = after(0);
        }

        _events.AddRange(reading.Events);
        reading.Violations.ForEach(_violations.Add);
        foreach (var outcome in reading.Outcomes)
        {
            _sessions.Add(outcome);
            trace[Quantity.ShortfallKwh][step] += outcome.ShortfallKwh;
            if (outcome.Shortfall() is { } shortfall)
                _violations.Add(shortfall);
        }
    }

    public Ledger LedgerAt(Instant now, IEnumerable<Device> devices)
    {
        foreach (var device in devices)
            CatchUp(device, now);
        return new(site, _realised);
    }

    public void Decided(Decision decision, Instant now, TimeSpan elapsed)
    {
        (_decisions, _decisionTime) = (_decisions + 1, _decisionTime + elapsed);
        if (decision.FallbackCause is { } cause)
        {
            _fallbacks++;
            if (cause != _lastFallbackCause)
                _events.Add(new(now, "controller", "fallback", cause));
        }

        _lastFallbackCause = decision.FallbackCause;
        if (decision.NewPlan is not { } plan)
            return;

        _planned ??= (plan.Site, new(site.Assets, _time));
        _planned.Value.Trace.Overwrite(plan.Trace, now);
        _solves.Add(plan.Solve);
        _events.Add(
            new(
                now,
                "planner",
                plan.Solve.HitTimeLimit ? "plan_at_time_limit" : "plan",
                $"until {Text.Utc(plan.Window.End)}"
            )
        );
    }

    public void Imbalance(Instant now, double drawKw)
    {
        _violations.Add(Island.Id, _imbalance.Breach, _imbalance.Since, now);
        _imbalance = (now, Island.Imbalance(drawKw));
    }

    public RunRecord ToRecord()
    {
        Imbalance(_time.End, 0);
        return RecordOf(_time.Count, []);
    }

    /// <summary>A copy of the steps that are complete, which the run going on does not change.</summary>
    public RunRecord? SoFar(Instant now, IReadOnlyList<Device> devices)
    {
        foreach (var device in devices)
            CatchUp(device, now);
        var steps = Math.Min(_time.IndexOf(now), _time.Count - 1);
        var parked = devices
            .Select(device => device.Reading.StayAfter?.Invoke((device.ReadAt ?? now).HoursUntil(now)))
            .OfType<SessionOutcome>();
        return steps > 0 ? RecordOf(steps, parked) with { IsPartial = true } : null;
    }

    private RunRecord RecordOf(int steps, IEnumerable<SessionOutcome> parked)
    {
        var (time, end) = (_time.Slice(0, steps), _time.At(steps));
        var realised = new Ledger(
            site with
            {
                Time = time,
                Faults = [.. site.Faults.Where(fault => fault.Start <= end)],
            },
            _realised.First(steps)
        );
        var planned = _planned is var (believed, trace)
            ? new Ledger(believed with { Time = time }, trace.First(steps))
            : null;

        // Loads, renewables and the grid mostly run free, so their rows say what was planned for them.
        var expected = planned is null
            ? []
            : site.Assets.Where(asset => !CommandLog.Covers(asset)).SelectMany(asset => planned.Trace.Rows(asset.Id));
        return new(
            planned ?? realised,
            realised,
            [
                .. _sessions
                    .Concat(parked)
                    .Where(outcome => outcome.Session.Arrival < end)
                    .OrderBy(outcome => outcome.Session.Arrival),
            ],
            [.. _violations.ToList().Where(violation => violation.Start <= end).Select(WithFaultsNamed)],
            [
                .. expected
                    .Concat(_commands.Rows.Where(row => row.Time < end))
                    .OrderBy(row => row.Time.ToUnixTimeTicks()),
            ],
            [
                .. site
                    .Faults.SelectMany(EventsOf)
                    .Concat(_events)
                    .Where(happening => happening.Time <= end)
                    .OrderBy(happening => happening.Time.ToUnixTimeTicks()),
            ],
            [.. _solves]
        )
        {
            Fallbacks = _fallbacks,
            DecisionTime = _decisionTime / Math.Max(1, _decisions),
        };
    }

    private Violation WithFaultsNamed(Violation violation) =>
        site
            .Faults.Where(fault =>
                fault.Holds(violation.Start)
                && (violation.Asset == site.Grid?.Id || fault.Hits(CarPark.AssetIdOf(violation.Asset)))
            )
            .Select(fault => fault.Kind.Name)
            .Distinct()
            .ToList()
            is [_, ..] kinds
            ? violation with
            {
                Cause = $"{violation.Cause} Faults at the time: {string.Join(", ", kinds)}.",
            }
            : violation;

    private IEnumerable<RunEvent> EventsOf(Fault fault)
    {
        yield return new(Instant.Max(fault.Start, _time.Start), fault.AssetId ?? Island.Id, "fault", fault.Description);
        if (fault.End < _time.End)
            yield return new(fault.End, fault.AssetId ?? Island.Id, "fault_over", fault.Kind.Name);
    }

    private void CatchUp(Device device, Instant to)
    {
        (var recordedUntil, device.RecordedUntil) = (device.RecordedUntil, to);
        if (recordedUntil is not { } from || from == to)
            return;

        var (reading, trace, readAt) = (device.Reading, _realised[device.Asset.Id], device.ReadAt ?? from);
        _violations.Add(device.Id, reading.Breach, from, to);
        Spread(trace[Quantity.EnergyKwh], reading.PowerKw, from, to);
        if (device.Asset.Connection is { } connection)
            Spread(trace[Quantity.ConnectionLossKwh], connection.BusKw(device.DrawKw) - device.DrawKw, from, to);
        foreach (var (quantity, perHour) in reading.Rates)
            Spread(trace[quantity], perHour, from, to);
        foreach (var (quantity, after) in reading.Levels)
        {
            for (var step = _time.IndexOf(from); _time.At(step + 1) <= to; step++)
                trace[quantity][step] = after(readAt.HoursUntil(_time.At(step + 1)));
        }
    }

    private void Spread(double[] series, double perHour, Instant from, Instant to)
    {
        if (perHour == 0)
            return;

        var (first, last) = (_time.IndexOf(from), _time.StepsToCover(to - _time.Start) - 1);
        for (var step = first; step <= last; step++)
        {
            series[step] +=
                perHour * _time.StepHours * (step == first || step == last ? _time.ShareBetween(step, from, to) : 1);
        }
    }
}
