namespace GridTwin.Control;

/// <summary>
/// The set-points that a rule has handed out so far, and the import that they add up to. It hands out no power that
/// would exceed the grid's import limit or a feeder's rating.
/// </summary>
internal sealed class PowerBudget(Observation observation, Network network, double marginKw)
{
    private readonly GridState? _meter = observation.Meter;
    private readonly BusFlows _flows = observation.FlowsUnder(setPoints: null, network);

    public Dictionary<string, SetPoint> SetPoints { get; } = new(observation.States.Count);

    public double ImportKw => _flows.ImportKw;

    /// <summary>The grid's import limit, less the safety margin. It is 0 on an island.</summary>
    public double LimitKw => Math.Max(0, (_meter?.ImportLimitKw ?? 0) - marginKw);

    /// <summary>The cars that still need energy and can take some, in order of arrival.</summary>
    public IEnumerable<CarState> WaitingCars =>
        observation.Cars.Where(car => car.MissingKwh > Tolerance.StoredKwh && car.MaxKw > 0);

    /// <summary>Gives a car all that it can take without raising the import above a ceiling.</summary>
    public void Charge(CarState car, double ceilingKw)
    {
        var minKw = car.Park.Hardware.MinChargeKw;
        var targetImportKw = Math.Min(ceilingKw, LimitKw);
        var allowedKw = _flows.DrawToReach(network.AssetOf(car), fromKw: 0, car.MaxKw, targetImportKw);

        // A tapering car may take less than the charger's minimum, but its set-point must still reach that minimum.
        if (allowedKw >= car.MaxKw)
            Set(car.Id, car, new SetPoint(Math.Max(car.MaxKw, minKw), UntilTarget: true));
        else if (allowedKw > Tolerance.Kw && allowedKw >= minKw)
            Set(car.Id, car, new SetPoint(allowedKw, UntilTarget: true));
    }

    /// <summary>Fleet vehicles charge at full power as far as the limit allows, the next to leave first.</summary>
    public void ChargeVehicles()
    {
        if (!network.Has<Vehicle>())
            return;

        foreach (var (id, vehicle) in observation.StatesOf<VehicleState>().OrderBy(vehicle => vehicle.State.NextTrip))
        {
            var allowedKw = _flows.DrawToReach(network.AssetOf(id), fromKw: 0, vehicle.MaxKw, LimitKw);
            if (allowedKw > Tolerance.Kw)
                Set(id, vehicle, new SetPoint(allowedKw, UntilTarget: true));
        }
    }

    /// <summary>Charges or discharges a battery so as to bring the import to a target, as far as it can.</summary>
    public void Steer(string id, BatteryState battery, double targetKw)
    {
        var asset = network.AssetOf(id);
        if (!network.DrawsOn(asset, network.MainBus))
            return;

        var targetImportKw = Math.Min(targetKw, LimitKw);
        var batteryLimitKw = targetImportKw > ImportKw ? battery.MaxKw : battery.MinKw;
        var powerKw = _flows.DrawToReach(asset, fromKw: 0, batteryLimitKw, targetImportKw);
        if (Math.Abs(powerKw) > Tolerance.Kw)
            Set(id, battery, new SetPoint(powerKw));
    }

    /// <summary>Curtails renewables, one after another, until the export is within its limit.</summary>
    public void CurtailSurplus()
    {
        var floorKw = -(_meter?.ExportLimitKw ?? 0);
        if (!IsImportBelow(floorKw))
            return;

        foreach (var (id, source) in observation.StatesOf<RenewableState>())
        {
            var asset = network.AssetOf(id);
            if (!network.DrawsOn(asset, network.MainBus) || !IsImportBelow(floorKw))
                continue;

            var drawKw = _flows.DrawToReach(asset, fromKw: -source.AvailableKw, limitKw: 0, floorKw);

            // Adding zero turns a negative zero into a plain one.
            Set(id, source, new SetPoint(-drawKw + 0.0));
        }
    }

    private bool IsImportBelow(double floorKw) => ImportKw < floorKw - Tolerance.Kw;

    private void Set(string id, AssetState state, SetPoint setPoint)
    {
        var uncontrolledKw = state.DrawKwUnder(setPoint: null);
        _flows.ChangeDraw(network.AssetOf(id, state), uncontrolledKw, state.DrawKwUnder(setPoint));
        SetPoints[id] = setPoint;
    }
}
