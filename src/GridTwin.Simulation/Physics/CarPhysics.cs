namespace GridTwin.Simulation;

internal sealed class CarPhysics(CarPark park, int charger, Session session, Site site) : Physics(session.Arrival)
{
    private readonly Store _store = new(park.ChargingOf(session), session.CapacityKwh, session.ArrivalKwh, site.Availability(park.Id, charger), site);
    private readonly Session _stated = session.AsStated();
    private double _powerKw;
    private double _deliveredKwh;
    private double _dischargedKwh;

    public string Id { get; } = park.CarId(session);

    protected override void Advance(Instant from, Instant to, Reading reading)
    {
        if (_powerKw == 0) return;

        var (hours, beforeKwh) = (from.HoursUntil(to), _store.StoredKwh);
        _store.Advance(hours);
        _deliveredKwh += _powerKw * hours;
        _dischargedKwh += Math.Max(0, -_powerKw) * hours;
        reading.Amounts.Add((Quantity.BilledKwh, park.BilledKwh(session, beforeKwh, _store.StoredKwh)));
    }

    protected override void Respond(Instruction instruction, Reading reading)
    {
        var hasLeft = instruction.Now >= session.Departure;
        if (hasLeft || instruction.IsLast)
        {
            reading.IsGone = true;
            reading.Outcomes.Add(new(park, session, hasLeft ? SessionEnd.Departed : SessionEnd.StillParked, _deliveredKwh, _dischargedKwh, _store.StoredKwh));
            if (hasLeft) reading.Events.Add(new(instruction.Now, Id, "departure"));
            return;
        }

        var askedKw = instruction.SetPoint?.PowerKw ?? 0;
        var floorKwh = park.SocMin * session.CapacityKwh;
        var ceilingKwh = instruction.SetPoint is { UntilTarget: true } ? session.TargetKwh : session.CapacityKwh;
        var offeredKw = instruction.ForcedDrawKw ?? askedKw;
        _store.Run(IsTooLow(offeredKw) ? 0 : offeredKw, floorKwh, ceilingKwh, 0, instruction.Now, reading);
        _powerKw = reading.PowerKw;

        // A full car that takes no more is no fault of the set-point.
        var isFull = askedKw > 0 && _store.IsUpTo(ceilingKwh);
        if (!isFull) reading.Breach = _store.BelowFloor(askedKw, floorKwh) ?? TooLow(askedKw) ?? _store.BeyondRating(askedKw);
        reading.State = new CarState(Id, park, charger, _stated, _store.StoredKwh, _store.StoredKw, _store.LowestKw(floorKwh), _store.HighestKw(session.CapacityKwh));
        reading.Flexibility = new(BalancingRole.Car, Math.Min(0, _powerKw), Math.Max(0, _powerKw));
        reading.WakeAt(session.Departure);

        var (kw, storedKw, deliveredKwh, dischargedKwh, storedKwh) = (_powerKw, _store.StoredKw, _deliveredKwh, _dischargedKwh, _store.StoredKwh);
        reading.StayAfter = hours => new(park, session, SessionEnd.StillParked, deliveredKwh + (kw * hours), dischargedKwh + (Math.Max(0, -kw) * hours), storedKwh + (storedKw * hours));
    }

    private bool IsTooLow(double kw) => Math.Abs(kw) < park.MinChargeKw - Tolerance.Kw;

    private Breach? TooLow(double askedKw) => Math.Abs(askedKw) > Tolerance.Kw && IsTooLow(askedKw)
        ? Breach.OfPower("min_power", "The set-point is below the charger's minimum, so nothing flows.", Math.Abs(askedKw))
        : null;
}
