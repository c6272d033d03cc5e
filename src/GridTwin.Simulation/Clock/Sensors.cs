namespace GridTwin.Simulation;

/// <summary>What the controller sees of the site's state. A fault may make measurements stale or noisy.</summary>
internal sealed class Sensors(Site site, Seeds seeds, Site nameplates, Func<Instant, Ledger> ledgerAt)
{
    // A fault stays in view after its end, so that its effect on the last step is not taken for forecast error.
    private const int StepsVisibleAfterFault = 2;

    // The controller is not told when a fault that came without notice will end.
    private static readonly Duration AssumedFaultRemainder = Duration.FromHours(2);

    private readonly Dictionary<string, CarPark> _knownParks = nameplates
        .Assets.OfType<CarPark>()
        .ToDictionary(park => park.Id);
    private readonly Dictionary<string, Vehicle> _timetables = nameplates
        .Assets.OfType<Vehicle>()
        .ToDictionary(vehicle => vehicle.Id);
    private readonly LineMeters _lineMeters = new(site, nameplates);
    private readonly List<Fault> _trips = [];
    private Dictionary<string, AssetState> _frozenStates = [];

    // The site with the trips so far among its faults, and its profiles.
    private Site _site = site;
    private Dictionary<ProfileKey, Profile> _profiles = site.Profiles();

    public required IReadOnlyDictionary<ProfileKey, PublishedProfile> Published { get; init; }

    /// <summary>The controller knows when a device will be reset if the twin has stated that time rightly.</summary>
    public void NoteTrip(ProtectionTrip trip, Fault fault)
    {
        var stated = Incomer.Of(nameplates.Assets.First(asset => asset.Id == trip.AssetId))?.Protection;
        var seen = stated?.ResetAfter == trip.Device.ResetAfter ? fault with { Notice = Duration.Zero } : fault;
        _trips.Add(seen);
        var stillInView = _site.Faults.Where(other => !other.IsTrip || IsVisible(other, trip.At));
        _site = (_site with { Faults = [.. stillInView] }).WithFaults([seen]);
        _profiles = _site.Profiles();
    }

    public void Revise(Site truth)
    {
        _lineMeters.Revise(truth);
        _site = truth.WithFaults(_trips);
        _profiles = _site.Profiles();
    }

    public Observation Observe(List<Device> devices, Instant now)
    {
        var assets = new Dictionary<string, AssetState>();
        var cars = new List<CarState>(devices.Count - nameplates.Assets.Count);
        foreach (var device in devices)
        {
            if (device.Reading.State is CarState car)
                cars.Add(Observe(device, car, now));
            else if (device.Reading.State?.After(device.HoursSinceReading(now)) is { } state)
                assets[device.Id] = WithoutHiddenValues(device.Id, state, now);
        }

        _lineMeters.AddTo(assets, devices, now);
        var states = new SiteStates(assets, cars);
        if (_site.Faults.Count == 0)
        {
            return new Observation(now, states, new MeteredProfiles(_profiles, Published, now))
            {
                LedgerSoFar = () => ledgerAt(now),
            };
        }

        states = WithMeasurementFaults(states, now);
        return new Observation(now, states, new MeteredProfiles(_profiles, Published, MetersLastReadAt(now)))
        {
            Faults = [.. _site.Faults.Where(fault => IsVisible(fault, now)).Select(fault => AsSeen(fault, now))],
            LedgerSoFar = () => ledgerAt(now),
        };
    }

    /// <summary>A car in its car park as the twin describes it, whatever the faults.</summary>
    public CarState Observe(Device device, CarState car, Instant now)
    {
        device.Sensor ??= new CarSensor(car, _knownParks[car.Park.Id]);
        return device.Sensor.Read(car, hours: car.StoredKw == 0 ? 0 : device.HoursSinceReading(now));
    }

    /// <summary>No meter shows when a vehicle will truly leave.</summary>
    private AssetState WithoutHiddenValues(string id, AssetState state, Instant now) =>
        state is VehicleState vehicle
            ? vehicle with
            {
                NextTrip = _timetables[id].TripAfter(now)?.Departure ?? Instant.MaxValue,
            }
            : state;

    private SiteStates WithMeasurementFaults(SiteStates states, Instant now)
    {
        var wereFrozen = _frozenStates;
        _frozenStates = [];
        var isNoisy = _site.ActiveFault(FaultKind.NoisyMeasurements, now) is not null;
        var isStale = _site.ActiveFault(FaultKind.StaleMeasurements, now) is not null;
        return isNoisy || isStale ? states.Map(AsMeasured) : states;

        AssetState AsMeasured(string id, AssetState state)
        {
            var assetId = CarPark.AssetIdOf(id);
            if (_site.ActiveFault(FaultKind.NoisyMeasurements, now, assetId) is { } noise)
                state = state.WithSensorError(NoiseFactor(noise, seeds, id, now));
            if (_site.ActiveFault(FaultKind.StaleMeasurements, now, assetId) is null)
                return state;

            _frozenStates[id] = wereFrozen.GetValueOrDefault(id, state);
            return _frozenStates[id];
        }
    }

    public static double NoiseFactor(Fault noise, Seeds seeds, string sensorId, Instant now)
    {
        var random = new RandomStream(seeds.At(now), sensorId, $"noise {now.ToUnixTimeSeconds()}");
        return Math.Max(0, 1 + (noise.Size * random.StandardNormal()));
    }

    /// <summary>The meters stop when the whole site's measurements go stale.</summary>
    private Instant MetersLastReadAt(Instant now)
    {
        var siteWideStaleness = _site.Faults.FirstOrDefault(fault =>
            fault.Kind == FaultKind.StaleMeasurements && fault.AssetId is null && fault.IsActiveAt(now)
        );
        return siteWideStaleness?.Start ?? now;
    }

    private bool IsVisible(Fault fault, Instant now) =>
        fault.Kind.IsPhysical
        && now >= fault.Start - (fault.Notice ?? Duration.Zero)
        && now <= fault.End + (_site.Time.Step * StepsVisibleAfterFault);

    private Fault AsSeen(Fault fault, Instant now)
    {
        var isEndKnown = fault.Notice is not null || now >= fault.End;
        if (isEndKnown)
            return fault;

        return fault with
        {
            End = now + Duration.Max(AssumedFaultRemainder, _site.Time.Step),
        };
    }
}
