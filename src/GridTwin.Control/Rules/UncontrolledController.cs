namespace GridTwin.Control;

/// <summary>Each car and vehicle charges at full power until it reaches its target, whatever the grid limit. Nothing else is told anything.</summary>
internal sealed class UncontrolledController : IController
{
    public ValueTask<Decision> DecideAsync(Observation observation) =>
        new(
            new Decision(
                observation
                    .Cars.Select(car => (car.Id, car.Park.ChargingOf(car.Session).ChargeKw))
                    .Concat(observation.All<VehicleState>().Select(vehicle => (vehicle.Id, vehicle.State.ChargeKw)))
                    .ToDictionary(store => store.Id, store => new SetPoint(store.ChargeKw, UntilTarget: true)),
                Instant.MaxValue
            )
        );
}
