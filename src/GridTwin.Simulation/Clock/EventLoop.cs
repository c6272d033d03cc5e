using System.Diagnostics;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// The discrete-event simulation. It jumps from one instant at which something happens to the next. At each it updates
/// the devices that are due, admits arriving cars, switches off what a trip leaves dark, delivers delayed commands,
/// calls the controller and balances the power. It is an iterator, which yields whatever must be asked of an actor and
/// resumes once that is answered.
/// </summary>
internal sealed class EventLoop(Site site, IReadOnlyList<Physics> plant, Recorder recorder, ControllerLinks links)
{
    private const int MaxDecisionsPerInstant = 4;

    private readonly List<Device> _devices = [];
    private readonly WakeUpQueue _wakeUps = new();
    private readonly List<Device> _arrivals = [];
    private readonly CommandLink _link = new(links.Site, links.Seeds);
    private readonly StallGuard _guard = new(site);
    private readonly Network _network = new(site.Assets);
    private Instant _now = site.Time.Start;
    private Instant _nextDecision = site.Time.Start;
    private Decision? _decision;
    private bool _carsChanged;
    private int _nextDeviceNumber;

    /// <summary>Is told the site whenever faults are added to it during the run.</summary>
    public event Action<Site>? Revised;

    public IEnumerable<ClockRequest> Run(Action<Instant> reached, Pacer? pacer, CancellationToken cancellation)
    {
        foreach (var (asset, physics) in site.Assets.Zip(plant))
            _devices.Add(CreateDevice(asset.Id, asset, physics, isSlack: _network.IsSlack(asset)));

        var sensors = new Sensors(links.Site, links.Seeds, links.Nameplates, now => recorder.LedgerAt(now, _devices))
        {
            Published = links.Published,
        };
        var balance = new PowerBalance(site, _network, _devices, recorder);
        var blackouts = new Blackouts(site, _network, _devices);
        var meters = new PlantMeters(site, links.Seeds, _network, _devices, blackouts);
        Revised += truth => sensors.Revise(links.SiteFor(truth));
        Revised += balance.Revise;
        Revised += blackouts.Revise;
        Revised += meters.Revise;
        while (_now < site.Time.End)
        {
            foreach (var request in ProcessInstant(_now, sensors, blackouts, balance))
                yield return request;
            reached(_now);

            if (links.Backend is { } backend)
            {
                var settling = backend.SettleAsync(meters.Read(_now), pacer?.Speed ?? backend.Speed);
                yield return new WallClockWait(_now, settling);
                _nextDecision = Instant.Min(_nextDecision, settling.Result);
            }

            var next = Instant.Min(NextInstant(), site.Time.End);
            if (pacer is not null)
            {
                pacer.ShowMeters?.Invoke(meters.Read(_now), next, pacer.Speed);
                foreach (var request in Pace(pacer, cancellation))
                    yield return request;
                next = _now;
            }

            _now = next;
        }

        links.Listener?.RunEnding(sensors.Observe(_devices, site.Time.End));
        foreach (var request in Update(site.Time.End, [.. _devices], isLast: true))
            yield return request;
    }

    /// <summary>The steps that are complete, or null if none is. Call it only between requests.</summary>
    public RunRecord? SoFar() =>
        recorder.SoFar(_now, _devices) is { } record ? record with { Backend = links.Backend?.Record } : null;

    private Device CreateDevice(string id, Asset asset, Physics physics, bool isSlack)
    {
        var device = new Device(id, asset, _nextDeviceNumber, physics) { IsSlack = isSlack };
        _nextDeviceNumber++;
        return device;
    }

    private IEnumerable<ClockRequest> ProcessInstant(
        Instant now,
        Sensors sensors,
        Blackouts blackouts,
        PowerBalance balance
    )
    {
        foreach (var (trip, fault) in blackouts.TripsAt(now))
        {
            recorder.RecordTrip(trip, fault);
            sensors.NoteTrip(trip, fault);
        }

        var due = now == site.Time.Start ? [.. _devices] : _wakeUps.TakeDue(now);
        CountWakeUps(now, due);
        foreach (var request in Update(now, due))
            yield return request;

        var arrived = AdmitArrivals();
        foreach (var request in Update(now, arrived))
            yield return request;

        var switched = blackouts.Spread(now);
        if (switched.Count > 0)
            _nextDecision = now;
        foreach (var request in Update(now, switched))
            yield return request;

        foreach (var request in Update(now, _link.Deliver(now)))
            yield return request;

        if (_decision is { SettlesStep: true } && site.Time.IsBoundary(now))
        {
            var unsettled = _devices.FindAll(device => device.Reading.IsRunningUpAmounts && device.ReadAt < now);
            foreach (var request in Update(now, unsettled))
                yield return request;
            links.Listener?.StepEnded(recorder.AccountOfStep(now, _devices));
        }

        var deciding = IsDecisionDue(now) ? CallController(now, sensors) : Update(now, Welcome(arrived, sensors, now));
        foreach (var request in deciding)
            yield return request;

        foreach (var changed in balance.Rounds(now))
        {
            foreach (var request in Update(now, changed))
                yield return request;
        }
    }

    private void CountWakeUps(Instant now, List<Device> due)
    {
        foreach (var device in due)
            _guard.CountWakeUp(device.Id, now, _devices.Count);
        if (now >= _nextDecision)
            _guard.CountWakeUp(ActorFailure.Controller, now, _devices.Count);
    }

    /// <summary>
    /// Moves to the next instant as the pacer allows. It stops at each step's end on the way, where the run may pause.
    /// </summary>
    private IEnumerable<ClockRequest> Pace(Pacer pacer, CancellationToken cancellation)
    {
        var lastInstant = _now;
        while (true)
        {
            if (pacer.TakeRevision() is { } world)
            {
                foreach (var request in Revise(world.Truth(), lastInstant))
                    yield return request;
            }

            var next = Instant.Min(NextInstant(), site.Time.End);
            var waiting = pacer.WaitBefore(Instant.Min(next, site.Time.NextBoundaryAfter(_now)), cancellation);
            _now = pacer.Now;
            pacer.Offer(() => recorder.ViewAt(_now, _devices));
            if (waiting is not null)
                yield return new WallClockWait(_now, waiting);
            else if (_now == next)
                yield break;
        }
    }

    /// <summary>
    /// Goes on with a site whose new faults begin after the last instant. Only those whom a fault concerns are woken
    /// for it, so the run is the same as if the fault had been in the twin from the start.
    /// </summary>
    private IEnumerable<ClockRequest> Revise(Site truth, Instant lastInstant)
    {
        site = truth;
        recorder.Revise(truth);
        _link.Revise(links.SiteFor(truth));
        links.Backend?.Revise(truth);
        Revised?.Invoke(truth);
        _nextDecision = Instant.Min(_nextDecision, truth.NextFaultChange(lastInstant, _ => true));

        var exchange = new DeviceExchange(_now, [.. _devices]) { RevisedTruth = truth };
        yield return exchange;
        foreach (var (device, reading) in exchange.Devices.Zip(exchange.Readings))
        {
            if (reading.NextChange >= device.Reading.NextChange || reading.NextChange < _now)
                continue;

            device.Reading.WakeAt(reading.NextChange);
            _wakeUps.Update(device);
        }
    }

    private Instant NextInstant() => Instant.Min(_wakeUps.NextTime(), Instant.Min(_nextDecision, _link.NextDelivery));

    /// <summary>Adds the cars that have just arrived to the site's devices, and returns them.</summary>
    private List<Device> AdmitArrivals()
    {
        if (_arrivals.Count == 0)
            return [];

        List<Device> cars = [.. _arrivals];
        _arrivals.Clear();
        _devices.AddRange(cars);
        _carsChanged = true;
        return cars;
    }

    private bool IsDecisionDue(Instant now)
    {
        if (now >= _nextDecision || _decision is null or { WatchesSite: true })
            return true;

        var mustRepeatCommands = _link.HasLostCommands && _decision.NextAt == Instant.MaxValue;
        return _carsChanged && (_decision.ForArrivals is null || mustRepeatCommands);
    }

    /// <summary>Sends new cars what the last decision holds for them, and returns those that it changes.</summary>
    private List<Device> Welcome(List<Device> arrived, Sensors sensors, Instant now)
    {
        _carsChanged = false;
        if (arrived.Count == 0 || _decision?.ForArrivals is not { } setPointOf)
            return [];

        return arrived.FindAll(device =>
            device.Reading.State is CarState car
            && _link.Send(device, setPointOf(sensors.Observe(device, car, now)), now)
        );
    }

    private IEnumerable<ClockRequest> CallController(Instant now, Sensors sensors)
    {
        // A controller that watches the site sees how the assets respond, and may decide again.
        for (var round = 0; round < MaxDecisionsPerInstant; round++)
        {
            var call = new ControllerCall(sensors.Observe(_devices, now));
            var calledAt = Stopwatch.GetTimestamp();
            yield return call;
            var decision = call.Decision ?? throw new InvalidOperationException("The controller gave no decision.");
            recorder.RecordDecision(decision, now, Stopwatch.GetElapsedTime(calledAt));

            var changed = Apply(decision, now);
            foreach (var request in Update(now, changed))
                yield return request;
            if (changed.Count == 0 || !decision.WatchesSite)
                yield break;
            if (decision.IgnoresCarFlows && changed.TrueForAll(device => device.HasOnlyNewFlow))
                yield break;
        }
    }

    /// <summary>Returns the devices whose set-point has changed.</summary>
    private List<Device> Apply(Decision decision, Instant now)
    {
        StallGuard.RequireFuture(ActorFailure.Controller, decision.NextAt, now);

        // The controller is also called when a fault starts or ends. That freezes stale readings at the right time,
        // and sends lost commands again.
        _nextDecision = Instant.Min(decision.NextAt, site.NextFaultChange(now, _ => true));
        _decision = decision;
        _carsChanged = false;
        _link.HasLostCommands = false;

        var changed = new List<Device>();
        foreach (var device in _devices)
        {
            if (device.IsSlack)
                continue;

            SetPoint? setPoint = decision.SetPoints.TryGetValue(device.Id, out var given) ? given : null;
            if (_link.Send(device, setPoint, now))
                changed.Add(device);
        }

        return changed;
    }

    /// <summary>Sends the devices their present instructions, and takes in their new readings.</summary>
    private IEnumerable<ClockRequest> Update(Instant now, List<Device> devices, bool isLast = false) =>
        devices.Count == 0 ? [] : Exchange(now, devices, isLast);

    private IEnumerable<ClockRequest> Exchange(Instant now, List<Device> devices, bool isLast)
    {
        var exchange = new DeviceExchange(now, devices, isLast);
        yield return exchange;
        Telemetry.Events.Add(devices.Count);
        for (var slot = 0; slot < devices.Count; slot++)
            Accept(devices[slot], exchange.Readings[slot], now);
    }

    private void Accept(Device device, AssetReading reading, Instant now)
    {
        if (now < site.Time.End)
            StallGuard.RequireFuture(device.Id, reading.NextChange, now);

        recorder.Record(device, reading, now);

        device.Reading = reading;
        device.ReadAt = now;
        _wakeUps.Update(device);

        if (reading.News is { } news)
        {
            foreach (var car in news.Arrivals)
                _arrivals.Add(CreateDevice(car.Id, device.Asset, car, isSlack: false));
        }

        if (reading.IsGone)
            _carsChanged = _devices.Remove(device);
    }
}
