namespace GridTwin.Simulation;

/// <summary>A trip, and what happened behind its device until it was reset.</summary>
/// <param name="Trip">When and why.</param>
/// <param name="DarkUntil">The reset, or the end of the record if that comes first.</param>
/// <param name="UnservedKwh">What the loads behind it went without.</param>
/// <param name="Cars">The cars behind it that still needed energy, and the vehicles that were plugged in.</param>
internal sealed record TripOutcome(
    ProtectionTrip Trip,
    Instant DarkUntil,
    double UnservedKwh,
    IReadOnlyList<(string Id, double ShortfallKwh)> Cars
)
{
    public Duration DarkFor => DarkUntil - Trip.At;

    public int CarsLeftShort => Cars.Count(car => car.ShortfallKwh > 0);

    public double ShortfallKwh => Cars.Sum(car => car.ShortfallKwh);

    public Violation Violation
    {
        get
        {
            var breach = Trip.Breach;
            return new Violation(
                Trip.AssetId,
                breach.Kind,
                Trip.At,
                DarkUntil,
                breach.Excess,
                breach.Unit,
                breach.Cause
            );
        }
    }
}

/// <summary>Collects the trips of a run, and what each one leaves without supply.</summary>
internal sealed class TripLog(Site site)
{
    private readonly Lazy<Network> _network = new(() => new Network(site.Assets));
    private readonly List<Entry> _entries = [];

    // For each device that has tripped, its last trip, in order of time.
    private readonly List<Entry> _latest = [];

    public void Add(ProtectionTrip trip, Fault fault)
    {
        var entry = new Entry(trip, fault);
        _entries.Add(entry);
        _latest.RemoveAll(earlier => earlier.Trip.AssetId == trip.AssetId);
        _latest.Add(entry);
    }

    /// <summary>The parts of the trips' violations that lie between two instants.</summary>
    public IEnumerable<Violation> ViolationsBetween(Instant from, Instant to) =>
        _entries
            .Select(entry => entry.Trip)
            .Where(trip => trip.At < to && trip.ResetAt > from)
            .Select(trip => new TripOutcome(trip, Instant.Min(trip.ResetAt, to), UnservedKwh: 0, Cars: []).Violation)
            .Select(violation => violation with { Start = Instant.Max(violation.Start, from) });

    /// <summary>Notes that a device's reading has held for a time. Load that two trips cut off counts once.</summary>
    public void Note(Device device, Instant from, Instant to)
    {
        var countedUntil = from;
        foreach (var entry in _latest)
        {
            var end = Instant.Min(to, entry.Fault.End);
            if (end <= Instant.Max(from, entry.Fault.Start) || !IsBehind(device, entry.Fault))
                continue;

            if (DepartureIfWaiting(device.Reading) is { } departure)
                entry.Cars.Add((device.Id, departure));

            var uncountedHours = Instant.Max(countedUntil, entry.Fault.Start).HoursUntil(end);
            entry.UnservedKwh += device.Reading.RateOf(Quantity.UnservedKwh) * Math.Max(0, uncountedHours);
            countedUntil = Instant.Max(countedUntil, end);
        }
    }

    public List<TripOutcome> Until(Instant end, IEnumerable<Violation> violations)
    {
        if (_entries.Count == 0)
            return [];

        var shortfallsKwh = violations
            .Where(violation => violation.Kind == Violation.ShortfallKind)
            .ToLookup(violation => (violation.Asset, violation.Start), violation => violation.Worst);
        TripOutcome OutcomeOf(Entry entry) =>
            new(
                entry.Trip,
                Instant.Min(end, entry.Trip.ResetAt),
                entry.UnservedKwh,
                [.. entry.Cars.Select(car => (car.Id, shortfallsKwh[car].Sum()))]
            );

        return [.. _entries.Where(entry => entry.Trip.At < end).Select(OutcomeOf)];
    }

    /// <summary>A vehicle offers flexibility only while it is plugged in.</summary>
    private static Instant? DepartureIfWaiting(AssetReading reading) =>
        reading switch
        {
            { SessionAfter: { } sessionAfter, HasReachedTarget: false } => sessionAfter(0).Session.Departure,
            { State: VehicleState vehicle, Flexibility: not null } => vehicle.NextTrip,
            _ => null,
        };

    /// <summary>A load of heat or cold is not dark itself, but it is behind the device if its feeder is.</summary>
    private bool IsBehind(Device device, Fault fault)
    {
        var network = _network.Value;
        if (fault.DarkZone is not { } zone)
            return network.DrawsOn(device.Asset, network.MainBus);

        return device.IsDarkenedBy(fault)
            || network.Upstream(network.BusOf(device.Asset)).Any(feeder => zone.Contains(feeder.Id));
    }

    private sealed record Entry(ProtectionTrip Trip, Fault Fault)
    {
        public double UnservedKwh { get; set; }

        public HashSet<(string Id, Instant Departure)> Cars { get; } = [];
    }
}
