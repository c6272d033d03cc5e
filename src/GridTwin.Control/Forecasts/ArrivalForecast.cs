using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>Expects as many unannounced cars, at the same hours and with the same needs, as came on the last few days of the same kind.</summary>
internal sealed class ArrivalForecast
{
    private readonly Dictionary<LocalDate, List<Session>> _byDay = [];
    private readonly CarPark _park;
    private readonly DateTimeZone _zone;
    private readonly Instant _completeFrom;

    public ArrivalForecast(CarPark park, SessionHistory history, DateTimeZone zone)
    {
        (_park, _zone, _completeFrom) = (park, zone, history.CompleteFrom);
        foreach (var session in history.Sessions)
            Add(session);
    }

    public void Add(Session session)
    {
        var day = session.Arrival.InZone(_zone).Date;
        if (!_byDay.TryAdd(day, [session]))
            _byDay[day].Add(session);
    }

    public IEnumerable<ForecastCohort> Cohorts(TimeGrid window)
    {
        var today = window.DateOf(0);
        return new DateInterval(today, window.DateOf(window.Count - 1)).SelectMany(date =>
        {
            var days = LocalDays.Like(date, today).Where(IsComplete).ToList();
            if (days.Count == 0 && IsComplete(today.PlusDays(-1)))
                days.Add(today.PlusDays(-1));

            // Cars that come in the same hour and leave within the same three are planned as one, to keep the model small.
            return days.SelectMany(day =>
                    _byDay.GetValueOrDefault(day, []).Select(session => Moved(session, Period.DaysBetween(day, date)))
                )
                .Where(session => session.Arrival > window.Start && session.Departure > session.Arrival)
                .GroupBy(session =>
                    (session.Arrival.ToUnixTimeSeconds() / 3600, session.Departure.ToUnixTimeSeconds() / (3 * 3600))
                )
                .Select(alike => new ForecastCohort(
                    _park.Id,
                    MeanTime(alike.Select(session => session.Arrival)),
                    MeanTime(alike.Select(session => session.Departure)) + Duration.FromSeconds(1),
                    (double)alike.Count() / days.Count,
                    alike.Sum(MeterKwh) / days.Count
                ));
        });
    }

    private static Instant MeanTime(IEnumerable<Instant> times) =>
        Instant.FromUnixTimeSeconds((long)times.Average(time => time.ToUnixTimeSeconds()));

    private bool IsComplete(LocalDate day) => day.AtStartOfDayInZone(_zone).ToInstant() >= _completeFrom;

    private Session Moved(Session session, int days) =>
        session with
        {
            Arrival = session.Arrival.PlusLocalDays(days, _zone),
            Departure = session.Departure.PlusLocalDays(days, _zone),
        };

    private double MeterKwh(Session session) =>
        Math.Min(
            session.NeededKwh / _park.ChargingOf(session).ChargeEfficiency,
            _park.Hardware.Charging.ChargeKw * session.Arrival.HoursUntil(session.Departure)
        );
}
