using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// A similar-day forecast of unannounced cars. It expects as many cars, at the same hours and with the same needs, as
/// came on average on the last few days of the same kind (weekdays or weekend days).
/// </summary>
internal sealed class ArrivalForecast
{
    // Cars that arrive in the same hour and leave in the same three hours form one cohort, to keep the model small.
    private const int ArrivalSlotSeconds = NodaConstants.SecondsPerHour;
    private const int DepartureSlotSeconds = 3 * NodaConstants.SecondsPerHour;

    private readonly Dictionary<LocalDate, List<Session>> _byDay = [];
    private readonly CarPark _park;
    private readonly DateTimeZone _zone;
    private readonly Instant _completeFrom;

    public ArrivalForecast(CarPark park, SessionHistory history, DateTimeZone zone)
    {
        _park = park;
        _zone = zone;
        _completeFrom = history.CompleteFrom;
        foreach (var session in history.Sessions)
            Add(session);
    }

    public void Add(Session session)
    {
        var day = session.Arrival.InZone(_zone).Date;
        if (!_byDay.TryAdd(day, [session]))
            _byDay[day].Add(session);
    }

    /// <summary>The cars that are expected after the window's start, on the days that it touches.</summary>
    public IEnumerable<ForecastCohort> Cohorts(TimeGrid window)
    {
        var dates = new DateInterval(window.DateOf(0), window.DateOf(window.Count - 1));
        return dates.SelectMany(date => CohortsOn(date, window));
    }

    private IEnumerable<ForecastCohort> CohortsOn(LocalDate date, TimeGrid window)
    {
        var similarDays = SimilarDays(date, today: window.DateOf(0));
        return similarDays
            .SelectMany(day => SessionsMoved(from: day, to: date))
            .Where(session => session.Arrival > window.Start && session.Departure > session.Arrival)
            .GroupBy(SlotsOf)
            .Select(sessions => CohortOf([.. sessions], similarDays.Count));
    }

    /// <summary>The fully recorded days of the same kind, or failing those, yesterday.</summary>
    private List<LocalDate> SimilarDays(LocalDate date, LocalDate today)
    {
        var days = LocalDays.SimilarDays(date, today).Where(IsComplete).ToList();
        var yesterday = today.PlusDays(-1);
        if (days.Count == 0 && IsComplete(yesterday))
            days.Add(yesterday);
        return days;
    }

    private ForecastCohort CohortOf(List<Session> sessions, int dayCount)
    {
        var arrival = MeanTime(sessions.Select(session => session.Arrival));

        // The extra second keeps the stay from being rounded away.
        var departure = MeanTime(sessions.Select(session => session.Departure)) + Duration.FromSeconds(1);
        var carsPerDay = (double)sessions.Count / dayCount;
        var kwhPerDay = sessions.Sum(MeterKwh) / dayCount;
        return new ForecastCohort(_park.Id, arrival, departure, carsPerDay, kwhPerDay);
    }

    private static (long Arrival, long Departure) SlotsOf(Session session) =>
        (
            session.Arrival.ToUnixTimeSeconds() / ArrivalSlotSeconds,
            session.Departure.ToUnixTimeSeconds() / DepartureSlotSeconds
        );

    private static Instant MeanTime(IEnumerable<Instant> times) =>
        Instant.FromUnixTimeSeconds((long)times.Average(time => time.ToUnixTimeSeconds()));

    private bool IsComplete(LocalDate day) => day.AtStartOfDayInZone(_zone).ToInstant() >= _completeFrom;

    /// <summary>One day's sessions, at the same local times on another day.</summary>
    private IEnumerable<Session> SessionsMoved(LocalDate from, LocalDate to)
    {
        var days = Period.DaysBetween(from, to);
        foreach (var session in _byDay.GetValueOrDefault(from, []))
        {
            yield return session with
            {
                Arrival = session.Arrival.PlusLocalDays(days, _zone),
                Departure = session.Departure.PlusLocalDays(days, _zone),
            };
        }
    }

    private double MeterKwh(Session session)
    {
        var neededKwh = session.NeededKwh / _park.ChargingOf(session).ChargeEfficiency;
        var reachableKwh = _park.Hardware.Charging.ChargeKw * session.Arrival.HoursUntil(session.Departure);
        return Math.Min(neededKwh, reachableKwh);
    }
}
