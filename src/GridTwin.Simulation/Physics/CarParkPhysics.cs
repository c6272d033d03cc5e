namespace GridTwin.Simulation;

/// <summary>Assigns chargers to arriving cars. It has no power of its own: each car reports its own.</summary>
internal sealed class CarParkPhysics(CarPark park, Site site) : Physics(site.Time.Start)
{
    private readonly Queue<Session> _upcoming = new(park.ArrivingIn(site.Time));
    private readonly ChargerPool _chargers = new(park, site);

    protected override void Revise(Site truth)
    {
        site = truth;
        _chargers.Revise(truth);
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        _chargers.ReleaseUntil(now);
        while (_upcoming.TryPeek(out var session) && session.Arrival <= now)
            Admit(_upcoming.Dequeue(), now, reading);

        var parked = _chargers.Occupied;
        reading.Levels.Add((Quantity.CarsParked, _ => parked));
        reading.WakeAt(_chargers.NextDeparture);
        if (_upcoming.TryPeek(out var next))
            reading.WakeAt(next.Arrival);
    }

    private void Admit(Session session, Instant now, AssetReading reading)
    {
        if (_chargers.Admit(session) is { } charger)
        {
            reading.Arrivals.Add(new CarPhysics(park, charger, park.AtCharger(session, charger), site));
            reading.Events.Add(new RunEvent(now, park.CarId(session), "arrival"));
        }
        else
        {
            reading.Outcomes.Add(SessionOutcome.TurnedAway(park, session));
            reading.Events.Add(new RunEvent(now, park.CarId(session), "turned_away"));
        }
    }
}
