namespace GridTwin.Model;

/// <summary>
/// What stays the same while a car is parked. Its limits are worked out once, since a rule needs them at every event.
/// </summary>
internal sealed class ParkedCar(string id, CarPark park, int charger, Session session)
{
    public string Id => id;

    public CarPark Park => park;

    public int Charger => charger;

    public Session Session => session;

    /// <inheritdoc cref="CarPark.ChargingOf"/>
    public ChargingModel Charging { get; } = park.ChargingOf(session);

    /// <inheritdoc cref="CarPark.PilotOf"/>
    public Pilot? Pilot { get; } = park.PilotOf(session);

    /// <inheritdoc cref="CarPark.MinChargeKwOf"/>
    public double MinChargeKw { get; } = park.MinChargeKwOf(session);
}
