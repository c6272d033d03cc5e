namespace GridTwin.Control;

/// <summary>Trims set-points so that the site, as measured now, keeps to the grid's limits and to the peak that is being paid for.</summary>
internal sealed class LimitGuard(Dictionary<string, SetPoint> setPoints, Observation observation, TimeGrid run)
{
    private readonly Instant _stepEnd = run.NextBoundaryAfter(observation.Now);
    private double _importKw = observation.States.Sum(state => state.Value.DrawKwUnder(setPoints.TryGetValue(state.Key, out var setPoint) ? setPoint : null));

    public void Apply(GridState meter, double? peakKw)
    {
        // The demand charge is on the step's mean, so what the step has not used yet may still be used.
        var peakCeilingKw = ((peakKw * run.StepHours) - meter.StepImportKwh) / observation.Now.HoursUntil(_stepEnd);
        var ceilingKw = Math.Clamp(peakCeilingKw ?? meter.ImportLimitKw, 0, meter.ImportLimitKw);
        if (_importKw > ceilingKw + Tolerance.Kw)
        {
            var cars = observation.Cars.OrderByDescending(car => car.SpareHours(_stepEnd)).ToList();
            foreach (var car in cars.Where(car => car.SpareHours(_stepEnd) > 0)) SlowDown(car, ceilingKw);
            foreach (var (id, battery) in observation.All<BatteryState>()) Lower(id, battery, battery.LowestKw, ceilingKw);
            foreach (var (id, source) in observation.All<RenewableState>()) Lower(id, source, -source.AvailableKw, meter.ImportLimitKw);
            foreach (var (id, hydrogen) in observation.All<HydrogenState>().Where(unit => DrawKw(unit.Id, unit.State) > 0))
                if (_importKw > meter.ImportLimitKw + Tolerance.Kw) Set(id, hydrogen, 0);
            foreach (var car in cars) SlowDown(car, meter.ImportLimitKw);
            foreach (var (id, load) in observation.All<LoadState>()) Lower(id, load, load.NaturalKw - load.RoomKw, meter.ImportLimitKw);
        }

        foreach (var (id, battery) in observation.All<BatteryState>()) Raise(id, battery, Math.Min(0, battery.HighestKw), -meter.ExportLimitKw);
        foreach (var car in observation.Cars) Raise(car.Id, car, 0, -meter.ExportLimitKw);
        foreach (var (id, source) in observation.All<RenewableState>()) Raise(id, source, 0, -meter.ExportLimitKw);
        foreach (var (id, battery) in observation.All<BatteryState>()) Raise(id, battery, battery.HighestKw, -meter.ExportLimitKw);
    }

    private void SlowDown(CarState car, double ceilingKw)
    {
        Lower(car.Id, car, 0, ceilingKw);
        if (setPoints.GetValueOrDefault(car.Id).PowerKw is > 0 and var kw && kw < car.Park.MinChargeKw) Set(car.Id, car, 0);
    }

    private void Lower(string id, AssetState state, double lowestDrawKw, double ceilingKw)
    {
        var drawKw = DrawKw(id, state);
        if (_importKw > ceilingKw + Tolerance.Kw && drawKw > lowestDrawKw) Set(id, state, Math.Max(lowestDrawKw, drawKw - (_importKw - ceilingKw)));
    }

    private void Raise(string id, AssetState state, double highestDrawKw, double floorKw)
    {
        if (_importKw < floorKw - Tolerance.Kw && DrawKw(id, state) is var drawKw && drawKw < highestDrawKw) Set(id, state, Math.Min(highestDrawKw, drawKw + (floorKw - _importKw)));
    }

    private double DrawKw(string id, AssetState state) => state.DrawKwUnder(setPoints.TryGetValue(id, out var setPoint) ? setPoint : null);

    private void Set(string id, AssetState state, double drawKw)
    {
        _importKw -= DrawKw(id, state);
        setPoints[id] = state.SetPointFor(drawKw, setPoints.GetValueOrDefault(id));
        _importKw += DrawKw(id, state);
    }
}
