namespace GridTwin.Model;

/// <summary>
/// First come, first served: a car takes the lowest-numbered charger that is free and working, and keeps it until it
/// leaves. One that leaves frees its charger for an arrival at the same instant.
/// </summary>
internal sealed class ChargerPool(CarPark park, Site site)
{
    private readonly PriorityQueue<int, Instant> _departures = new();
    private readonly SortedSet<int> _free = [];
    private int _everUsed;

    public int Occupied => _departures.Count;

    public Instant NextDeparture => _departures.TryPeek(out _, out var time) ? time : Instant.MaxValue;

    public void ReleaseUntil(Instant time)
    {
        while (NextDeparture <= time)
            _free.Add(_departures.Dequeue());
    }

    public void Occupy(int charger, Instant until)
    {
        while (_everUsed <= charger)
            _free.Add(_everUsed++);
        _free.Remove(charger);
        _departures.Enqueue(charger, until);
    }

    /// <summary>Call in order of arrival. Null means that the car is turned away.</summary>
    public int? Admit(Session session)
    {
        ReleaseUntil(session.Arrival);
        var firstWorking = site
            .Faults.Where(fault =>
                fault.Kind == FaultKind.Failure
                && fault.Size == 0
                && fault.Hits(park.Id)
                && fault.Holds(session.Arrival)
            )
            .Select(fault => fault.Chargers)
            .DefaultIfEmpty()
            .Max();
        var charger = _free.FirstOrDefault(free => free >= firstWorking, Math.Max(_everUsed, firstWorking));
        if (charger >= park.Hardware.Chargers)
            return null;
        Occupy(charger, session.Departure);
        return charger;
    }
}
