namespace GridTwin.Files;

/// <summary>The figures of a log, taken in one pass that keeps no session.</summary>
internal sealed class LogTotals
{
    private readonly Dictionary<long, double> _kwhByUnixDay = [];
    private readonly List<double> _neededKw = [];

    public LogTotals(SessionLog log)
    {
        Log = log;
        MostParked = Session.MaxParkedAtOnce(ReadSessions().Select(Add), log.Table.Rows.Count);
    }

    public SessionLog Log { get; }

    public int MostParked { get; }

    public int Count => _neededKw.Count;

    public double EnergyKwh { get; private set; }

    public double StayHours { get; private set; }

    public Instant FirstArrival { get; private set; } = Instant.MaxValue;

    public Instant LastArrival { get; private set; } = Instant.MinValue;

    public Instant LastDeparture { get; private set; } = Instant.MinValue;

    /// <summary>Parses the log again, since its sessions may be too many to keep.</summary>
    public IEnumerable<Session> ReadSessions() =>
        Log.Read(Instant.MinValue, Instant.MaxValue, isInRun: null).Select(each => each.Session);

    /// <summary>The power at which this percentage of the sessions get their energy within their stay.</summary>
    public double KwThatServes(int percent) => _neededKw.Order().ElementAtOrDefault(Count * percent / 100);

    public List<double> KwhByDay()
    {
        var firstDay = UnixDayOf(FirstArrival);
        var dayCount = (int)(UnixDayOf(LastDeparture) - firstDay) + 1;
        return [.. Enumerable.Range(0, dayCount).Select(day => _kwhByUnixDay.GetValueOrDefault(firstDay + day))];
    }

    private static long UnixDayOf(Instant time) => time.ToUnixTimeSeconds() / NodaConstants.SecondsPerDay;

    private Session Add(Session session)
    {
        var stayHours = session.Arrival.HoursUntil(session.Departure);
        _neededKw.Add(session.NeededKwh / stayHours);
        EnergyKwh += session.NeededKwh;
        StayHours += stayHours;
        FirstArrival = Instant.Min(FirstArrival, session.Arrival);
        LastArrival = Instant.Max(LastArrival, session.Arrival);
        LastDeparture = Instant.Max(LastDeparture, session.Departure);
        var day = UnixDayOf(session.Arrival);
        _kwhByUnixDay[day] = _kwhByUnixDay.GetValueOrDefault(day) + session.NeededKwh;
        return session;
    }
}
