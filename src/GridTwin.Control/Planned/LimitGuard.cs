namespace GridTwin.Control;

/// <summary>
/// Corrects set-points so that the site, as measured now, keeps to its feeders' ratings, to the grid's limits and to
/// the peak that is already being paid for. It adjusts one asset after another, the least harmful first.
/// </summary>
internal sealed class LimitGuard(
    Dictionary<string, SetPoint> setPoints,
    Observation observation,
    TimeGrid run,
    Network network
)
{
    private readonly Instant _stepEnd = run.NextBoundaryAfter(observation.Now);
    private readonly BusFlows _flows = observation.FlowsUnder(setPoints, network);

    /// <param name="meter">The grid meter's present reading.</param>
    /// <param name="peakKw">The step mean above which the demand charge grows. Null if there is none to keep.</param>
    public void Apply(GridState meter, double? peakKw)
    {
        foreach (var feeder in network.Feeders)
            Relieve(feeder);

        var ceilingKw = ImportCeilingKw(meter, peakKw);
        if (IsImportAbove(ceilingKw))
        {
            var carsByLaxity = observation.Cars.OrderByDescending(car => car.LaxityHours(_stepEnd)).ToList();
            ShavePeak(carsByLaxity, ceilingKw);
            KeepImportLimit(carsByLaxity, meter.ImportLimitKw);
        }

        KeepExportLimit(meter);
    }

    /// <summary>Curtails renewables as far as the export limit requires.</summary>
    public void Curtail(GridState meter)
    {
        foreach (var (id, source) in observation.StatesOf<RenewableState>())
            RaiseDraw(id, source, maxDrawKw: 0, floorKw: -meter.ExportLimitKw);
    }

    private double ImportCeilingKw(GridState meter, double? peakKw)
    {
        // The demand charge is on the step's mean, so what the step has not used yet may still be used.
        var unusedKwh = (peakKw * run.StepHours) - meter.StepImportKwh;
        var peakCeilingKw = unusedKwh / observation.Now.HoursUntil(_stepEnd);
        return Math.Clamp(peakCeilingKw ?? meter.ImportLimitKw, 0, meter.ImportLimitKw);
    }

    /// <summary>Uses only what harms nobody: cars that can still wait, and stationary batteries.</summary>
    private void ShavePeak(List<CarState> carsByLaxity, double ceilingKw)
    {
        foreach (var car in carsByLaxity.Where(car => car.LaxityHours(_stepEnd) > 0))
            SlowDown(car, ceilingKw);

        var stationary = observation.StatesOf<BatteryState>().Where(store => store.State is not VehicleState);
        foreach (var (id, battery) in stationary)
            LowerDraw(id, battery, battery.MinKw, ceilingKw);
    }

    /// <summary>Undoes curtailment, stops electrolysers, slows all cars and vehicles, and last shifts loads.</summary>
    private void KeepImportLimit(List<CarState> carsByLaxity, double limitKw)
    {
        foreach (var (id, source) in observation.StatesOf<RenewableState>())
            LowerDraw(id, source, -source.AvailableKw, limitKw);

        foreach (var (id, hydrogen) in observation.StatesOf<HydrogenState>())
        {
            if (DrawKw(id, hydrogen) > 0 && IsImportAbove(limitKw))
                SetDraw(id, hydrogen, drawKw: 0);
        }

        foreach (var car in carsByLaxity)
            SlowDown(car, limitKw);

        var lastToLeaveFirst = observation
            .StatesOf<VehicleState>()
            .OrderByDescending(vehicle => vehicle.State.NextTrip);
        foreach (var (id, vehicle) in lastToLeaveFirst)
            LowerDraw(id, vehicle, minDrawKw: 0, limitKw);

        foreach (var (id, load) in observation.StatesOf<LoadState>())
            LowerDraw(id, load, load.NaturalKw - load.MaxShiftKw, limitKw);
    }

    /// <summary>Reduces discharging, then curtails renewables, and last charges batteries.</summary>
    private void KeepExportLimit(GridState meter)
    {
        var floorKw = -meter.ExportLimitKw;
        foreach (var (id, battery) in observation.StatesOf<BatteryState>())
            RaiseDraw(id, battery, Math.Min(0, battery.MaxKw), floorKw);
        foreach (var car in observation.Cars)
            RaiseDraw(car.Id, car, maxDrawKw: 0, floorKw);
        Curtail(meter);
        foreach (var (id, battery) in observation.StatesOf<BatteryState>())
            RaiseDraw(id, battery, battery.MaxKw, floorKw);
    }

    /// <summary>
    /// Lets the stores behind a feeder make up what it cannot carry, as when the demand for heat is above its forecast.
    /// </summary>
    private void Relieve(Feeder feeder)
    {
        foreach (var (id, state) in observation.States.Where(each => each.Value is not CarState))
        {
            var overloadKw = _flows.UnmetKw(feeder);
            if (Math.Abs(overloadKw) < Tolerance.Kw)
                return;

            var asset = network.AssetOf(id);
            var hasStateOfCharge = asset.Storage?.Level == Quantity.Soc;
            if (hasStateOfCharge && network.DrawsOn(asset, feeder.To))
                SetDraw(id, state, RelievingDrawKw(feeder, overloadKw, asset, state));
        }
    }

    /// <summary>The draw at which a store just ends a feeder's overload, or comes as near to that as it can.</summary>
    private double RelievingDrawKw(Feeder feeder, double overloadKw, Asset store, AssetState state)
    {
        var fromKw = DrawKw(store.Id, state);
        var range = state.GaugesOf(store);
        var limitKw = overloadKw > 0 ? range.MinKw : range.MaxKw;

        double DrawKwAt(double share) => double.Lerp(fromKw, limitKw, share);
        bool IsStillOverloaded() => _flows.UnmetKw(feeder) * overloadKw > 0;

        var neededShare = Bisection.LargestShare(share =>
            _flows.WouldHold(store, fromKw, DrawKwAt(share), IsStillOverloaded)
        );
        return DrawKwAt(neededShare);
    }

    private void SlowDown(CarState car, double ceilingKw)
    {
        LowerDraw(car.Id, car, minDrawKw: 0, ceilingKw);

        // A charger delivers nothing below its minimum.
        var powerKw = setPoints.GetValueOrDefault(car.Id).PowerKw;
        if (powerKw > 0 && powerKw < car.Park.Hardware.MinChargeKw)
            SetDraw(car.Id, car, drawKw: 0);
    }

    private void LowerDraw(string id, AssetState state, double minDrawKw, double ceilingKw)
    {
        if (IsImportAbove(ceilingKw) && DrawKw(id, state) > minDrawKw)
            MoveDraw(id, state, minDrawKw, ceilingKw);
    }

    private void RaiseDraw(string id, AssetState state, double maxDrawKw, double floorKw)
    {
        if (IsImportBelow(floorKw) && DrawKw(id, state) < maxDrawKw)
            MoveDraw(id, state, maxDrawKw, floorKw);
    }

    private bool IsImportAbove(double ceilingKw) => _flows.ImportKw > ceilingKw + Tolerance.Kw;

    private bool IsImportBelow(double floorKw) => _flows.ImportKw < floorKw - Tolerance.Kw;

    private double DrawKw(string id, AssetState state) =>
        state.DrawKwUnder(setPoints.TryGetValue(id, out var setPoint) ? setPoint : null);

    private void MoveDraw(string id, AssetState state, double limitKw, double targetImportKw)
    {
        var asset = network.AssetOf(id);
        if (network.DrawsOn(asset, network.MainBus))
            SetDraw(id, state, _flows.DrawToReach(asset, DrawKw(id, state), limitKw, targetImportKw));
    }

    private void SetDraw(string id, AssetState state, double drawKw)
    {
        var beforeKw = DrawKw(id, state);
        setPoints[id] = state.SetPointFor(drawKw, setPoints.GetValueOrDefault(id));
        _flows.ChangeDraw(network.AssetOf(id), beforeKw, DrawKw(id, state));
    }
}
