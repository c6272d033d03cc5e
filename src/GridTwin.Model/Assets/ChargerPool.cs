namespace GridTwin.Model;

/// <summary>First come, first served. A car keeps its charger until it leaves, and one that leaves frees it for an arrival at the same instant.</summary>
internal sealed class ChargerPool(int chargers)
{
    private readonly PriorityQueue<Instant, Instant> _departures = new();

    public int Occupied => _departures.Count;

    public Instant NextDeparture => _departures.TryPeek(out var time, out _) ? time : Instant.MaxValue;

    public void ReleaseUntil(Instant time)
    {
        while (NextDeparture <= time) _departures.Dequeue();
    }

    /// <summary>Call in order of arrival.</summary>
    public bool TryAdmit(Session session)
    {
        ReleaseUntil(session.Arrival);
        if (Occupied >= chargers) return false;
        _departures.Enqueue(session.Departure, session.Departure);
        return true;
    }
}
