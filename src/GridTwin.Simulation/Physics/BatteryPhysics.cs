namespace GridTwin.Simulation;

internal sealed class BatteryPhysics(Battery battery, Site site) : Physics(site.Time.Start)
{
    private readonly Store _store = new(battery.Charging, battery.CapacityKwh, battery.SocInitial * battery.CapacityKwh, site.Availability(battery.Id), site);
    private readonly Degradation? _degradation = battery.Ageing is { } ageing ? new(ageing, battery.SocInitial) : null;
    private readonly double _leakPerHour = -Math.Log(1 - battery.SelfDischargePerDay) / NodaConstants.HoursPerDay;
    private bool _hasBeenInBand = battery.OutsideBand(battery.SocInitial) * battery.CapacityKwh <= Tolerance.Kwh;
    private double _powerKw;

    private double FloorKwh => battery.SocMin * _store.CapacityKwh;

    private double CeilingKwh => battery.SocMax * _store.CapacityKwh;

    private bool StartedLow => battery.SocInitial < battery.SocMin;

    private double KwhToBand => StartedLow ? FloorKwh - _store.StoredKwh : _store.StoredKwh - CeilingKwh;

    public static void CheckFinalCharge(Battery battery, double soc, double capacityKwh, Instant end, Reading reading)
    {
        if (Tolerance.Significant((battery.SocFinal - soc) * capacityKwh) is not (> 0 and var missKwh)) return;
        reading.Amounts.Add((Quantity.FinalMissKwh, missKwh));
        reading.Violations.Add(battery.FinalMiss(end, soc));
    }

    protected override void Advance(Instant from, Instant to, Reading reading)
    {
        _store.Advance(from.HoursUntil(to));
        if (_powerKw > 0 && _store.IsUpTo(CeilingKwh)) reading.Events.Add(new(to, battery.Id, "full"));
        if (_powerKw < 0 && _store.IsDownTo(FloorKwh)) reading.Events.Add(new(to, battery.Id, "empty"));
        if (!_hasBeenInBand && (KwhToBand <= Tolerance.Kwh || to == site.Time.End))
        {
            _hasBeenInBand = true;
            reading.Violations.Add(battery.StartOutsideBand(site.Time.Start, to, battery.SocInitial));
        }

        _degradation?.Pass(from.HoursUntil(to), _store.Soc, isWorking: _powerKw != 0, site.Active(FaultKind.HeatWave, from)?.Size ?? 0);
        Fade(reading);
    }

    protected override void Finish(Instant end, Reading reading)
    {
        _degradation?.Finish();
        Fade(reading);
        CheckFinalCharge(battery, _store.Soc, _store.CapacityKwh, end, reading);
    }

    protected override void Respond(Instruction instruction, Reading reading)
    {
        var (now, askedKw) = (instruction.Now, instruction.ForcedDrawKw ?? instruction.SetPoint?.PowerKw ?? 0);

        // The mean rate of an exponential decay over what is left of the step.
        var hoursLeft = now.HoursUntil(site.Time.NextBoundaryAfter(now));
        var leakKw = _store.StoredKwh * (1 - Math.Exp(-_leakPerHour * hoursLeft)) / hoursLeft;
        _store.Run(askedKw, FloorKwh, CeilingKwh, leakKw, now, reading);
        _powerKw = reading.PowerKw;
        if (_leakPerHour > 0 || _degradation is not null) reading.WakeAt(site.Time.NextBoundaryAfter(now));
        if (!_hasBeenInBand && (StartedLow ? _store.StoredKw : -_store.StoredKw) is > 0 and var towardsKw) reading.WakeAfter(now, KwhToBand / towardsKw);

        reading.Breach = _store.BelowFloor(askedKw, FloorKwh) ?? AboveCeiling(askedKw) ?? _store.BeyondRating(askedKw);

        var (capacityKwh, storedKwh, storedKw) = (_store.CapacityKwh, _store.StoredKwh, _store.StoredKw);
        var state = new BatteryState(_store.Soc, storedKw / capacityKwh, capacityKwh / battery.CapacityKwh, _store.LowestKw(FloorKwh), _store.HighestKw(CeilingKwh));
        reading.State = state;
        reading.Flexibility = new(BalancingRole.Battery, state.LowestKw, state.HighestKw);
        reading.Levels.Add((Quantity.StoredKwh, hours => storedKwh + (storedKw * hours)));
        reading.Levels.Add((Quantity.Soc, hours => state.Soc + (state.SocPerHour * hours)));
        if (_degradation is not null) reading.Levels.Add((Quantity.Health, _ => state.Health));
    }

    private Breach? AboveCeiling(double askedKw) => askedKw > Tolerance.Kw && battery.Charging.ChargeKw > 0 && _store.IsUpTo(CeilingKwh)
        ? new("soc_max", "It is told to charge, but is at its highest charge.", askedKw, Violation.SocUnit, battery.Charging.ChargeEfficiency / _store.CapacityKwh)
        : null;

    private void Fade(Reading reading)
    {
        if (_degradation is null) return;
        var fadedKwh = _store.CapacityKwh - (battery.CapacityKwh * _degradation.Health);
        reading.Amounts.Add((Quantity.FadedKwh, fadedKwh));
        reading.Amounts.Add((Quantity.LossKwh, fadedKwh * _store.Soc));
        _store.Shrink(_store.CapacityKwh - fadedKwh);
    }
}
