namespace GridTwin.Ocpp;

/// <summary>The current that a charger offers a car on each of some phases.</summary>
internal readonly record struct Offer(double CurrentA, int Phases);

/// <summary>
/// The hardware of one charge point: a station, or one charger of a car park that is described only in kW. The latter
/// is taken to be DC if it shares a cabinet, has a charging curve, or is rated above what AC chargers give.
/// </summary>
internal sealed class Charger
{
    /// <summary>The number of its only connector, which in OCPP 2.0.1 is also that of its only EVSE.</summary>
    public const int Connector = 1;

    // The control pilot of an AC charger cannot signal less (IEC 61851-1).
    private const double MinPilotA = 6;
    private const double MaxAcKw = 22.2;
    private const double RoundingA = 1e-6;
    private const double WattsPerKw = 1000;

    private readonly double _lineToLineV;
    private Profile _availability;

    private Charger(CarPark park, int index, Site site, bool isDc)
    {
        Park = park;
        Index = index;
        Station = park.Hardware.Stations?.All[index];
        Id = Station?.Id ?? $"{park.Id}-{index + 1}";
        Wiring = Station?.Wiring ?? park.Phases ?? Wiring.ThreePhase;
        IsDc = isDc;
        _lineToLineV = Meter.NominalLineToLineV(site);
        _availability = site.Availability(park.Id, index);
    }

    /// <summary>Its identity towards the backend.</summary>
    public string Id { get; }

    public CarPark Park { get; }

    /// <summary>Its place in its car park, from 0.</summary>
    public int Index { get; }

    public Station? Station { get; }

    /// <summary>The site's phases that are wired to its terminals L1, L2 and L3.</summary>
    public Wiring Wiring { get; }

    public int Phases => Wiring.Phases.Count;

    public bool IsDc { get; }

    /// <summary>The site's lines at its terminals, with R, S and T for L1, L2 and L3.</summary>
    public string PhaseRotation
    {
        get
        {
            var first = Wiring.Phases[0].Line;
            var lines = Wiring.Lines.Union(Wiring.ThreePhase.Rotated(first).Lines);
            return string.Concat(lines.Select(line => "RST"[line]));
        }
    }

    public static List<Charger> AllOf(Site site) =>
        [.. site.Assets.OfType<CarPark>().SelectMany(park => Of(park, site))];

    /// <summary>At the nominal voltage.</summary>
    public double WattsPerA(int phases) => Wiring.First(phases).KwPerA(_lineToLineV) * WattsPerKw;

    public double KwOf(Offer offer) => offer.CurrentA * WattsPerA(offer.Phases) / WattsPerKw;

    public double MaxA(int phases) =>
        Station?.Levels.MaxA ?? (Park.Hardware.Charging.ChargeKw * WattsPerKw / WattsPerA(phases));

    /// <summary>The share of its rating that faults leave.</summary>
    public double AvailabilityAt(Instant siteTime) => _availability.At(siteTime);

    public void Revise(Site truth) => _availability = truth.Availability(Park.Id, Index);

    /// <summary>
    /// A limit is rounded down to a level, and on AC one below 6 A is a pause. A charger that is described only in kW
    /// follows a limit in watts as far down as the twin allows.
    /// </summary>
    public Offer OfferUnder(Limit limit)
    {
        var currentA = Station?.Levels.RoundDownA(limit.CurrentA) ?? limit.CurrentA;
        var hasPilot = Station is not null || (limit.IsInAmps && !IsDc);
        var isPause = hasPilot && currentA < Math.Min(MinPilotA, MaxA(limit.Phases)) - RoundingA;
        return new Offer(isPause ? 0 : currentA, limit.Phases);
    }

    /// <summary>Null where the car would take nothing. A car stops by itself at its driver's target.</summary>
    public SetPoint? SetPointFor(Offer offer, CarState car, Instant siteTime)
    {
        var carPhases = car.Pilot?.Wiring.Phases.Count ?? offer.Phases;
        var phases = Math.Min(offer.Phases, carPhases);
        var powerKw = KwOf(offer with { Phases = phases });
        var availability = AvailabilityAt(siteTime);
        if (Station is null || availability < 1)
            powerKw = Math.Min(powerKw, availability * Park.ChargingOf(car.Session).ChargeKw);

        var minKw = car.MinChargeKw * phases / carPhases;
        return powerKw > 0 && powerKw >= minKw - Tolerance.Kw
            ? new SetPoint(powerKw, UntilTarget: true) { Phases = Station is null ? 0 : phases }
            : null;
    }

    private static IEnumerable<Charger> Of(CarPark park, Site site)
    {
        var looksLikeDc = park.RatingKw > MaxAcKw || park.CabinetIds.Count > 0 || park.HasCurves;
        var isDc = park.Hardware.Stations is null && looksLikeDc;
        return Enumerable.Range(0, park.Hardware.Chargers).Select(index => new Charger(park, index, site, isDc));
    }
}
