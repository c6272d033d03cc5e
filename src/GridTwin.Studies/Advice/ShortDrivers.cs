using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Finds the cause of each shortfall in a run, from the run's own record.</summary>
/// <param name="record">The run.</param>
/// <param name="heedsLimits">Whether its controller holds cars back for the limits of the grid and the panels.</param>
internal sealed class ShortDrivers(RunRecord record, bool heedsLimits)
{
    /// <summary>From this share of its limit on, a supply counts as nearly full.</summary>
    public const double NearlyFull = 0.9;

    /// <summary>A cause is named if it accounts for this share of the missing energy.</summary>
    public const double MainShare = 0.5;

    private readonly Site _site = record.Site;
    private readonly Network _network = new(record.Site.Assets);
    private readonly Dictionary<string, bool[]> _nearlyFullSteps = [];
    private readonly ILookup<string, TripOutcome> _tripsByCar = record
        .Trips.SelectMany(trip => trip.Cars, (trip, car) => (Trip: trip, car.Id))
        .ToLookup(each => each.Id, each => each.Trip);

    /// <summary>The largest shortfall comes first.</summary>
    public List<ShortDriver> All()
    {
        var sessions = record
            .Sessions.Where(outcome => outcome.ShortfallKwh > 0)
            .ToLookup(outcome => (outcome.Park.CarId(outcome.Session), outcome.LeftAt));
        ShortDriver? Diagnose(Violation violation)
        {
            if (_network.AssetOf(violation.Asset) is Vehicle vehicle)
                return OfVehicle(violation, vehicle);
            return sessions[(violation.Asset, violation.Start)].FirstOrDefault() is { } car
                ? OfCar(violation, car)
                : null;
        }

        var shortfalls = record.Violations.Where(violation => violation.Kind == Violation.ShortfallKind);
        return [.. shortfalls.Select(Diagnose).OfType<ShortDriver>().OrderByDescending(driver => driver.ShortfallKwh)];
    }

    /// <summary>Whether enough of the missing energy would have fitted into some time that was lost.</summary>
    public static bool Explains(ShortDriver driver, Duration lost) =>
        lost > Duration.Zero && lost.TotalHours * driver.Charging.ChargeKw >= MainShare * driver.MeterShortfallKwh;

    private static Duration Overlap(Interval stay, Instant from, Instant to) =>
        Duration.Max(Duration.Zero, Instant.Min(stay.End, to) - Instant.Max(stay.Start, from));

    private static ShortDriver? IfStayTooShort(ShortDriver driver, Session session)
    {
        var statedEnd = Instant.Max(session.Departure, session.AsStated().Departure);
        double HoursFor(double toKwh) => driver.Charging.HoursToCharge(session.ArrivalKwh, toKwh, session.CapacityKwh);

        var halfwayKwh = session.TargetKwh - (MainShare * driver.ShortfallKwh);
        if (!(HoursFor(halfwayKwh) > session.Arrival.HoursUntil(statedEnd)))
            return null;

        // A charging curve that falls to zero never reaches a full battery.
        var neededHours = Math.Min(HoursFor(session.TargetKwh), NodaConstants.HoursPerWeek);
        var needed = double.IsFinite(neededHours) ? Durations.WholeSeconds(neededHours) : Duration.FromDays(7);
        return driver with { Cause = ShortfallCause.StayTooShort, CauseLasts = needed };
    }

    private static ShortDriver? IfMisstated(ShortDriver driver, Session session)
    {
        var stated = session.AsStated();
        if (session.TargetKwh - stated.TargetKwh >= MainShare * driver.ShortfallKwh)
            return driver with { Cause = ShortfallCause.Understated };

        var early = stated.Departure - session.Departure;
        return Explains(driver, early) ? driver with { Cause = ShortfallCause.LeftEarly, CauseLasts = early } : null;
    }

    private ShortDriver OfCar(Violation violation, SessionOutcome outcome)
    {
        var (park, session) = (outcome.Park, outcome.Session);
        var stay = new Interval(session.Arrival, session.Departure);
        var driver = new ShortDriver(violation, park, stay, session.NeededKwh, park.ChargingOf(session))
        {
            Session = session,
            DeliveredKwh = outcome.DeliveredKwh,
        };
        if (outcome.End == SessionEnd.TurnedAway)
        {
            var failure = _site.ActiveFault(FaultKind.Failure, session.Arrival, park.Id);
            return driver with { Cause = ShortfallCause.TurnedAway, Fault = failure };
        }

        var outlet = _network.OutletOf(park, session);
        return IfStayTooShort(driver, session)
            ?? IfTripped(driver)
            ?? IfMisstated(driver, session)
            ?? IfFault(driver, outlet)
            ?? IfScarce(driver, outlet)
            ?? driver;
    }

    private ShortDriver OfVehicle(Violation violation, Vehicle vehicle)
    {
        var departure = violation.Start;
        var returns = vehicle.Trips.Select(trip => trip.Return).Where(time => time <= departure);
        var stay = new Interval(returns.Append(_site.Time.Start).Max(), departure);
        var tripKwh = vehicle.TripAfter(departure)?.EnergyKwh ?? violation.Worst;
        var energyKwh = record.Outcome.Trace[vehicle.Id].Find(Quantity.EnergyKwh);
        var chargedKwh = StepsOf(stay).Sum(step => energyKwh?[step] ?? 0);
        var driver = new ShortDriver(violation, vehicle, stay, tripKwh, vehicle.Charging) { DeliveredKwh = chargedKwh };

        var windowKwh = (vehicle.SocMax - vehicle.SocMin) * vehicle.CapacityKwh;
        if (tripKwh - windowKwh >= MainShare * driver.ShortfallKwh)
            return driver with { Cause = ShortfallCause.TripTooLong };

        var ratingKw = Math.Max(Tolerance.Kw, vehicle.Charging.ChargeKw);
        var idleHours = Math.Max(0, stay.Duration.TotalHours - (chargedKwh / ratingKw));
        if (!Explains(driver, Durations.WholeSeconds(idleHours)))
        {
            var needed = Durations.WholeSeconds((chargedKwh + driver.MeterShortfallKwh) / ratingKw);
            return driver with { Cause = ShortfallCause.StayTooShort, CauseLasts = needed };
        }

        var outlet = _network.OutletOf(vehicle);
        return IfTripped(driver) ?? IfFault(driver, outlet) ?? IfScarce(driver, outlet) ?? driver;
    }

    private ShortDriver? IfTripped(ShortDriver driver)
    {
        Duration Dark(TripOutcome trip) => Overlap(driver.Stay, trip.Trip.At, trip.DarkUntil);

        var trips = _tripsByCar[driver.Violation.Asset].Where(trip => Dark(trip) > Duration.Zero).ToList();
        if (trips.MaxBy(Dark) is not { } longest)
            return null;

        var ofDevice = trips.Where(trip => trip.Trip.AssetId == longest.Trip.AssetId);
        var dark = ofDevice.Aggregate(Duration.Zero, (sum, trip) => sum + Dark(trip));
        var supply = _network.AssetOf(longest.Trip.AssetId);
        return Explains(driver, dark)
            ? driver with
            {
                Cause = ShortfallCause.Tripped,
                Supply = supply,
                CauseLasts = dark,
            }
            : null;
    }

    private ShortDriver? IfFault(ShortDriver driver, Outlet outlet)
    {
        Duration During(Fault fault) => Overlap(driver.Stay, fault.Start, fault.End);

        string[] ids = [driver.Asset.Id, .. SuppliesOf(outlet).Select(supply => supply.Id)];
        bool Reaches(Fault fault) =>
            fault.Kind == FaultKind.ReserveCall
                ? driver.Charging.DischargeKw > 0
                : CanKeepEnergyFromCars(fault.Kind) && ids.Any(fault.Affects);

        var longest = _site.Faults.Where(fault => !fault.IsTrip && Reaches(fault)).MaxBy(During);
        if (longest is null || !Explains(driver, During(longest)))
            return null;

        return driver with
        {
            Cause = ShortfallCause.Fault,
            Fault = longest,
            CauseLasts = During(longest),
        };
    }

    private bool CanKeepEnergyFromCars(FaultKind kind) =>
        kind == FaultKind.Outage
        || kind == FaultKind.Failure
        || kind == FaultKind.LostCommands
        || kind == FaultKind.DelayedCommands
        || (heedsLimits && (kind == FaultKind.GridLimit || !kind.IsPhysical));

    private ShortDriver? IfScarce(ShortDriver driver, Outlet outlet)
    {
        Duration NearlyFullFor(Asset supply)
        {
            var isNearlyFull = NearlyFullSteps(supply);
            return StepsOf(driver.Stay)
                .Where(step => isNearlyFull[step])
                .Select(step => Overlap(driver.Stay, _site.Time.At(step), _site.Time.At(step + 1)))
                .Aggregate(Duration.Zero, Duration.Add);
        }

        // The grid and the panels hold nothing back by themselves.
        var tightest = SuppliesOf(outlet)
            .Where(supply => heedsLimits || supply is Feeder or Cabinet)
            .MaxBy(NearlyFullFor);
        if (tightest is null || NearlyFullFor(tightest) == Duration.Zero)
            return null;

        // A supply that is full only in the cheap hours is no cause, since the car could have charged in the others.
        var roomKwh = (driver.Stay.Duration - NearlyFullFor(tightest)).TotalHours * driver.Charging.ChargeKw;
        if (roomKwh > driver.DeliveredKwh + ((1 - MainShare) * driver.MeterShortfallKwh))
            return null;

        return driver with
        {
            Cause = ShortfallCause.ScarceSupply,
            Supply = tightest,
            CauseLasts = NearlyFullFor(tightest),
        };
    }

    /// <summary>All that a charger shares with others, the nearest first.</summary>
    private IEnumerable<Asset> SuppliesOf(Outlet outlet)
    {
        var cabinets = outlet.Asset.CabinetIds.Select(_network.AssetOf);
        var feeders = _network.Upstream(_network.BusOf(outlet.Asset));
        var panels = outlet.Tap?.Branch.PathToGrid().Select(branch => branch.Asset).OfType<Panel>() ?? [];
        return [.. cabinets, .. feeders, .. panels, .. _site.Assets.OfType<Grid>()];
    }

    private bool[] NearlyFullSteps(Asset supply)
    {
        if (_nearlyFullSteps.TryGetValue(supply.Id, out var known))
            return known;

        var trace = record.Outcome.Trace;
        var percents = trace[supply.Id].Find(Quantity.LoadingPercent);
        var limitsKw = (supply as Grid)?.ImportLimitKw.Means(_site.Time);
        var ratingKw = (supply as Cabinet)?.LimitKw ?? supply.RatingKw;
        bool IsNearlyFull(double kw, int step) =>
            percents?[step] >= 100 * NearlyFull || kw >= NearlyFull * (limitsKw?[step] ?? ratingKw);

        return _nearlyFullSteps[supply.Id] = [.. trace.PowerKw(supply.Id).Select(IsNearlyFull)];
    }

    private IEnumerable<int> StepsOf(Interval stay) => _site.Time.StepsBetween(stay.Start, stay.End);
}
