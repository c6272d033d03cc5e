namespace GridTwin.Simulation;

/// <summary>Hands out the chargers. The power is its cars'.</summary>
internal sealed class CarParkPhysics(CarPark park, Site site) : Physics(site.Time.Start)
{
    private readonly Queue<Session> _coming = new(park.ArrivingIn(site.Time));
    private readonly ChargerPool _chargers = new(park, site);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        _chargers.ReleaseUntil(instruction.Now);
        while (_coming.TryPeek(out var session) && session.Arrival <= instruction.Now)
        {
            var charger = _chargers.Admit(_coming.Dequeue());
            if (charger is { } number)
                reading.Arrivals.Add(new(park, number, session, site));
            else
                reading.Outcomes.Add(SessionOutcome.TurnedAway(park, session));
            reading.Events.Add(new(instruction.Now, park.CarId(session), charger is null ? "turned_away" : "arrival"));
        }

        var parked = _chargers.Occupied;
        reading.Levels.Add((Quantity.CarsParked, _ => parked));
        reading.WakeAt(_chargers.NextDeparture);
        if (_coming.TryPeek(out var next))
            reading.WakeAt(next.Arrival);
    }
}
