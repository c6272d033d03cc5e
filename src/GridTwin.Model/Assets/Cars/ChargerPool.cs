namespace GridTwin.Model;

/// <summary>
/// Assigns cars to chargers, first come, first served. A car takes the station that its session names, or else the
/// lowest-numbered charger that is free and working, and keeps it until it leaves. A car that leaves frees its charger
/// for one that arrives at the same instant.
/// </summary>
internal sealed class ChargerPool(CarPark park, Site site)
{
    private readonly PriorityQueue<int, Instant> _departures = new();

    // Chargers from _firstUnused on are free too, but are not listed.
    private readonly SortedSet<int> _free = [];
    private int _firstUnused;
    private ILookup<string?, Session>? _sessionsByStation;

    public int Occupied => _departures.Count;

    public Instant NextDeparture => _departures.TryPeek(out _, out var time) ? time : Instant.MaxValue;

    /// <summary>Takes on the failures that were added during a run.</summary>
    public void Revise(Site truth) => site = truth;

    public void ReleaseUntil(Instant time)
    {
        while (NextDeparture <= time)
            _free.Add(_departures.Dequeue());
    }

    public void Occupy(int charger, Instant until)
    {
        while (_firstUnused <= charger)
            _free.Add(_firstUnused++);
        _free.Remove(charger);
        _departures.Enqueue(charger, until);
    }

    /// <summary>Call in order of arrival. Null means that the car is turned away.</summary>
    public int? Admit(Session session)
    {
        ReleaseUntil(session.Arrival);
        var firstWorking = FailedChargersAt(session.Arrival);
        var charger = park.Hardware.Stations is { } stations
            ? ChooseStation(stations, session, firstWorking)
            : LowestFree(firstWorking);
        if (charger >= park.Hardware.Chargers)
            return null;

        Occupy(charger, session.Departure);
        return charger;
    }

    private int LowestFree(int first)
    {
        if (first > 0)
            return FreeFrom(first).First();
        return _free.Count > 0 ? _free.Min : _firstUnused;
    }

    /// <summary>The free chargers from a number on, in order. The series has no end.</summary>
    private IEnumerable<int> FreeFrom(int first) =>
        _free.Where(free => free >= first).Concat(Enumerable.InfiniteSequence(Math.Max(_firstUnused, first), step: 1));

    /// <summary>A car that cannot have a station of its own leaves free, if it can, those that others need.</summary>
    private int ChooseStation(StationSet stations, Session session, int firstWorking)
    {
        var free = FreeFrom(firstWorking).TakeWhile(charger => charger < stations.All.Count).ToList();
        if (stations.IndexOf(session.Station) is { } named && free.Contains(named))
            return named;

        _sessionsByStation ??= park.Sessions.ToLookup(other => other.Station);
        bool IsNeededDuringStay(int charger) =>
            _sessionsByStation[stations.All[charger].Id]
                .Any(other => other.Arrival >= session.Arrival && other.Arrival < session.Departure);

        return free.Where(charger => !IsNeededDuringStay(charger)).Concat(free).FirstOrDefault(stations.All.Count);
    }

    /// <summary>How many chargers are out of order. Failures always affect the lowest-numbered ones.</summary>
    private int FailedChargersAt(Instant time) =>
        site.Faults.Count == 0
            ? 0
            : site
                .Faults.Where(fault => fault.Kind == FaultKind.Failure && fault.Size == 0)
                .Where(fault => fault.Affects(park.Id) && fault.IsActiveAt(time))
                .Select(fault => fault.Chargers)
                .DefaultIfEmpty()
                .Max();
}
