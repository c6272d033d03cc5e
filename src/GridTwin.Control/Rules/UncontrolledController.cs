namespace GridTwin.Control;

/// <summary>Each car charges at full power until it reaches its target, whatever the grid limit. Nothing else is told anything.</summary>
internal sealed class UncontrolledController : IController
{
    public ValueTask<Decision> DecideAsync(Observation observation) => new(new Decision(
        observation.Cars.ToDictionary(car => car.Id, car => new SetPoint(car.Park.Charging.ChargeKw, UntilTarget: true)),
        Instant.MaxValue));
}
