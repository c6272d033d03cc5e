namespace GridTwin.Simulation;

/// <summary>A store of heat or cold. Its standing loss in a step depends on what it holds when that begins.</summary>
internal sealed class ThermalStorePhysics(ThermalStore tank, Site site) : Physics(site.Time.Start)
{
    private const double FloorKwh = 0;

    private readonly EnergyStore _store = StoreOf(tank, site);
    private Instant _stepEnd = site.Time.Start;
    private double _standingLossKw;

    public static EnergyStore StoreOf(ThermalStore tank, Site site) =>
        new(
            LosslessCharging(tank),
            tank.CapacityKwh,
            storedKwh: tank.SocInitial * tank.CapacityKwh,
            site.Availability(tank.Id),
            site
        );

    public static ChargingModel LosslessCharging(ThermalStore tank) =>
        new(tank.ChargeKw, tank.DischargeKw, ChargeEfficiency: 1, DischargeEfficiency: 1, Taper: null, Converter: null);

    protected override void Revise(Site truth) => _store.Revise(truth.Availability(tank.Id));

    protected override void Advance(Instant from, Instant to, AssetReading reading) =>
        _store.Advance(from.HoursUntil(to));

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalShortfall(tank.FinalShortfallAt(end, _store.Soc));

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        if (now >= _stepEnd)
            StartStep(now);
        if (tank.LossPerDay > 0)
            reading.WakeAt(_stepEnd);

        // When full it can still take what it is losing.
        _store.HoldingKw = _standingLossKw;
        _store.IsDark = instruction.IsDark;
        var askedKw = instruction.ForcedDrawKw ?? instruction.SetPointKw;
        _store.Run(askedKw, FloorKwh, tank.CapacityKwh, _standingLossKw, now, reading);

        reading.Breach = _store.FloorBreach(askedKw, FloorKwh)
            ?? _store.CeilingBreach(askedKw - reading.PowerKw, tank.CapacityKwh)
            ?? _store.RatingBreach(askedKw);
        ReportState(reading);
    }

    private void StartStep(Instant now)
    {
        var stepHours = site.Time.StepHours;
        _standingLossKw = _store.StoredKwh * (1 - tank.RetainedAfter(stepHours)) / stepHours;
        _stepEnd = site.Time.NextBoundaryAfter(now);
    }

    private void ReportState(AssetReading reading)
    {
        var socPerHour = _store.StoredKw / tank.CapacityKwh;
        var lowestKw = _store.LowestKw(FloorKwh);
        var highestKw = _store.HighestKw(tank.CapacityKwh);
        reading.State = new ThermalStoreState(_store.Soc, socPerHour, lowestKw, highestKw);
        reading.Flexibility = new Flexibility(BalancingRole.Store, lowestKw, highestKw);
        _store.ReportLevels(reading);
    }
}
