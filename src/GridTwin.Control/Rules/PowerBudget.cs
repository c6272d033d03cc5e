namespace GridTwin.Control;

/// <summary>Set-points being handed out, and the import that they add up to. Nothing given through it passes the grid limit.</summary>
internal sealed class PowerBudget(Observation observation, double marginKw)
{
    private readonly GridState? _meter = observation.Meter;

    public Dictionary<string, SetPoint> SetPoints { get; } = [];

    public double ImportKw { get; private set; } = observation.States.Values.Sum(state => state.DrawKwUnder(null));

    public double LimitKw => Math.Max(0, (_meter?.ImportLimitKw ?? 0) - marginKw);

    /// <summary>The cars that still need energy and can take some, in order of arrival.</summary>
    public IEnumerable<CarState> Waiting => observation.Cars.Where(car => car.MissingKwh > Tolerance.StoredKwh && car.HighestKw > 0);

    /// <summary>Gives a car all that it can take without raising the import above a ceiling.</summary>
    public void Charge(CarState car, double ceilingKw)
    {
        var roomKw = Math.Min(ceilingKw, LimitKw) - ImportKw;
        if (roomKw >= car.HighestKw) Set(car.Id, car, new(Math.Max(car.HighestKw, car.Park.MinChargeKw), UntilTarget: true));
        else if (roomKw > Tolerance.Kw && roomKw >= car.Park.MinChargeKw) Set(car.Id, car, new(roomKw, UntilTarget: true));
    }

    /// <summary>Runs a battery so as to bring the import to a target, as far as it can.</summary>
    public void Steer(string id, BatteryState battery, double targetKw)
    {
        var powerKw = Math.Clamp(Math.Min(targetKw, LimitKw) - ImportKw, battery.LowestKw, battery.HighestKw);
        if (Math.Abs(powerKw) > Tolerance.Kw) Set(id, battery, new(powerKw));
    }

    public void CurtailSurplus()
    {
        foreach (var (id, source) in observation.All<RenewableState>())
            if (-ImportKw - (_meter?.ExportLimitKw ?? 0) is > Tolerance.Kw and var surplusKw) Set(id, source, new(Math.Max(0, source.AvailableKw - surplusKw)));
    }

    private void Set(string id, AssetState state, SetPoint setPoint)
    {
        ImportKw += state.DrawKwUnder(setPoint) - state.DrawKwUnder(null);
        SetPoints[id] = setPoint;
    }
}
