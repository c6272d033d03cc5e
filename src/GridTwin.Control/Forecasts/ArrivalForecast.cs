using GridTwin.Planning;
using MathNet.Numerics.Statistics;

namespace GridTwin.Control;

/// <summary>
/// A similar-day forecast of unannounced cars. It expects cars at the same hours and with the same needs as on the last
/// few days of the same kind (weekdays or weekend days), and as many as their mean plus a margin. A day with far fewer
/// cars than the others is taken for a gap in the log or a holiday, and is left out.
/// </summary>
internal sealed class ArrivalForecast
{
    private const int MaxSimilarDays = 5;

    // A day with fewer cars than this share of the median day with any is left out.
    private const double MinShareOfUsualDay = 0.5;

    // Cars that arrive in the same hour and leave in the same three hours form one cohort, to keep the model small.
    private const int ArrivalSlotSeconds = NodaConstants.SecondsPerHour;
    private const int DepartureSlotSeconds = 3 * NodaConstants.SecondsPerHour;
    private const int LookAheadSlotFactor = 3;

    private readonly Dictionary<LocalDate, Dictionary<string, Session>> _byDay = [];
    private readonly Dictionary<LocalDate, ExpectedDay> _expectedByDate = [];
    private readonly CarPark _park;
    private readonly DateTimeZone _zone;
    private readonly Instant _completeFrom;
    private LocalDate _today;

    public ArrivalForecast(CarPark park, SessionHistory history, DateTimeZone zone)
    {
        _park = park;
        _zone = zone;
        _completeFrom = history.CompleteFrom;
        foreach (var session in history.Sessions)
            Note(session);
    }

    /// <summary>Adds a session, or replaces it when more is known of it. Its departure is the stated one.</summary>
    public void Note(Session session)
    {
        var day = session.Arrival.InZone(_zone).Date;
        _byDay.TryAdd(day, []);
        _byDay[day][session.Id] = session;
    }

    /// <summary>The cars that are expected from the start of a plan's window to the end of its look-ahead.</summary>
    /// <param name="window">The plan's window.</param>
    /// <param name="reach">The window and the look-ahead.</param>
    /// <param name="margin">How many standard deviations of a day's energy to expect above the mean.</param>
    public IEnumerable<ForecastCohort> Cohorts(TimeGrid window, TimeGrid reach, double margin)
    {
        if (window.DateOf(0) != _today)
        {
            _today = window.DateOf(0);
            _expectedByDate.Clear();
        }

        foreach (var date in reach.Dates)
        {
            var day = ExpectedOn(date);
            var weight = (1 + (margin * day.RelativeSpread)) / day.DayCount;
            var coming = day.Sessions.Where(session => session.Arrival > window.Start && session.Arrival < reach.End);
            foreach (var alike in coming.GroupBy(session => SlotsOf(session, window)))
                yield return CohortOf([.. alike], weight);
        }
    }

    private static (bool IsInWindow, long Arrival, long Departure) SlotsOf(Session session, TimeGrid window)
    {
        var isInWindow = session.Arrival < window.End;
        var factor = isInWindow ? 1 : LookAheadSlotFactor;
        var arrivalSlot = session.Arrival.ToUnixTimeSeconds() / (factor * ArrivalSlotSeconds);
        var departureSlot = session.Departure.ToUnixTimeSeconds() / (factor * DepartureSlotSeconds);
        return (isInWindow, arrivalSlot, departureSlot);
    }

    private static Instant MeanTime(IEnumerable<Instant> times) =>
        Instant.FromUnixTimeSeconds((long)times.Average(time => time.ToUnixTimeSeconds()));

    private ExpectedDay ExpectedOn(LocalDate date)
    {
        if (_expectedByDate.TryGetValue(date, out var expected))
            return expected;

        var days = SimilarDays(date);
        var sessions = days.SelectMany(day => SessionsMoved(from: day, to: date))
            .Where(session => session.Departure > session.Arrival);
        expected = new ExpectedDay([.. sessions], Math.Max(1, days.Count), RelativeSpreadOf(days));
        _expectedByDate[date] = expected;
        return expected;
    }

    /// <summary>The latest ordinary days of the same kind, or if none is on record, yesterday.</summary>
    private List<LocalDate> SimilarDays(LocalDate date)
    {
        var recorded = Enumerable
            .Range(1, LocalDays.HistoryDays)
            .Select(back => _today.PlusDays(-back))
            .Where(IsComplete)
            .ToList();
        var ofSameKind = recorded.FindAll(day => day.IsWeekend() == date.IsWeekend());
        if (ofSameKind.Count == 0)
            return [.. recorded.Take(1)];

        var counts = ofSameKind.Select(day => SessionsOn(day).Count).Where(count => count > 0).Order().ToList();
        var usualCount = counts.Count > 0 ? counts[counts.Count / 2] : 0;
        return
        [
            .. ofSameKind.Where(day => SessionsOn(day).Count >= MinShareOfUsualDay * usualCount).Take(MaxSimilarDays),
        ];
    }

    /// <summary>The standard deviation of these days' energies, as a share of their mean.</summary>
    private double RelativeSpreadOf(List<LocalDate> days)
    {
        var energiesKwh = days.ConvertAll(day => SessionsOn(day).Sum(MeterKwh));
        return days.Count > 1 && energiesKwh.Mean() > 0 ? energiesKwh.StandardDeviation() / energiesKwh.Mean() : 0;
    }

    private ForecastCohort CohortOf(List<Session> sessions, double weight)
    {
        var arrival = MeanTime(sessions.Select(session => session.Arrival));

        // The extra second keeps the stay from being rounded away.
        var departure = MeanTime(sessions.Select(session => session.Departure)) + Duration.FromSeconds(1);
        return new ForecastCohort(
            _park.Id,
            arrival,
            departure,
            weight * sessions.Count,
            weight * sessions.Sum(MeterKwh)
        );
    }

    private bool IsComplete(LocalDate day) => day.AtStartOfDayInZone(_zone).ToInstant() >= _completeFrom;

    private List<Session> SessionsOn(LocalDate day) => [.. _byDay.GetValueOrDefault(day, []).Values];

    /// <summary>One day's sessions, at the same local times on another day.</summary>
    private IEnumerable<Session> SessionsMoved(LocalDate from, LocalDate to)
    {
        var days = Period.DaysBetween(from, to);
        return SessionsOn(from)
            .Select(session =>
                session with
                {
                    Arrival = session.Arrival.PlusLocalDays(days, _zone),
                    Departure = session.Departure.PlusLocalDays(days, _zone),
                }
            );
    }

    private double MeterKwh(Session session)
    {
        var charging = _park.ChargingOf(session);
        var reachableKwh = charging.ChargeKw * session.Arrival.HoursUntil(session.Departure);
        return Math.Min(session.NeededKwh / charging.ChargeEfficiency, reachableKwh);
    }

    /// <summary>The sessions of all similar days, moved onto one date.</summary>
    private sealed record ExpectedDay(List<Session> Sessions, int DayCount, double RelativeSpread);
}
