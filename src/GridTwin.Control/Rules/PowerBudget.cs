namespace GridTwin.Control;

/// <summary>Set-points being handed out, and the import that they add up to. Nothing given through it passes the grid limit.</summary>
internal sealed class PowerBudget(Observation observation, Network network, double marginKw)
{
    private readonly GridState? _meter = observation.Meter;
    private readonly BusFlows _flows = observation.FlowsUnder(null, network);

    public Dictionary<string, SetPoint> SetPoints { get; } = new(observation.States.Count);

    public double ImportKw => _flows.ImportKw;

    public double LimitKw => Math.Max(0, (_meter?.ImportLimitKw ?? 0) - marginKw);

    /// <summary>The cars that still need energy and can take some, in order of arrival.</summary>
    public IEnumerable<CarState> Waiting =>
        observation.Cars.Where(car => car.MissingKwh > Tolerance.StoredKwh && car.HighestKw > 0);

    /// <summary>Gives a car all that it can take without raising the import above a ceiling.</summary>
    public void Charge(CarState car, double ceilingKw)
    {
        var roomKw = _flows.Toward(network.AssetOf(car), 0, car.HighestKw, Math.Min(ceilingKw, LimitKw));
        if (roomKw >= car.HighestKw)
            Set(car.Id, car, new(Math.Max(car.HighestKw, car.Park.Hardware.MinChargeKw), UntilTarget: true));
        else if (roomKw > Tolerance.Kw && roomKw >= car.Park.Hardware.MinChargeKw)
            Set(car.Id, car, new(roomKw, UntilTarget: true));
    }

    /// <summary>Fleet vehicles charge at full power as far as the limit allows, the next to leave first.</summary>
    public void ChargeVehicles()
    {
        if (!network.Has<Vehicle>())
            return;
        foreach (var (id, vehicle) in observation.All<VehicleState>().OrderBy(store => store.State.NextTrip))
        {
            if (_flows.Toward(network.AssetOf(id), 0, vehicle.HighestKw, LimitKw) is > Tolerance.Kw and var kw)
                Set(id, vehicle, new(kw, UntilTarget: true));
        }
    }

    /// <summary>Runs a battery so as to bring the import to a target, as far as it can.</summary>
    public void Steer(string id, BatteryState battery, double targetKw)
    {
        var aimKw = Math.Min(targetKw, LimitKw);
        var powerKw = network.DrawsOn(network.AssetOf(id), network.MainBus)
            ? _flows.Toward(network.AssetOf(id), 0, aimKw > ImportKw ? battery.HighestKw : battery.LowestKw, aimKw)
            : 0;
        if (Math.Abs(powerKw) > Tolerance.Kw)
            Set(id, battery, new(powerKw));
    }

    public void CurtailSurplus()
    {
        var floorKw = -(_meter?.ExportLimitKw ?? 0);
        if (ImportKw >= floorKw - Tolerance.Kw)
            return;
        foreach (
            var (id, source) in observation
                .All<RenewableState>()
                .Where(source => network.DrawsOn(network.AssetOf(source.Id), network.MainBus))
        )
        {
            if (ImportKw < floorKw - Tolerance.Kw)
                Set(id, source, new(-_flows.Toward(network.AssetOf(id), -source.AvailableKw, 0, floorKw) + 0.0));
        }
    }

    private void Set(string id, AssetState state, SetPoint setPoint)
    {
        _flows.Move(
            state is CarState car ? network.AssetOf(car) : network.AssetOf(id),
            state.DrawKwUnder(null),
            state.DrawKwUnder(setPoint)
        );
        SetPoints[id] = setPoint;
    }
}
