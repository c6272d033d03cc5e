namespace GridTwin.Simulation;

/// <summary>One car at its charger, from arrival to departure.</summary>
internal sealed class CarPhysics(CarPark park, int charger, Session session, Site site) : Physics(session.Arrival)
{
    // A car that a solver's rounding leaves this far below full does not seem to want more.
    private const double RoundingKwh = 1e-6;

    private readonly EnergyStore _store = new(
        park.ChargingOf(session),
        session.CapacityKwh,
        storedKwh: session.ArrivalKwh,
        site.Availability(park.Id, charger),
        site
    );
    private readonly ParkedCar _asStated = new(park.CarId(session), park, charger, session.AsStated());
    private readonly UsageMeter? _usage = UsageMeter.For(park, session.Details, site.Time);
    private readonly double _minChargeKw = park.MinChargeKwOf(session);
    private readonly double _minDischargeKw = park.MinDischargeKwOf(session);
    private readonly StationPhysics? _station = park.PilotOf(session) is { } pilot
        ? new StationPhysics(pilot, park.CarId(session))
        : null;
    private readonly string? _cabinetId = park.CabinetAt(charger);
    private double _powerKw;
    private double _deliveredKwh;
    private double _dischargedKwh;

    public string Id => _asStated.Id;

    protected override void Revise(Site truth) => _store.Revise(truth.Availability(park.Id, charger));

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        if (_powerKw == 0)
            return;

        var hours = from.HoursUntil(to);
        var meteredKwh = _powerKw * hours;
        var storedBeforeKwh = _store.StoredKwh;
        _store.Advance(hours);
        _deliveredKwh += meteredKwh;
        _dischargedKwh += Math.Max(0, -_powerKw) * hours;
        _usage?.Count(from);
        _station?.NoteFlow(from, to, reading);

        var (fee, payment) = park.Pricing.Prices.Over(from, to, session.Details);
        if (fee != 0)
        {
            var billedKwh = park.BilledKwh(session, storedBeforeKwh, _store.StoredKwh, meteredKwh);
            reading.Amounts.Add((Quantity.Fees, fee * billedKwh));
        }

        if (_powerKw < 0)
            reading.Amounts.Add((Quantity.V2gPayments, payment * -_powerKw * hours));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        if (instruction.Now >= session.Departure)
        {
            EndSession(SessionEnd.Departed, reading);
            reading.Events.Add(new RunEvent(instruction.Now, Id, "departure"));
        }
        else if (instruction.IsLast)
        {
            EndSession(SessionEnd.StillParked, reading);
        }
        else
        {
            var floorKwh = park.FloorKwh(session);
            var fullKwh = park.CeilingKwh(session);
            _store.IsDark = instruction.IsDark;
            FollowSetPoint(instruction, floorKwh, fullKwh, reading);
            ReportState(floorKwh, fullKwh, reading);
            reading.WakeAt(session.Departure);
            WakeIfFullAtStepEnd(instruction.Now, fullKwh, reading);
        }
    }

    /// <summary>
    /// Rounding can leave a car to fill up a moment after a step ends, when a new plan has counted on it.
    /// </summary>
    private void WakeIfFullAtStepEnd(Instant now, double fullKwh, AssetReading reading)
    {
        var hoursToFull = (fullKwh + RoundingKwh - _store.StoredKwh) / _store.StoredKw;
        if (_store.StoredKw <= 0 || hoursToFull > now.HoursUntil(session.Departure))
            return;

        var stepEnd = site.Time.At(site.Time.IndexOf(now + Duration.FromHours(hoursToFull)));
        var storedThenKwh = _store.StoredKwh + (_store.StoredKw * now.HoursUntil(stepEnd));
        if (stepEnd > now && storedThenKwh >= fullKwh - RoundingKwh)
            reading.WakeAt(stepEnd);
    }

    private void EndSession(SessionEnd end, AssetReading reading)
    {
        reading.IsGone = true;
        reading.Outcomes.Add(new SessionOutcome(park, session, end, _deliveredKwh, _dischargedKwh, _store.StoredKwh));
    }

    private void FollowSetPoint(Instruction instruction, double floorKwh, double fullKwh, AssetReading reading)
    {
        var now = instruction.Now;
        var askedKw = instruction.SetPointKw;
        var ceilingKwh = instruction.SetPoint is { UntilTarget: true } ? Math.Min(fullKwh, session.TargetKwh) : fullKwh;
        var usageBreach = _usage?.BreachOf(askedKw, now);
        var allowedKw = usageBreach is null ? askedKw : 0;
        var levelKw = _station?.Offer(allowedKw, instruction.SetPoint?.Phases ?? 0, now, reading) ?? allowedKw;
        var offeredKw = instruction.ForcedDrawKw ?? levelKw;

        _store.ShareKw = _cabinetId is null ? null : instruction.CabinetShareKw;
        _store.Run(IsBelowMinimum(offeredKw) ? 0 : offeredKw, floorKwh, ceilingKwh, leakKw: 0, now, reading);
        _powerKw = reading.PowerKw;
        _usage?.Expect(instruction.ForcedDrawKw is null ? _powerKw : 0);

        reading.IsRunningUpAmounts = _powerKw != 0 && park.Pricing.Prices.ApplyAt(now, session.Details);
        if (_powerKw != 0)
            reading.WakeAt(park.Pricing.Prices.NextChangeAfter(now));
        if (_powerKw != 0 && _usage is not null)
            reading.WakeAt(site.Time.NextBoundaryAfter(now));

        // A full car that takes no more is not a violation.
        var isFull = askedKw > 0 && _store.IsUpTo(ceilingKwh);
        if (!isFull)
        {
            var demandedKw = _station?.DemandedKw(askedKw, park.ChargingOf(session)) ?? askedKw;
            reading.Breach = _store.FloorBreach(askedKw, floorKwh)
                ?? usageBreach
                ?? MinPowerBreach(askedKw)
                ?? _store.RatingBreach(demandedKw);
        }
    }

    private void ReportState(double floorKwh, double fullKwh, AssetReading reading)
    {
        reading.State = new CarState(
            _asStated,
            _store.StoredKwh,
            _store.StoredKw,
            _store.LowestKw(floorKwh),
            _store.HighestKw(fullKwh - RoundingKwh)
        )
        {
            CabinetId = _cabinetId,
            Usage = _usage?.SoFar ?? default,
            PhasesInUse = _station?.PhasesInUse ?? 0,
            IsSwitching = _station is { IsSwitching: true },
        };
        if (_cabinetId is not null)
        {
            var minKw = _store.UnsharedKw > 0 ? _minChargeKw : _minDischargeKw;
            reading.CabinetRequest = new CabinetRequest(_cabinetId, _store.UnsharedKw, minKw);
        }

        reading.HasReachedTarget = _store.IsUpTo(session.TargetKwh);
        reading.Headroom = _store.HeadroomAbove(floorKwh);
        reading.Flexibility = new Flexibility(BalancingRole.Car, Math.Min(0, _powerKw), Math.Max(0, _powerKw));
        reading.SessionAfter = ExtrapolateSession();
    }

    private Func<double, SessionOutcome> ExtrapolateSession()
    {
        // The function is called on another thread, so it captures copies.
        var powerKw = _powerKw;
        var storedKw = _store.StoredKw;
        var deliveredKwh = _deliveredKwh;
        var dischargedKwh = _dischargedKwh;
        var storedKwh = _store.StoredKwh;
        return hours => new SessionOutcome(
            park,
            session,
            SessionEnd.StillParked,
            deliveredKwh + (powerKw * hours),
            dischargedKwh + (Math.Max(0, -powerKw) * hours),
            storedKwh + (storedKw * hours)
        );
    }

    private bool IsBelowMinimum(double kw)
    {
        var toleranceKw = _station is null ? Tolerance.Kw : Pilot.PrintedKw;
        var minChargeKw = _minChargeKw * (_station?.PhaseShare ?? 1);
        return Math.Abs(kw) < (kw > 0 ? minChargeKw : _minDischargeKw) - toleranceKw;
    }

    private Breach? MinPowerBreach(double askedKw)
    {
        const string Cause = "The set-point is below the charger's minimum power, so no power flows.";
        var isBreached = Math.Abs(askedKw) > Tolerance.Kw && IsBelowMinimum(askedKw);
        return isBreached ? Breach.OfPower("min_power", Cause, Math.Abs(askedKw)) : null;
    }
}
