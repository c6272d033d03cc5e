using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// The discrete-event clock. It jumps from one instant at which something happens to the next, and at each goes through
/// four phases: what is due, arrivals, the controller, the balance. It yields whatever must be asked of an actor.
/// </summary>
internal sealed class EventLoop(Site site, Recorder recorder, Func<Asset, Site, Physics> physicsOf)
{
    private const int MostRounds = 2;
    private readonly List<Device> _devices = [];
    private readonly PriorityQueue<Device, (Instant Time, int Number)> _wakeUps = new();
    private readonly List<Device> _arrived = [];
    private readonly Dictionary<ProfileKey, Profile> _profiles = site.Profiles();
    private Decision? _decision;
    private bool _carsChanged;
    private int _numbered;

    public IEnumerable<Errand> Run(Action<Instant> reached)
    {
        _devices.AddRange(site.Assets.Select(asset => new Device(asset.Id, asset, _numbered++, physicsOf(asset, site))));
        var grid = _devices.Find(device => device.Asset is Grid);
        for (var now = site.Time.Start; now < site.Time.End; now = NextInstant())
        {
            var phases = Ask(now, now == site.Time.Start ? [.. _devices] : TakeDue(now)).Concat(WelcomeArrivals(now)).Concat(Consult(now)).Concat(grid is null ? BalanceIsland(now) : Settle(now, grid));
            foreach (var errand in phases) yield return errand;
            reached(now);
        }

        foreach (var errand in Ask(site.Time.End, [.. _devices], isLast: true)) yield return errand;
    }

    private Instant NextInstant()
    {
        // A device that has since named another time leaves its old entry behind.
        while (_wakeUps.TryPeek(out var device, out var entry) && device.Reading.NextChange != entry.Time) _wakeUps.Dequeue();
        return Instant.Min(_wakeUps.TryPeek(out _, out var first) ? first.Time : Instant.MaxValue, _decision?.NextAt ?? Instant.MaxValue);
    }

    private List<Device> TakeDue(Instant now)
    {
        var due = new List<Device>();
        while (_wakeUps.TryPeek(out var device, out var entry) && entry.Time <= now)
        {
            _wakeUps.Dequeue();
            if (device.Reading.NextChange == entry.Time && (due.Count == 0 || due[^1] != device)) due.Add(device);
        }

        return due;
    }

    private IEnumerable<Errand> WelcomeArrivals(Instant now)
    {
        if (_arrived.Count == 0) yield break;

        List<Device> cars = [.. _arrived];
        _arrived.Clear();
        _devices.AddRange(cars);
        _carsChanged = true;
        foreach (var errand in Ask(now, cars)) yield return errand;
    }

    private IEnumerable<Errand> Consult(Instant now)
    {
        if (_decision is { WatchesSite: false } && now < _decision.NextAt && !_carsChanged) yield break;

        // A controller that watches the site sees how the assets answer, and may think again.
        for (var round = 0; round < MostRounds; round++)
        {
            var consultation = new Consultation(Observe(now));
            yield return consultation;
            var decision = consultation.Decision ?? throw new InvalidOperationException("The controller gave no decision.");
            var changed = Apply(decision, now);
            foreach (var errand in Ask(now, changed)) yield return errand;
            if (changed.Count == 0 || !decision.WatchesSite) yield break;
        }
    }

    /// <summary>Returns the devices whose set-point has changed.</summary>
    private List<Device> Apply(Decision decision, Instant now)
    {
        _decision = decision;
        if (_decision.NextAt <= now) throw new InvalidOperationException("The controller asked to be called at a time that has passed.");
        _carsChanged = false;
        if (_decision.NewPlan is { } plan) recorder.Planned(plan);

        var changed = new List<Device>();
        foreach (var device in _devices.Where(device => device.Asset is not Grid))
        {
            SetPoint? setPoint = _decision.SetPoints.TryGetValue(device.Id, out var given) ? given : null;
            if (setPoint == device.SetPoint) continue;
            device.SetPoint = setPoint;
            changed.Add(device);
        }

        return changed;
    }

    private Observation Observe(Instant now)
    {
        var states = new Dictionary<string, AssetState>(_devices.Count);
        foreach (var device in _devices)
            if (device.Reading.State is { } state) states[device.Id] = state.After((device.ReadAt ?? now).HoursUntil(now));
        return new(now, states, new(_profiles, now));
    }

    private IEnumerable<Errand> Settle(Instant now, Device grid)
    {
        var importKw = _devices.Sum(device => device == grid ? 0 : device.DrawKw);
        if (importKw == grid.Reading.PowerKw) yield break;
        grid.SetPoint = new(importKw);
        foreach (var errand in Ask(now, [grid])) yield return errand;
    }

    private IEnumerable<Errand> BalanceIsland(Instant now)
    {
        foreach (var errand in IslandBalance.Rounds(_devices).SelectMany(forced => Ask(now, forced))) yield return errand;
        recorder.Imbalance(now, _devices.Sum(device => device.DrawKw));
    }

    private IEnumerable<Errand> Ask(Instant now, List<Device> devices, bool isLast = false)
    {
        if (devices.Count == 0) yield break;

        var exchange = new Exchange(now, devices, isLast);
        yield return exchange;
        for (var i = 0; i < devices.Count; i++) Accept(devices[i], exchange.Readings[i], now);
    }

    private void Accept(Device device, Reading reading, Instant now)
    {
        if (reading.NextChange <= now && now < site.Time.End) throw new InvalidOperationException($"{device.Id} asked to be woken at a time that has passed.");
        recorder.Record(device, reading, now);
        if (reading.NextChange != device.Reading.NextChange && reading.NextChange < site.Time.End) _wakeUps.Enqueue(device, (reading.NextChange, device.Number));
        (device.Reading, device.ReadAt) = (reading, now);
        _arrived.AddRange(reading.Arrivals.Select(car => new Device(car.Id, device.Asset, _numbered++, car)));
        if (reading.IsGone) _carsChanged = _devices.Remove(device);
    }
}
