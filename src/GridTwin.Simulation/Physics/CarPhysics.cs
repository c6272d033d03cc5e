namespace GridTwin.Simulation;

internal sealed class CarPhysics(CarPark park, int charger, Session session, Site site) : Physics(session.Arrival)
{
    private readonly EnergyStore _store = new(
        park.ChargingOf(session),
        session.CapacityKwh,
        session.ArrivalKwh,
        site.Availability(park.Id, charger),
        site
    );
    private readonly Session _stated = session.AsStated();
    private readonly UsageMeter? _usage = park is { Rules.MaxReversals: null, Rules.MaxActiveSteps: null }
        ? null
        : new(park, session.Details, site.Time);
    private double _powerKw;
    private double _deliveredKwh;
    private double _dischargedKwh;

    public string Id { get; } = park.CarId(session);

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        if (_powerKw == 0)
            return;

        var (hours, beforeKwh) = (from.HoursUntil(to), _store.StoredKwh);
        _store.Advance(hours);
        _deliveredKwh += _powerKw * hours;
        _dischargedKwh += Math.Max(0, -_powerKw) * hours;
        _usage?.Count(from);
        var (fee, payment) = park.Pricing.Prices.At(site.Time, from, session.Details);
        if (fee != 0)
        {
            reading.Amounts.Add(
                (Quantity.Fees, fee * park.BilledKwh(session, beforeKwh, _store.StoredKwh, _powerKw * hours))
            );
        }

        if (_powerKw < 0)
            reading.Amounts.Add((Quantity.V2gPayments, payment * -_powerKw * hours));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var hasLeft = instruction.Now >= session.Departure;
        if (hasLeft || instruction.IsLast)
        {
            reading.IsGone = true;
            reading.Outcomes.Add(
                new(
                    park,
                    session,
                    hasLeft ? SessionEnd.Departed : SessionEnd.StillParked,
                    _deliveredKwh,
                    _dischargedKwh,
                    _store.StoredKwh
                )
            );
            if (hasLeft)
                reading.Events.Add(new(instruction.Now, Id, "departure"));
            return;
        }

        var askedKw = instruction.SetPoint?.PowerKw ?? 0;
        var (floorKwh, fullKwh) = (park.FloorKwh(session), park.CeilingKwh(session));
        var ceilingKwh = instruction.SetPoint is { UntilTarget: true } ? Math.Min(fullKwh, session.TargetKwh) : fullKwh;
        var refusal = _usage?.Refusal(askedKw, instruction.Now);
        var offeredKw = instruction.ForcedDrawKw ?? (refusal is null ? askedKw : 0);
        _store.Run(IsTooLow(offeredKw) ? 0 : offeredKw, floorKwh, ceilingKwh, 0, instruction.Now, reading);
        _powerKw = reading.PowerKw;
        _usage?.Expect(instruction.ForcedDrawKw is null ? _powerKw : 0);
        if (_powerKw != 0 && (_usage is not null || park.Pricing.Prices.Varies))
            reading.WakeAt(site.Time.NextBoundaryAfter(instruction.Now));

        reading.HasReachedTarget = _store.IsUpTo(session.TargetKwh);

        // A full car that takes no more is no fault of the set-point.
        var isFull = askedKw > 0 && _store.IsUpTo(ceilingKwh);
        if (!isFull)
        {
            reading.Breach = _store.BelowFloor(askedKw, floorKwh)
                ?? refusal
                ?? TooLow(askedKw)
                ?? _store.BeyondRating(askedKw);
        }

        reading.State = new CarState(
            Id,
            park,
            charger,
            _stated,
            _store.StoredKwh,
            _store.StoredKw,
            _store.LowestKw(floorKwh),
            _store.HighestKw(fullKwh)
        )
        {
            Usage = _usage?.SoFar ?? default,
        };
        reading.Headroom = _store.HeadroomAbove(floorKwh);
        reading.Flexibility = new(BalancingRole.Car, Math.Min(0, _powerKw), Math.Max(0, _powerKw));
        reading.WakeAt(session.Departure);

        var (kw, storedKw, deliveredKwh, dischargedKwh, storedKwh) = (
            _powerKw,
            _store.StoredKw,
            _deliveredKwh,
            _dischargedKwh,
            _store.StoredKwh
        );
        reading.StayAfter = hours =>
            new(
                park,
                session,
                SessionEnd.StillParked,
                deliveredKwh + (kw * hours),
                dischargedKwh + (Math.Max(0, -kw) * hours),
                storedKwh + (storedKw * hours)
            );
    }

    private bool IsTooLow(double kw) => Math.Abs(kw) < park.Hardware.MinChargeKw - Tolerance.Kw;

    private Breach? TooLow(double askedKw) =>
        Math.Abs(askedKw) > Tolerance.Kw && IsTooLow(askedKw)
            ? Breach.OfPower(
                "min_power",
                "The set-point is below the charger's minimum, so nothing flows.",
                Math.Abs(askedKw)
            )
            : null;
}
