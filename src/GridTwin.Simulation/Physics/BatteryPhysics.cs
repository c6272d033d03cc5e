namespace GridTwin.Simulation;

/// <summary>A battery that follows its set-point within its SoC window, self-discharges and ages.</summary>
internal class BatteryPhysics(Battery battery, Site site) : Physics(site.Time.Start)
{
    private readonly EnergyStore _store = StoreOf(battery, site);
    private readonly Degradation? _degradation = battery.Ageing is { IsLinear: false } ageing
        ? new Degradation(ageing, battery.SocInitial)
        : null;
    private readonly LinearAgeing? _linearAgeing = battery.Ageing is { IsLinear: true }
        ? battery.LinearAgeingOver(site.Time)
        : null;
    private bool _hasReachedSocWindow =
        battery.SocOutsideWindow(battery.SocInitial) * battery.CapacityKwh <= Tolerance.Kwh;
    private bool _isOutage;
    private bool _isDone;
    private double _cycles;
    private CycleMemory _cycleMemory = CycleMemory.Fresh;

    // The self-discharge in proportion to the charge is set anew when each step begins.
    private double _leakKw;
    private Instant _leakUntil = site.Time.Start;

    // The share of the capacity that the fade per cycle has left. It is brought up to date once a day.
    private double _cycleHealth = 1;
    private Instant _dayEnd = site.Time.EndOfDay(site.Time.Start);

    protected double PowerKw { get; private set; }

    private double FloorKwh => battery.FloorSoc(_isOutage) * _store.CapacityKwh;

    private double CeilingKwh => battery.SocMax * _store.CapacityKwh;

    private bool StartedBelowWindow => battery.SocInitial < battery.SocMin;

    private double KwhToSocWindow =>
        StartedBelowWindow ? (battery.SocMin * _store.CapacityKwh) - _store.StoredKwh : _store.StoredKwh - CeilingKwh;

    public static EnergyStore StoreOf(Battery battery, Site site) =>
        new(
            battery.Charging,
            battery.CapacityKwh,
            storedKwh: battery.SocInitial * battery.CapacityKwh,
            site.Availability(battery.Id),
            site
        );

    /// <summary>Takes a trip's energy as far as the floor allows, and returns what is missing.</summary>
    protected double TakeEnergyFor(Trip trip, AssetReading reading)
    {
        var shortfallKwh = trip.ShortfallKwh(_store.StoredKwh - FloorKwh);
        var takenKwh = trip.EnergyKwh - shortfallKwh;
        var socBefore = _store.Soc;
        _store.Take(takenKwh);
        FollowCycles(socBefore, hours: 0, reading);
        _cycles += battery.Cycles(dischargedKwh: 0, tripKwh: takenKwh);
        return shortfallKwh;
    }

    protected virtual bool IsPluggedIn(Instant now) => true;

    protected override void Revise(Site truth)
    {
        site = truth;
        _store.Revise(truth.Availability(battery.Id));
    }

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        var hours = from.HoursUntil(to);
        _cycles += battery.Cycles(dischargedKwh: Math.Max(0, -PowerKw) * hours, tripKwh: 0);
        if (to >= _dayEnd)
        {
            UpdateCycleHealth();
            _dayEnd = site.Time.EndOfDay(to);
        }

        var socBefore = _store.Soc;
        _store.Advance(hours);
        FollowCycles(socBefore, hours, reading);
        ReportSocWindow(to, reading);

        if (_degradation is not null)
        {
            var warmerC = site.ActiveFault(FaultKind.HeatWave, from)?.Size ?? 0;
            _degradation.Advance(hours, _store.Soc, isWorking: PowerKw != 0, warmerC);
        }

        ApplyFade(reading);
    }

    protected override void Finish(Instant end, AssetReading reading)
    {
        _degradation?.Finish();
        UpdateCycleHealth();
        ApplyFade(reading);
        reading.AddFinalShortfall(battery.FinalShortfallAt(end, _store.Soc, _store.CapacityKwh));
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var isPluggedIn = IsPluggedIn(now);
        var askedKw = isPluggedIn ? (instruction.ForcedDrawKw ?? instruction.SetPointKw) : 0;
        _isOutage = instruction.IsOutageOn(site);
        _store.IsDark = instruction.IsDark;
        UpdateLeak(now);
        var leakKw = battery.SelfDischargeKw + _leakKw;

        // At its ceiling it can still take what it is losing, as the planner expects.
        _store.HoldingKw = isPluggedIn ? leakKw / battery.Charging.ChargeEfficiency : 0;
        _store.ShareKw = battery.CabinetAt() is null ? null : instruction.CabinetShareKw;
        _store.Run(askedKw, FloorKwh, CeilingKwh, leakKw, now, reading);
        PowerKw = reading.PowerKw;

        ScheduleWakeUps(now, reading);
        reading.Breach = BreachOf(instruction, askedKw);
        ReportState(reading);
        if (battery.CabinetAt() is { } cabinetId)
            ReportToCabinet(cabinetId, instruction, reading);
    }

    private void ReportToCabinet(string cabinetId, Instruction instruction, AssetReading reading)
    {
        // A full vehicle does not keep a plug, or come back for one, just to make up for its self-discharge.
        var staysFull = _isDone && _store.Soc > battery.SocMax - Cabinet.TopUpSoc;
        _isDone =
            instruction.SetPoint is { UntilTarget: true, PowerKw: > 0 } && (staysFull || _store.IsUpTo(CeilingKwh));
        var givesUpPlug =
            _isDone && site.Assets.Any(asset => asset is Cabinet { Plugs: not null } && asset.Id == cabinetId);
        reading.CabinetRequest = new CabinetRequest(cabinetId, givesUpPlug ? 0 : _store.UnsharedKw);
        reading.Flexibility = new Flexibility(BalancingRole.Store, Math.Min(0, PowerKw), Math.Max(0, PowerKw));
    }

    private void UpdateLeak(Instant now)
    {
        if (now < _leakUntil)
            return;

        _leakKw = _store.StoredKwh * battery.LeakKwPerKwh(site.Time.StepHours);
        _leakUntil = site.Time.NextBoundaryAfter(now);
    }

    private void FollowCycles(double socBefore, double hours, AssetReading reading)
    {
        if (battery.Ageing is null)
            return;

        if (_linearAgeing is not null)
            reading.Amounts.Add((Quantity.FadedKwh, _linearAgeing.FadeKwh(_cycleMemory, socBefore, _store.Soc, hours)));
        _cycleMemory = _cycleMemory.After(_store.Soc - socBefore);
    }

    private void ScheduleWakeUps(Instant now, AssetReading reading)
    {
        if (battery.SocMinInOutage is not null)
            reading.WakeAt(site.NextOutageChange(now));
        if (battery.FadePerCycle > 0)
            reading.WakeAt(_dayEnd);
        if (battery.SelfDischargeKw > 0 || battery.SelfDischargePerDay > 0 || battery.Ageing is not null)
            reading.WakeAt(site.Time.NextBoundaryAfter(now));

        var towardsWindowKw = StartedBelowWindow ? _store.StoredKw : -_store.StoredKw;
        if (!_hasReachedSocWindow && towardsWindowKw > 0)
            reading.WakeAfter(now, KwhToSocWindow / towardsWindowKw);
    }

    private Breach? BreachOf(Instruction instruction, double askedKw)
    {
        // A vehicle that is told to charge until its target is meant to stop when it is full.
        var mayStopWhenFull = battery is Vehicle && instruction.SetPoint is { UntilTarget: true };
        var ceilingBreach = mayStopWhenFull ? null : _store.CeilingBreach(askedKw - PowerKw, CeilingKwh);
        return _store.FloorBreach(askedKw, FloorKwh) ?? ceilingBreach ?? _store.RatingBreach(askedKw);
    }

    private void ReportState(AssetReading reading)
    {
        var socPerHour = _store.StoredKw / _store.CapacityKwh;
        var health = _store.CapacityKwh / battery.CapacityKwh;
        var lowestKw = _store.LowestKw(FloorKwh);
        var highestKw = _store.HighestKw(CeilingKwh);

        reading.State = new BatteryState(_store.Soc, socPerHour, health, lowestKw, highestKw) { Cycles = _cycleMemory };
        reading.Flexibility = new Flexibility(BalancingRole.Store, lowestKw, highestKw);
        reading.Headroom = _store.HeadroomAbove(FloorKwh);
        _store.ReportLevels(reading);
        if (_degradation is not null || battery.FadePerCycle > 0)
            reading.Levels.Add((Quantity.Health, _ => health));
    }

    /// <summary>Logs the arrival at an end of the SoC window, and how long a start outside the window lasted.</summary>
    private void ReportSocWindow(Instant now, AssetReading reading)
    {
        if (PowerKw > 0 && _store.IsUpTo(CeilingKwh))
            reading.Events.Add(new RunEvent(now, battery.Id, "full"));
        if (PowerKw < 0 && _store.IsDownTo(FloorKwh))
            reading.Events.Add(new RunEvent(now, battery.Id, "empty"));

        if (_hasReachedSocWindow)
            return;
        if (KwhToSocWindow <= Tolerance.Kwh || now == site.Time.End)
        {
            _hasReachedSocWindow = true;
            reading.Violations.Add(battery.InitialSocViolation(site.Time.Start, now, battery.SocInitial));
        }
    }

    private void UpdateCycleHealth() => _cycleHealth = Math.Exp(-battery.FadePerCycle * _cycles);

    private void ApplyFade(AssetReading reading)
    {
        if (_degradation is null && battery.FadePerCycle == 0)
            return;

        var remainingKwh = battery.CapacityKwh * (_degradation?.Health ?? 1) * _cycleHealth;
        var fadedKwh = _store.CapacityKwh - remainingKwh;
        reading.Amounts.Add((Quantity.FadedKwh, fadedKwh));
        reading.Amounts.Add((Quantity.LossKwh, fadedKwh * _store.Soc));
        _store.Shrink(_store.CapacityKwh - fadedKwh);
    }
}
