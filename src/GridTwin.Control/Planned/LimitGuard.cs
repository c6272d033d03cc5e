namespace GridTwin.Control;

/// <summary>Trims set-points so that the site, as measured now, keeps to its feeders' ratings, to the grid's limits and to the peak that is being paid for.</summary>
internal sealed class LimitGuard(
    Dictionary<string, SetPoint> setPoints,
    Observation observation,
    TimeGrid run,
    Network network
)
{
    private readonly Instant _stepEnd = run.NextBoundaryAfter(observation.Now);
    private readonly BusFlows _flows = observation.FlowsUnder(setPoints, network);

    private double ImportKw => _flows.ImportKw;

    public void Apply(GridState meter, double? peakKw)
    {
        foreach (var feeder in network.Feeders)
            Relieve(feeder);

        // The demand charge is on the step's mean, so what the step has not used yet may still be used.
        var peakCeilingKw = ((peakKw * run.StepHours) - meter.StepImportKwh) / observation.Now.HoursUntil(_stepEnd);
        var ceilingKw = Math.Clamp(peakCeilingKw ?? meter.ImportLimitKw, 0, meter.ImportLimitKw);
        if (ImportKw > ceilingKw + Tolerance.Kw)
        {
            var cars = observation.Cars.OrderByDescending(car => car.SpareHours(_stepEnd)).ToList();
            foreach (var car in cars.Where(car => car.SpareHours(_stepEnd) > 0))
                SlowDown(car, ceilingKw);
            foreach (
                var (id, battery) in observation.All<BatteryState>().Where(store => store.State is not VehicleState)
            )
            {
                Lower(id, battery, battery.LowestKw, ceilingKw);
            }

            foreach (var (id, source) in observation.All<RenewableState>())
                Lower(id, source, -source.AvailableKw, meter.ImportLimitKw);
            foreach (
                var (id, hydrogen) in observation.All<HydrogenState>().Where(unit => DrawKw(unit.Id, unit.State) > 0)
            )
            {
                if (ImportKw > meter.ImportLimitKw + Tolerance.Kw)
                    Set(id, hydrogen, 0);
            }

            foreach (var car in cars)
                SlowDown(car, meter.ImportLimitKw);
            foreach (
                var (id, vehicle) in observation.All<VehicleState>().OrderByDescending(store => store.State.NextTrip)
            )
            {
                Lower(id, vehicle, 0, meter.ImportLimitKw);
            }

            foreach (var (id, load) in observation.All<LoadState>())
                Lower(id, load, load.NaturalKw - load.RoomKw, meter.ImportLimitKw);
        }

        foreach (var (id, battery) in observation.All<BatteryState>())
            Raise(id, battery, Math.Min(0, battery.HighestKw), -meter.ExportLimitKw);
        foreach (var car in observation.Cars)
            Raise(car.Id, car, 0, -meter.ExportLimitKw);
        Curtail(meter);
        foreach (var (id, battery) in observation.All<BatteryState>())
            Raise(id, battery, battery.HighestKw, -meter.ExportLimitKw);
    }

    public void Curtail(GridState meter)
    {
        foreach (var (id, source) in observation.All<RenewableState>())
            Raise(id, source, 0, -meter.ExportLimitKw);
    }

    /// <summary>The stores behind a feeder take up what it cannot carry, as when the demand for heat is not what was forecast.</summary>
    private void Relieve(Feeder feeder)
    {
        foreach (var (id, state) in observation.States.Where(each => each.Value is not CarState))
        {
            var (asset, heldBackKw) = (network.AssetOf(id), _flows.HeldBackKw(feeder));
            if (Math.Abs(heldBackKw) < Tolerance.Kw)
                return;
            if (asset.Storage?.Level != Quantity.Soc || !network.DrawsOn(asset, feeder.To))
                continue;
            var (fromKw, range) = (DrawKw(id, state), state.GaugesOf(asset));
            double KwAt(double share) => double.Lerp(fromKw, heldBackKw > 0 ? range.MinKw : range.MaxKw, share);
            Set(
                id,
                state,
                KwAt(
                    BusFlows.LargestShare(share =>
                        _flows.Trying(asset, fromKw, KwAt(share), () => _flows.HeldBackKw(feeder) * heldBackKw > 0)
                    )
                )
            );
        }
    }

    private void SlowDown(CarState car, double ceilingKw)
    {
        Lower(car.Id, car, 0, ceilingKw);
        if (setPoints.GetValueOrDefault(car.Id).PowerKw is > 0 and var kw && kw < car.Park.Hardware.MinChargeKw)
            Set(car.Id, car, 0);
    }

    private void Lower(string id, AssetState state, double lowestDrawKw, double ceilingKw)
    {
        var drawKw = DrawKw(id, state);
        if (ImportKw > ceilingKw + Tolerance.Kw && drawKw > lowestDrawKw)
            Move(id, state, lowestDrawKw, ceilingKw);
    }

    private void Raise(string id, AssetState state, double highestDrawKw, double floorKw)
    {
        if (ImportKw < floorKw - Tolerance.Kw && DrawKw(id, state) < highestDrawKw)
            Move(id, state, highestDrawKw, floorKw);
    }

    private double DrawKw(string id, AssetState state) =>
        state.DrawKwUnder(setPoints.TryGetValue(id, out var setPoint) ? setPoint : null);

    private void Move(string id, AssetState state, double limitKw, double targetKw)
    {
        var asset = network.AssetOf(id);
        if (network.DrawsOn(asset, network.MainBus))
            Set(id, state, _flows.Toward(asset, DrawKw(id, state), limitKw, targetKw));
    }

    private void Set(string id, AssetState state, double drawKw)
    {
        var beforeKw = DrawKw(id, state);
        setPoints[id] = state.SetPointFor(drawKw, setPoints.GetValueOrDefault(id));
        _flows.Move(network.AssetOf(id), beforeKw, DrawKw(id, state));
    }
}
