namespace GridTwin.Model;

/// <summary>One stay of one car. Energies are what its battery holds.</summary>
internal sealed record Session(
    string Id,
    Instant Arrival,
    Instant Departure,
    double CapacityKwh,
    double ArrivalKwh,
    double TargetKwh,
    bool V2g
)
{
    /// <summary>Known only by the energy that it takes at the meter: it has no losses and no state of charge.</summary>
    public bool IsMetered { get; private init; }

    /// <summary>What the driver says on arrival, where that is not when the car leaves.</summary>
    public Instant? StatedDeparture { get; init; }

    /// <summary>For a metered car, the energy that the driver asks for, where that is not what the car takes.</summary>
    public double? StatedKwh { get; init; }

    public CarDetails Details { get; init; } = CarDetails.None;

    public double NeededKwh => Math.Max(0, TargetKwh - ArrivalKwh);

    public static int MostParked(IEnumerable<Session> sessions) =>
        sessions
            .SelectMany(session => new[] { (Time: session.Arrival, Change: 1), (Time: session.Departure, Change: -1) })
            .Order()
            .Aggregate((Now: 0, Most: 0), (parked, move) =>
                (parked.Now + move.Change, Math.Max(parked.Most, parked.Now + move.Change))
            )
            .Most;

    public static Session Metered(string id, Instant arrival, Instant departure, double energyKwh) =>
        new(id, arrival, departure, energyKwh, 0, energyKwh, V2g: false) { IsMetered = true };

    public Session AsStated() =>
        StatedDeparture is null && StatedKwh is null
            ? this
            : this with
            {
                Departure = StatedDeparture ?? Departure,
                StatedDeparture = null,
                CapacityKwh = StatedKwh ?? CapacityKwh,
                TargetKwh = StatedKwh ?? TargetKwh,
                StatedKwh = null,
            };
}

/// <summary>A statistical description from which sessions are drawn: how many cars come, times a scale, and what kinds of driver they have.</summary>
internal sealed record SessionPattern(
    Distribution PerWeekday,
    Distribution PerWeekendDay,
    IReadOnlyList<DriverGroup> Groups,
    double Scale = 1
);

/// <summary>Drivers with like habits. It has either an energy or batteries.</summary>
internal sealed record DriverGroup(
    double Weight,
    double WeekendWeight,
    Distribution ArrivalHour,
    Distribution StayHours,
    Distribution? EnergyKwh,
    CarBatteries? Batteries
)
{
    /// <summary>By the keys of <see cref="CarDetails"/>.</summary>
    public IReadOnlyDictionary<string, Distribution> Details { get; init; } = new Dictionary<string, Distribution>();
}

internal sealed record CarBatteries(
    Distribution CapacityKwh,
    Distribution SocArrival,
    Distribution SocTarget,
    double V2gShare
);

/// <summary>A parked car as its charger sees it: the session is the one that the driver stated.</summary>
internal sealed record CarState(
    string Id,
    CarPark Park,
    int Charger,
    Session Session,
    double StoredKwh,
    double StoredKw,
    double LowestKw,
    double HighestKw
) : AssetState
{
    /// <summary>It is followed only where the car park limits it.</summary>
    public CarUsage Usage { get; init; }

    public double MissingKwh => Math.Max(0, Session.TargetKwh - StoredKwh);

    public override AssetState After(double hours) =>
        StoredKw == 0 || hours == 0 ? this : this with { StoredKwh = StoredKwh + (StoredKw * hours) };

    public override AssetState Misread(double factor) =>
        this with
        {
            StoredKwh = Math.Clamp(StoredKwh * factor, 0, Session.CapacityKwh),
        };

    /// <summary>How long it could still wait, and reach its target at full power by the stated departure.</summary>
    public double SpareHours(Instant now)
    {
        var charging = Park.ChargingOf(Session);
        return now.HoursUntil(Session.Departure)
            - (MissingKwh / charging.ChargeEfficiency / Math.Max(Tolerance.Kw, charging.ChargeKw));
    }

    public override double DrawKwUnder(SetPoint? setPoint) =>
        setPoint is not { } asked || (asked.UntilTarget && MissingKwh <= Tolerance.StoredKwh)
            ? 0
            : Math.Clamp(asked.PowerKw, LowestKw, HighestKw);
}
