namespace GridTwin.Simulation;

/// <summary>The standing loss in a step is set by what the store holds when the step begins.</summary>
internal sealed class ThermalStorePhysics(ThermalStore tank, Site site) : Physics(site.Time.Start)
{
    private readonly EnergyStore _store = new(
        new(tank.ChargeKw, tank.DischargeKw, 1, 1, null, null),
        tank.CapacityKwh,
        tank.SocInitial * tank.CapacityKwh,
        site.Availability(tank.Id),
        site
    );
    private Instant _stepEnd = site.Time.Start;
    private double _lossKw;

    protected override void Advance(Instant from, Instant to, AssetReading reading) =>
        _store.Advance(from.HoursUntil(to));

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalMiss(tank.MissAt(end, _store.Soc));

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (now, askedKw, stepHours) = (
            instruction.Now,
            instruction.ForcedDrawKw ?? instruction.SetPoint?.PowerKw ?? 0,
            site.Time.StepHours
        );
        if (now >= _stepEnd)
        {
            (_lossKw, _stepEnd) = (
                _store.StoredKwh * (1 - tank.RetainedAfter(stepHours)) / stepHours,
                site.Time.NextBoundaryAfter(now)
            );
        }

        if (tank.LossPerDay > 0)
            reading.WakeAt(_stepEnd);

        // When full it can still take what it is losing, and when empty it has nothing to lose.
        _store.HoldingKw = _lossKw;
        _store.Run(askedKw, 0, tank.CapacityKwh, _store.IsDownTo(0) ? 0 : _lossKw, now, reading);
        if (_store.StoredKw < 0)
            reading.WakeAfter(now, _store.StoredKwh / -_store.StoredKw);
        reading.Breach = _store.BelowFloor(askedKw, 0)
            ?? _store.AboveCeiling(askedKw - reading.PowerKw, tank.CapacityKwh)
            ?? _store.BeyondRating(askedKw);

        var state = new ThermalStoreState(
            _store.Soc,
            _store.StoredKw / tank.CapacityKwh,
            _store.LowestKw(0),
            _store.HighestKw(tank.CapacityKwh)
        );
        (reading.State, reading.Flexibility) = (state, new(BalancingRole.Store, state.LowestKw, state.HighestKw));
        _store.ReportLevels(reading);
    }
}
