using System.Diagnostics;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// The discrete-event clock. It jumps from one instant at which something happens to the next, and at each goes through
/// four phases: what is due, arrivals, the controller, the balance. It yields whatever must be asked of an actor.
/// </summary>
internal sealed class EventLoop(Site site, int seed, IReadOnlyList<Physics> plant, Recorder recorder)
{
    private const int MostRounds = 4;
    private readonly List<Device> _devices = [];
    private readonly PriorityQueue<Device, (Instant Time, int Number)> _wakeUps = new();
    private readonly List<Device> _arrived = [];
    private readonly CommandLink _link = new(site, seed);
    private readonly Network _network = new(site.Assets);
    private Instant _nextDecision = site.Time.Start;
    private bool _isWatched;
    private bool _carsChanged;
    private int _numbered;
    private Instant _now = site.Time.Start;

    public IEnumerable<ClockRequest> Run(Action<Instant> reached, Pacer? pacer, CancellationToken cancellation)
    {
        _devices.AddRange(
            site.Assets.Zip(plant, (asset, physics) =>
                new Device(asset.Id, asset, _numbered++, physics) { TakesTheRest = _network.TakesTheRest(asset) }
            )
        );
        var sensors = new Sensors(site, seed, now => recorder.LedgerAt(now, _devices));
        var balance = new PowerBalance(site, _network, _devices, recorder);
        while (_now < site.Time.End)
        {
            var now = _now;
            var phases = Ask(now, now == site.Time.Start ? [.. _devices] : TakeDue(now))
                .Concat(WelcomeArrivals(now))
                .Concat(DeliverDelayed(now))
                .Concat(Consult(now, sensors))
                .Concat(balance.Rounds(now).SelectMany(changed => Ask(now, changed)));
            foreach (var errand in phases)
                yield return errand;
            reached(now);

            var next = Instant.Min(NextInstant(), site.Time.End);
            foreach (var errand in pacer is null ? [] : Pace(pacer, next, cancellation))
                yield return errand;
            _now = next;
        }

        foreach (var errand in Ask(site.Time.End, [.. _devices], isLast: true))
            yield return errand;
    }

    /// <summary>The steps that are complete, or null if none is. Call it only between errands.</summary>
    public RunRecord? SoFar() => recorder.SoFar(_now, _devices);

    /// <summary>Stops at each step's end on the way, so that a quiet stretch is still shown step by step.</summary>
    private IEnumerable<ClockRequest> Pace(Pacer pacer, Instant next, CancellationToken cancellation)
    {
        while (_now < next)
        {
            if (_now == site.Time.At(site.Time.IndexOf(_now)))
                pacer.StepEnded(_now, SoFar);
            var stop = Instant.Min(next, site.Time.NextBoundaryAfter(_now));
            yield return new WallClockWait(_now, pacer.WaitUntilAsync(stop, cancellation));
            _now = stop;
        }
    }

    private Instant NextInstant()
    {
        // A device that has since named another time leaves its old entry behind.
        while (_wakeUps.TryPeek(out var device, out var entry) && device.Reading.NextChange != entry.Time)
            _wakeUps.Dequeue();
        return Instant.Min(
            _wakeUps.TryPeek(out _, out var first) ? first.Time : Instant.MaxValue,
            Instant.Min(_nextDecision, _link.NextDelivery)
        );
    }

    private List<Device> TakeDue(Instant now)
    {
        var due = new List<Device>();
        while (_wakeUps.TryPeek(out var device, out var entry) && entry.Time <= now)
        {
            _wakeUps.Dequeue();
            if (device.Reading.NextChange == entry.Time && (due.Count == 0 || due[^1] != device))
                due.Add(device);
        }

        return due;
    }

    private IEnumerable<ClockRequest> WelcomeArrivals(Instant now)
    {
        if (_arrived.Count == 0)
            yield break;

        List<Device> cars = [.. _arrived];
        _arrived.Clear();
        _devices.AddRange(cars);
        _carsChanged = true;
        foreach (var errand in Ask(now, cars))
            yield return errand;
    }

    private IEnumerable<ClockRequest> DeliverDelayed(Instant now)
    {
        foreach (var errand in Ask(now, _link.Deliver(now)))
            yield return errand;
    }

    private IEnumerable<ClockRequest> Consult(Instant now, Sensors sensors)
    {
        if (!_isWatched && now < _nextDecision && !_carsChanged)
            yield break;

        // A controller that watches the site sees how the assets answer, and may think again.
        for (var round = 0; round < MostRounds; round++)
        {
            var consultation = new ControllerCall(sensors.Observe(_devices, now));
            var asked = Stopwatch.GetTimestamp();
            yield return consultation;
            var decision = consultation.Decision
                ?? throw new InvalidOperationException("The controller gave no decision.");
            recorder.Decided(decision, now, Stopwatch.GetElapsedTime(asked));
            var changed = Apply(decision, now);
            foreach (var errand in Ask(now, changed))
                yield return errand;
            if (changed.Count == 0 || !decision.WatchesSite)
                yield break;
        }
    }

    /// <summary>Returns the devices whose set-point has changed.</summary>
    private List<Device> Apply(Decision decision, Instant now)
    {
        if (decision.NextAt <= now)
            throw new InvalidOperationException("The controller asked to be called at a time that has passed.");

        // Being asked when a fault starts and ends freezes stale readings at the right time, and resends lost commands.
        (_nextDecision, _isWatched, _carsChanged) = (
            Instant.Min(decision.NextAt, site.NextFaultChange(now, _ => true)),
            decision.WatchesSite,
            false
        );
        return _devices.FindAll(device =>
            !device.TakesTheRest
            && _link.Send(device, decision.SetPoints.TryGetValue(device.Id, out var given) ? given : null, now)
        );
    }

    private IEnumerable<ClockRequest> Ask(Instant now, List<Device> devices, bool isLast = false)
    {
        if (devices.Count == 0)
            yield break;

        var exchange = new DeviceExchange(now, devices, isLast);
        yield return exchange;
        Telemetry.Events.Add(devices.Count);
        for (var i = 0; i < devices.Count; i++)
            Accept(devices[i], exchange.Readings[i], now);
    }

    private void Accept(Device device, AssetReading reading, Instant now)
    {
        if (reading.NextChange <= now && now < site.Time.End)
            throw new InvalidOperationException($"{device.Id} asked to be woken at a time that has passed.");
        recorder.Record(device, reading, now);
        if (reading.NextChange != device.Reading.NextChange && reading.NextChange < site.Time.End)
            _wakeUps.Enqueue(device, (reading.NextChange, device.Number));
        (device.Reading, device.ReadAt) = (reading, now);
        _arrived.AddRange(reading.Arrivals.Select(car => new Device(car.Id, device.Asset, _numbered++, car)));
        if (reading.IsGone)
            _carsChanged = _devices.Remove(device);
    }
}
