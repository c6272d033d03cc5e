namespace GridTwin.Simulation;

/// <summary>
/// A store whose power and state of charge come from an FMU. The nameplate acts as its management system: it keeps the
/// set-point within the ratings and the SoC window, as it does for a built-in store.
/// </summary>
internal abstract class FmuStorePhysics(Fmu fmu, Asset asset, EnergyStore store, ChargingModel charging, Site site)
    : Physics(site.Time.Start),
        IDisposable
{
    // A state of charge this near a limit is at that limit. An FMU may keep it in single precision.
    private const double RoundingSoc = 2e-7;

    // Beyond these, a state of charge shows a mistake in the mapping.
    private const double MaxContrarySoc = 0.01;
    private const double MaxSocBeyondRange = 0.1;

    // A power within this share of the rating follows its set-point. One that does not has some time to get there.
    private const double FollowingShare = 0.01;
    private static readonly Duration SettlingTime = Duration.FromSeconds(32);
    private static readonly Duration FirstLook = Duration.FromSeconds(0.25);

    private readonly FmuInstance _fmu = new(fmu, asset, site);
    private bool _hasStarted;
    private double _powerKw;
    private double _riseWhileDischargingSoc;
    private Instant? _astraySince;

    protected EnergyStore Store => store;

    protected Site Site => site;

    protected abstract double CeilingSoc { get; }

    /// <summary>What it may take at its ceiling, to make up for its standing loss.</summary>
    protected abstract double HoldingKw { get; }

    private double FmuSoc => _fmu.Output(FmuSignals.Soc) ?? store.Soc;

    public void Dispose() => _fmu.Dispose();

    protected abstract double FloorSoc(Instruction instruction);

    protected abstract AssetState StateOf(double socPerHour, double lowestKw, double highestKw);

    protected override void Revise(Site truth)
    {
        site = truth;
        store.Revise(truth.Availability(asset.Id));
        _fmu.Revise(truth);
    }

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        var hours = from.HoursUntil(to);
        var kwhBefore = store.StoredKwh;
        _fmu.AdvanceTo(to);
        SetStoredKwh(
            _fmu.IsAheadOf(to) ? kwhBefore + (charging.StoredKw(_powerKw) * hours) : FmuSoc * store.CapacityKwh
        );

        var gainKwh = store.StoredKwh - kwhBefore;
        reading.Amounts.Add((Quantity.LossKwh, (_powerKw * hours) - gainKwh));
        _riseWhileDischargingSoc =
            _powerKw < 0 ? Math.Max(0, _riseWhileDischargingSoc + (gainKwh / store.CapacityKwh)) : 0;
        RequirePlausibleSoc();
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        if (!_hasStarted)
            Start();

        var now = instruction.Now;
        var floorKwh = FloorSoc(instruction) * store.CapacityKwh;
        var ceilingKwh = CeilingSoc * store.CapacityKwh;
        RoundTo(floorKwh);
        RoundTo(ceilingKwh);

        var askedKw = instruction.ForcedDrawKw ?? instruction.SetPointKw;
        var ownMinKw = Math.Min(0, _fmu.Output(FmuSignals.MinPower) ?? double.NegativeInfinity);
        var ownMaxKw = Math.Max(0, _fmu.Output(FmuSignals.MaxPower) ?? double.PositiveInfinity);
        var managed = new AssetReading();
        store.IsDark = instruction.IsDark;
        store.HoldingKw = HoldingKw;
        store.Run(Math.Clamp(askedKw, ownMinKw, ownMaxKw), floorKwh, ceilingKwh, leakKw: 0, now, managed);

        _fmu.SetInput(FmuSignals.SetPoint, managed.PowerKw);
        _fmu.Respond(now);
        _powerKw = instruction.IsDark ? 0 : _fmu.Output(FmuSignals.Power) ?? managed.PowerKw;
        var isFollowing = Math.Abs(_powerKw - managed.PowerKw) <= FollowingShare * asset.RatingKw;
        _astraySince = isFollowing ? null : _astraySince ?? now;

        reading.PowerKw = _powerKw;
        reading.Breach = store.FloorBreach(askedKw, floorKwh)
            ?? store.CeilingBreach(askedKw - managed.PowerKw, ceilingKwh)
            ?? store.RatingBreach(askedKw)
            ?? SetPointBreach.OutOfRange(askedKw, Math.Clamp(askedKw, ownMinKw, ownMaxKw))
            ?? (now - _astraySince >= SettlingTime ? SetPointBreach.OutOfRange(managed.PowerKw, _powerKw) : null);
        ReportState(
            Math.Max(ownMinKw, store.LowestKw(floorKwh)),
            Math.Min(ownMaxKw, store.HighestKw(ceilingKwh)),
            reading
        );
        if (asset is Battery)
            reading.Headroom = store.HeadroomAbove(floorKwh);
        ScheduleWakeUps(now, managed, reading);
    }

    private void Start()
    {
        _hasStarted = true;
        if (Math.Abs(FmuSoc - store.Soc) > MaxContrarySoc)
        {
            throw new FmuException(
                $"{_fmu.Name} starts at a state of charge of {Text.Number(FmuSoc)}, but soc_initial is "
                    + $"{Text.Number(store.Soc)}. Map 'nameplate: {{soc_initial: VARIABLE}}', "
                    + "or check the unit of 'soc'."
            );
        }

        SetStoredKwh(FmuSoc * store.CapacityKwh);
    }

    private void RequirePlausibleSoc()
    {
        if (_riseWhileDischargingSoc > MaxContrarySoc)
        {
            throw new FmuException(
                $"The state of charge of {_fmu.Name} rises while it discharges. "
                    + "If discharging is positive in the FMU, give its powers 'scale: -1'."
            );
        }

        if (store.Soc is < -MaxSocBeyondRange or > 1 + MaxSocBeyondRange)
        {
            throw new FmuException(
                $"{_fmu.Name} gives a state of charge of {Text.Number(store.Soc)}. Check its capacity, and the units "
                    + "and signs of its mapping. If discharging is positive in the FMU, give its powers 'scale: -1'."
            );
        }
    }

    private void SetStoredKwh(double kwh) => store.Take(store.StoredKwh - kwh);

    private void RoundTo(double limitKwh)
    {
        if (Math.Abs(store.StoredKwh - limitKwh) <= RoundingSoc * store.CapacityKwh)
            SetStoredKwh(limitKwh);
    }

    private void ReportState(double lowestKw, double highestKw, AssetReading reading)
    {
        reading.State = StateOf(charging.StoredKw(_powerKw) / store.CapacityKwh, lowestKw, highestKw);
        reading.Flexibility = new Flexibility(BalancingRole.Store, lowestKw, highestKw);
        reading.Rates.Add((Quantity.DischargeKwh, Math.Max(0, -_powerKw)));
        store.ReportLevels(reading);
    }

    private void ScheduleWakeUps(Instant now, AssetReading managed, AssetReading reading)
    {
        var earliest = _fmu.EarliestExchangeAfter(now);
        reading.WakeAt(_fmu.NextExchangeAfter(now));
        reading.WakeAt(site.NextFaultChange(now, _ => true));

        // The nameplate says when it reaches a limit, unless the FMU holds back most of the power.
        if (Math.Abs(_powerKw) >= Math.Abs(managed.PowerKw) / 2)
            reading.WakeAt(Instant.Max(earliest, managed.NextChange));

        // A power that is still on its way is looked at after ever longer times.
        if (now - _astraySince is { } astray && astray < SettlingTime)
            reading.WakeAt(Instant.Max(earliest, now + Duration.Max(FirstLook, astray)));
    }
}
