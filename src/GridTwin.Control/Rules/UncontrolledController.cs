namespace GridTwin.Control;

/// <summary>
/// Uncontrolled charging, the baseline for smart charging. Each car and vehicle charges at full power until it reaches
/// its target, whatever the grid limit. No other asset gets a set-point.
/// </summary>
internal sealed class UncontrolledController : IController
{
    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var car in observation.Cars)
            setPoints[car.Id] = FullPower(car);
        foreach (var (id, vehicle) in observation.StatesOf<VehicleState>())
            setPoints[id] = new SetPoint(vehicle.ChargeKw, UntilTarget: true);
        var decision = new Decision(setPoints, NextAt: Instant.MaxValue) { ForArrivals = car => FullPower(car) };
        return ValueTask.FromResult(decision);
    }

    private static SetPoint FullPower(CarState car) =>
        new(car.Pilot?.MaxSetPointKw ?? car.Charging.ChargeKw, UntilTarget: true);
}
