using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// Adds up readings into steps. It is called in the event loop's fixed order, so its sums never depend on threads.
/// </summary>
internal sealed class Recorder(Site site)
{
    private readonly TimeGrid _time = site.Time;
    private readonly Trace _realised = new(site.Assets, site.Time);
    private readonly ViolationLog _violations = new();
    private readonly List<SessionOutcome> _sessions = [];
    private readonly List<RunEvent> _events = [];
    private readonly CommandLog _commands = new();
    private readonly TripLog _trips = new(site);
    private readonly Dictionary<string, TransformerHeating> _transformers = TransformerHeating.Of(site);
    private readonly DecisionLog _decisions = new(site);
    private readonly Dictionary<string, IReadOnlyList<PricedFlow>> _pricedFlows = site.Assets.ToDictionary(
        asset => asset.Id,
        asset => asset.PricedFlows()
    );
    private VoltageLog? _voltages;
    private (VoltageFlows Flows, Instant Since)? _powerFlow;
    private Breach? _imbalance;
    private Instant _imbalanceSince;
    private RunningLedger? _running;
    private Ledger? _lastAccounted;

    /// <summary>Call before <paramref name="reading"/> replaces the device's last one.</summary>
    public void Record(Device device, AssetReading reading, Instant now)
    {
        CatchUp(device, now);
        if (now < _time.End)
            _commands.Note(device, reading, now);

        if (reading.News is null && reading.Levels.Count == 0)
            return;

        // What falls due on a boundary belongs to the step that ends there.
        var step = Math.Max(0, LastStepBefore(now));
        var trace = _realised[device.Asset.Id];
        if (reading.News is { } news)
            RecordNews(news, trace, step);

        if (now == _time.At(step + 1))
        {
            foreach (var (quantity, levelAfter) in reading.Levels)
                trace[quantity][step] = levelAfter(0);
        }
    }

    public void RecordDecision(Decision decision, Instant now, TimeSpan elapsed) =>
        _decisions.Note(decision, now, elapsed, _events);

    public void RecordTrip(ProtectionTrip trip, Fault fault) => _trips.Add(trip, fault);

    /// <summary>Closes the last imbalance, and notes the one that holds from now on.</summary>
    public void RecordImbalance(Instant now, double imbalanceKw)
    {
        _violations.Add(Island.Id, _imbalance, _imbalanceSince, now);
        _imbalance = Island.Imbalance(imbalanceKw);
        _imbalanceSince = now;
    }

    /// <summary>Closes the last power flow, and notes the one that holds from now on, if the site has any.</summary>
    public void RecordPowerFlow(Instant now, VoltageFlows? flows)
    {
        if (flows is null)
            return;

        _voltages ??= new VoltageLog(flows.Network, _realised, _violations);
        if (_powerFlow is var (last, since))
            _voltages.Add(last, since, now);
        _powerFlow = (flows, now);
    }

    /// <summary>Takes on faults that were added during the run. They begin after all that is recorded.</summary>
    public void Revise(Site truth)
    {
        site = truth;
        foreach (var transformer in _transformers.Values)
            transformer.Revise(truth);
        if (truth.Grid is not { } grid)
            return;

        _pricedFlows[grid.Id] = grid.PricedFlows();
        grid.BuyPrice.Means(_time).CopyTo(_realised[grid.Id][Quantity.BuyPrice], 0);
        grid.SellPrice.Means(_time).CopyTo(_realised[grid.Id][Quantity.SellPrice], 0);
    }

    /// <summary>It records only up to a step's end, since to cut a step in two would change its sums.</summary>
    public RunView ViewAt(Instant now, IReadOnlyList<Device> devices)
    {
        var stepStart = _time.At(_time.IndexOf(now));
        if (_powerFlow?.Since < stepStart)
            RecordPowerFlow(stepStart, _powerFlow?.Flows);
        foreach (var device in devices.Where(device => device.RecordedUntil < stepStart))
            CatchUp(device, stepStart);

        return new RunView(site, now, devices, _realised, _decisions.InForce)
        {
            Events = _events,
            Violations = _violations,
            CopyRecord = () => CompleteSteps(now, devices),
        };
    }

    public Ledger LedgerAt(Instant now, IEnumerable<Device> devices)
    {
        CatchUp(devices, now);
        return new Ledger(site, _realised);
    }

    /// <summary>Call it at the end of every step but the last.</summary>
    public StepAccount AccountOfStep(Instant end, List<Device> devices)
    {
        CatchUp(devices, end);
        _violations.Add(Island.Id, _imbalance, _imbalanceSince, end);
        _imbalanceSince = end;

        var meter = devices.Find(device => device.Asset is Grid)?.Reading.State as GridState;
        _running ??= new RunningLedger(site, _realised);
        return AccountUpTo(end, _running.After(LastStepBefore(end), meter?.Reading));
    }

    /// <summary>It includes what is settled only at the end of the run.</summary>
    public StepAccount AccountOfLastStep(RunRecord record) => AccountUpTo(_time.End, record.Outcome);

    public RunRecord ToRecord()
    {
        RecordImbalance(_time.End, imbalanceKw: 0);
        RecordPowerFlow(_time.End, _powerFlow?.Flows);
        OwedEnergy.Record(site, _sessions, _realised);
        return RecordOf(_time.Count, stillParked: []);
    }

    /// <summary>A copy of the steps that are complete, or null if none is.</summary>
    public RunRecord? SoFar(Instant now, IReadOnlyList<Device> devices)
    {
        CatchUp(devices, now);
        return CompleteSteps(now, devices);
    }

    private RunRecord? CompleteSteps(Instant now, IReadOnlyList<Device> devices)
    {
        var steps = Math.Min(_time.IndexOf(now), _time.Count - 1);
        if (steps <= 0)
            return null;

        var stillParked = devices
            .Select(device => device.Reading.SessionAfter?.Invoke(device.HoursSinceReading(now)))
            .OfType<SessionOutcome>();
        return RecordOf(steps, stillParked) with { IsPartial = true };
    }

    private void RecordNews(AssetNews news, AssetTrace trace, int step)
    {
        foreach (var (quantity, amount) in news.Amounts)
            trace[quantity][step] += amount;

        _events.AddRange(news.Events);
        foreach (var violation in news.Violations)
            _violations.Add(violation);
        foreach (var outcome in news.Outcomes)
        {
            _sessions.Add(outcome);
            trace[Quantity.ShortfallKwh][step] += outcome.ShortfallKwh;
            if (outcome.Shortfall() is { } shortfall)
                _violations.Add(shortfall);
        }
    }

    private StepAccount AccountUpTo(Instant end, Ledger ledger)
    {
        var violations = _violations.TakeRecent();
        violations.AddRange(_trips.ViolationsBetween(end - _time.Step, end));
        var account = StepAccount.Between(_lastAccounted, ledger, violations);
        _lastAccounted = ledger;
        return account;
    }

    private RunRecord RecordOf(int steps, IEnumerable<SessionOutcome> stillParked)
    {
        var time = _time.Slice(0, steps);
        var end = _time.At(steps);
        var siteSoFar = site with { Time = time, Faults = [.. site.Faults.Where(fault => fault.Start <= end)] };
        var realised = new Ledger(siteSoFar, _realised.First(steps));
        var planned = _decisions.PlannedLedger(realised.Trace);
        var sessions = _sessions
            .Concat(stillParked)
            .Where(outcome => outcome.Session.Arrival < end)
            .OrderBy(outcome => outcome.Session.Arrival);
        var logged = _violations.ToList();
        var trips = _trips.Until(end, logged);
        var violations = Violation
            .Sorted(logged.Concat(trips.Select(trip => trip.Violation)).Concat(ResaleAccount.ViolationsIn(realised)))
            .Where(violation => violation.Start <= end)
            .Select(WithFaultsNamed);

        return new RunRecord(
            planned ?? realised,
            realised,
            [.. sessions],
            [.. violations],
            ScheduleUntil(end, planned),
            [.. EventsUntil(end)],
            [.. _decisions.Solves]
        )
        {
            Trips = trips,
            Fallbacks = _decisions.Fallbacks,
            Voltages = _voltages?.Ranges ?? [],
            DecisionTime = _decisions.MeanTime,
        };
    }

    private IReadOnlyList<ScheduleRow> ScheduleUntil(Instant end, Ledger? planned)
    {
        var commandedRows = _commands.RowsBefore(end);
        if (planned is null)
            return commandedRows;

        // Loads, renewables and the grid mostly have no set-point, so their rows say what was planned for them.
        var uncommanded = site.Assets.Where(asset => !CommandLog.Covers(asset));
        var plannedRows = uncommanded.SelectMany(asset => planned.Trace.Rows(asset.Id));
        return [.. plannedRows.Concat(commandedRows).OrderBy(row => row.Time.ToUnixTimeTicks())];
    }

    private IEnumerable<RunEvent> EventsUntil(Instant end)
    {
        var events = FaultEvents.Of(site).Concat(_events);
        return events.Where(entry => entry.Time <= end).OrderBy(entry => entry.Time.ToUnixTimeTicks());
    }

    private Violation WithFaultsNamed(Violation violation)
    {
        // Any fault can show at the grid or a panel.
        var isAtGrid = violation.Asset == site.Grid?.Id || violation.Unit is "A" or "V";
        var kinds = site
            .Faults.Where(fault => fault.IsActiveAt(violation.Start))
            .Where(fault => isAtGrid || fault.Affects(CarPark.AssetIdOf(violation.Asset)))
            .Select(fault => fault.Kind.Name)
            .Distinct()
            .ToList();
        if (kinds.Count == 0)
            return violation;

        return violation with
        {
            Cause = $"{violation.Cause} Faults at the time: {string.Join(", ", kinds)}.",
        };
    }

    private void CatchUp(IEnumerable<Device> devices, Instant to)
    {
        RecordPowerFlow(to, _powerFlow?.Flows);
        foreach (var device in devices)
            CatchUp(device, to);
    }

    /// <summary>Records what the device's last reading implies for the time that is not recorded yet.</summary>
    private void CatchUp(Device device, Instant to)
    {
        var from = device.RecordedUntil ?? to;
        device.RecordedUntil = to;
        if (from == to)
            return;

        var reading = device.Reading;
        var trace = _realised[device.Asset.Id];
        _violations.Add(device.Id, reading.Breach, from, to);
        Integrate(trace[Quantity.EnergyKwh], reading.PowerKw, from, to);
        _decisions.NoteDelivery(device, from, to);
        _trips.Note(device, from, to);
        if (reading.Protection is { } protection)
            RecordHeat(trace, protection, device.ReadAt ?? from, from, to);
        if (reading.Loading is { } loading)
            RecordLoading(device.Id, loading, from, to);
        if (device.Asset.Connection is { } connection)
        {
            var lossKw = connection.BusKw(device.DrawKw) - device.DrawKw;
            Integrate(trace[Quantity.ConnectionLossKwh], lossKw, from, to);
        }

        foreach (var (quantity, perHour) in reading.Rates)
            Integrate(trace[quantity], perHour, from, to);

        foreach (var flow in _pricedFlows[device.Asset.Id])
            Bill(trace[flow.Money], reading.RateOf(flow.Energy), flow.Price, from, to);

        var readAt = device.ReadAt ?? from;
        foreach (var (quantity, levelAfter) in reading.Levels)
        {
            for (var step = _time.IndexOf(from); _time.At(step + 1) <= to; step++)
                trace[quantity][step] = levelAfter(readAt.HoursUntil(_time.At(step + 1)));
        }
    }

    private void RecordLoading(string id, LineLoading loading, Instant from, Instant to)
    {
        foreach (var breach in loading.Breaches)
            _violations.Add(id, breach, from, to);
        for (var step = _time.IndexOf(from); step <= LastStepBefore(to); step++)
            loading.AddTo(_realised[id], step, _time.StepHours * _time.ShareBetween(step, from, to));
        if (_transformers.TryGetValue(id, out var transformer))
        {
            transformer.Carry(
                loading.Currents[loading.Currents.HighestLine].Magnitude,
                from,
                to,
                _realised[id],
                _violations
            );
        }
    }

    /// <summary>Under a constant current the heat only rises or only falls, so its peak is at one end.</summary>
    private void RecordHeat(AssetTrace trace, ProtectionReading protection, Instant readAt, Instant from, Instant to)
    {
        for (var step = _time.IndexOf(from); step <= LastStepBefore(to); step++)
        {
            Instant[] ends = [Instant.Max(from, _time.At(step)), Instant.Min(to, _time.At(step + 1))];
            var heat = ends.Max(time => protection.HighestHeatAfter(readAt.HoursUntil(time)));
            trace.RaisePeak(Quantity.TripHeatPercent, step, 100 * heat);
        }
    }

    /// <summary>Adds a constant rate to each step of a series, for as much of the step as it lasts.</summary>
    private void Integrate(double[] series, double perHour, Instant from, Instant to)
    {
        if (perHour == 0)
            return;

        var first = _time.IndexOf(from);
        var last = LastStepBefore(to);
        for (var step = first; step <= last; step++)
        {
            var share = step == first || step == last ? _time.ShareBetween(step, from, to) : 1;
            series[step] += perHour * _time.StepHours * share;
        }
    }

    /// <summary>Adds a constant power to a series of money, each kWh at the price of its instant.</summary>
    private void Bill(double[] money, double kw, Profile price, Instant from, Instant to)
    {
        while (kw != 0 && from < to)
        {
            var until = Instant.Min(to, _time.NextBoundaryAfter(from));
            money[_time.IndexOf(from)] += kw * from.HoursUntil(until) * price.Mean(from, until);
            from = until;
        }
    }

    private int LastStepBefore(Instant time) => _time.StepsToCover(time - _time.Start) - 1;
}
