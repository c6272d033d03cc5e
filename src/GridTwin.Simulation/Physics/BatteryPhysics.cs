namespace GridTwin.Simulation;

internal class BatteryPhysics(Battery battery, Site site) : Physics(site.Time.Start)
{
    private readonly EnergyStore _store = new(
        battery.Charging,
        battery.CapacityKwh,
        battery.SocInitial * battery.CapacityKwh,
        site.Availability(battery.Id),
        site
    );
    private readonly Degradation? _degradation = battery.Ageing is { } ageing ? new(ageing, battery.SocInitial) : null;
    private bool _hasBeenInBand = battery.OutsideBand(battery.SocInitial) * battery.CapacityKwh <= Tolerance.Kwh;
    private double _powerKw;
    private double _cycles;
    private double _cycleHealth = 1;
    private Instant _dayEnd = site.Time.EndOfDay(site.Time.Start);

    private double FloorKwh => battery.SocMin * _store.CapacityKwh;

    private double CeilingKwh => battery.SocMax * _store.CapacityKwh;

    private bool StartedLow => battery.SocInitial < battery.SocMin;

    private double KwhToBand => StartedLow ? FloorKwh - _store.StoredKwh : _store.StoredKwh - CeilingKwh;

    protected double PowerKw => _powerKw;

    /// <summary>Takes a trip's energy as far as the floor allows, and returns what is missing.</summary>
    protected double TakeFor(Trip trip)
    {
        var shortKwh = trip.ShortKwh(_store.StoredKwh - FloorKwh);
        _store.Take(trip.EnergyKwh - shortKwh);
        _cycles += battery.Cycles(0, trip.EnergyKwh - shortKwh);
        return shortKwh;
    }

    protected virtual bool IsPluggedIn(Instant now) => true;

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        _cycles += battery.Cycles(Math.Max(0, -_powerKw) * from.HoursUntil(to), 0);
        if (to >= _dayEnd)
            (_cycleHealth, _dayEnd) = (Math.Exp(-battery.FadePerCycle * _cycles), site.Time.EndOfDay(to));
        _store.Advance(from.HoursUntil(to));
        if (_powerKw > 0 && _store.IsUpTo(CeilingKwh))
            reading.Events.Add(new(to, battery.Id, "full"));
        if (_powerKw < 0 && _store.IsDownTo(FloorKwh))
            reading.Events.Add(new(to, battery.Id, "empty"));
        if (!_hasBeenInBand && (KwhToBand <= Tolerance.Kwh || to == site.Time.End))
        {
            _hasBeenInBand = true;
            reading.Violations.Add(battery.StartOutsideBand(site.Time.Start, to, battery.SocInitial));
        }

        _degradation?.Pass(
            from.HoursUntil(to),
            _store.Soc,
            isWorking: _powerKw != 0,
            site.Active(FaultKind.HeatWave, from)?.Size ?? 0
        );
        Fade(reading);
    }

    protected override void Finish(Instant end, AssetReading reading)
    {
        _degradation?.Finish();
        _cycleHealth = Math.Exp(-battery.FadePerCycle * _cycles);
        Fade(reading);
        reading.AddFinalMiss(battery.MissAt(end, _store.Soc, _store.CapacityKwh));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (now, isPluggedIn) = (instruction.Now, IsPluggedIn(instruction.Now));
        var askedKw = isPluggedIn ? instruction.ForcedDrawKw ?? instruction.SetPoint?.PowerKw ?? 0 : 0;

        // The mean rate of an exponential decay over what is left of the step.
        var hoursLeft = now.HoursUntil(site.Time.NextBoundaryAfter(now));
        var leakKw = _store.StoredKwh * (1 - Math.Exp(-battery.LeakPerHour * hoursLeft)) / hoursLeft;
        if (isPluggedIn)
        {
            leakKw += _store.IsDownTo(0)
                ? Math.Clamp(battery.Charging.StoredKw(askedKw), 0, battery.SelfDischargeKw)
                : battery.SelfDischargeKw;
        }

        // At its ceiling it can still take what it is losing, as the planner expects.
        _store.HoldingKw = isPluggedIn ? battery.SelfDischargeKw / battery.Charging.ChargeEfficiency : 0;
        _store.Run(askedKw, FloorKwh, CeilingKwh, leakKw, now, reading);
        if (battery.SelfDischargeKw > 0 && _store.StoredKw < 0)
            reading.WakeAfter(now, _store.StoredKwh / -_store.StoredKw);
        if (battery.FadePerCycle > 0)
            reading.WakeAt(_dayEnd);
        _powerKw = reading.PowerKw;
        if (leakKw > 0 || _degradation is not null)
            reading.WakeAt(site.Time.NextBoundaryAfter(now));
        if (!_hasBeenInBand && (StartedLow ? _store.StoredKw : -_store.StoredKw) is > 0 and var towardsKw)
            reading.WakeAfter(now, KwhToBand / towardsKw);

        reading.Breach = _store.BelowFloor(askedKw, FloorKwh)
            ?? (
                instruction.SetPoint is { UntilTarget: true } && battery is Vehicle
                    ? null
                    : _store.AboveCeiling(askedKw - _powerKw, CeilingKwh)
            )
            ?? _store.BeyondRating(askedKw);
        reading.Headroom = _store.HeadroomAbove(FloorKwh);

        var state = new BatteryState(
            _store.Soc,
            _store.StoredKw / _store.CapacityKwh,
            _store.CapacityKwh / battery.CapacityKwh,
            _store.LowestKw(FloorKwh),
            _store.HighestKw(CeilingKwh)
        );
        reading.State = state;
        reading.Flexibility = new(BalancingRole.Store, state.LowestKw, state.HighestKw);
        _store.ReportLevels(reading);
        if (_degradation is not null || battery.FadePerCycle > 0)
            reading.Levels.Add((Quantity.Health, _ => state.Health));
    }

    private void Fade(AssetReading reading)
    {
        if (_degradation is null && battery.FadePerCycle == 0)
            return;
        var fadedKwh = _store.CapacityKwh - (battery.CapacityKwh * (_degradation?.Health ?? 1) * _cycleHealth);
        reading.Amounts.Add((Quantity.FadedKwh, fadedKwh));
        reading.Amounts.Add((Quantity.LossKwh, fadedKwh * _store.Soc));
        _store.Shrink(_store.CapacityKwh - fadedKwh);
    }
}
