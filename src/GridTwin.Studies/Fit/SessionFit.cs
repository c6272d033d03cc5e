using GridTwin.Simulation;
using MathNet.Numerics.Statistics;

namespace GridTwin.Studies;

/// <summary>Describes a log of sessions by quantiles. Drivers are grouped by arrival and then by stay, which keeps how these go with each other and with energy.</summary>
internal sealed class SessionFit(IReadOnlyList<Session> sessions, DateTimeZone zone)
{
    private const int Parts = 20;
    private const int MostArrivalBands = 4;
    private const int LeastInGroup = 20;

    public DateInterval Days { get; } =
        new(
            sessions.Min(session => session.Arrival).InZone(zone).Date,
            sessions.Max(session => session.Arrival).InZone(zone).Date
        );

    public SessionPattern ToPattern()
    {
        var (weekdays, weekends) = (PerDay(sessions, weekend: false), PerDay(sessions, weekend: true));
        var groups = Split(sessions, ArrivalHour, Math.Clamp(sessions.Count / (2 * LeastInGroup), 1, MostArrivalBands))
            .SelectMany(band => Split(band, StayHours, band.Length >= 2 * LeastInGroup ? 2 : 1))
            .Select(group => new DriverGroup(
                Weight(group, false),
                Weight(group, true),
                QuantilesOf(group.Select(ArrivalHour)),
                QuantilesOf(group.Select(StayHours)),
                QuantilesOf(group.Select(session => session.NeededKwh)),
                null
            ));
        return new(
            QuantilesOf(weekdays.Count > 0 ? weekdays : weekends),
            QuantilesOf(weekends.Count > 0 ? weekends : weekdays),
            [.. groups]
        );
    }

    /// <summary>The log beside as many days drawn from the description.</summary>
    public IEnumerable<(string Figure, double Logged, double Drawn)> Beside(SessionPattern pattern)
    {
        var run = new TimeGrid(Days.End.AtStartOfDayInZone(zone).ToInstant(), Duration.FromHours(1), 1, zone);
        List<Session> drawn = [.. SessionDraw.Between(Days.Start, run, pattern, 1, "fit", "car")];
        (string, Func<IReadOnlyList<Session>, double>)[] figures =
        [
            ("sessions a weekday", all => PerDay(all, weekend: false).DefaultIfEmpty().Average()),
            ("sessions a weekend day", all => PerDay(all, weekend: true).DefaultIfEmpty().Average()),
            ("median arrival, h", all => all.Select(ArrivalHour).DefaultIfEmpty().Median()),
            ("mean stay, h", all => all.Select(StayHours).DefaultIfEmpty().Average()),
            ("kWh a session", all => all.Select(session => session.NeededKwh).DefaultIfEmpty().Average()),
            ("kWh a day", all => all.Sum(session => session.NeededKwh) / Days.Length),
            ("most cars at once", all => Session.MostParked(all)),
        ];
        return figures.Select(figure => (figure.Item1, figure.Item2(sessions), figure.Item2(drawn)));
    }

    private static double StayHours(Session session) =>
        Math.Min(24 * 366, session.Arrival.HoursUntil(session.Departure));

    private static Session[][] Split(IReadOnlyList<Session> all, Func<Session, double> by, int parts) =>
        [.. all.OrderBy(by).Chunk((all.Count + parts - 1) / parts)];

    /// <summary>Each end is set so that its twentieth has the mean that it has in the sample. One stay of a month then does not stretch a twentieth of all draws.</summary>
    private static Distribution.Quantiles QuantilesOf(IEnumerable<double> sample)
    {
        double[] sorted = [.. sample.Order()];
        double[] values =
        [
            .. Enumerable
                .Range(0, Parts + 1)
                .Select(part =>
                    SortedArrayStatistics.QuantileCustom(sorted, (double)part / Parts, QuantileDefinition.Hazen)
                ),
        ];
        var tail = Math.Max(1, sorted.Length / Parts);
        values[0] = Math.Clamp((2 * sorted[..tail].Average()) - values[1], Math.Min(sorted[0], values[1]), values[1]);
        values[^1] = Math.Clamp(
            (2 * sorted[^tail..].Average()) - values[^2],
            values[^2],
            Math.Max(sorted[^1], values[^2])
        );
        return new(values);
    }

    private double ArrivalHour(Session session) =>
        Duration.FromTicks(session.Arrival.InZone(zone).TickOfDay).TotalHours;

    private bool IsAtWeekend(Session session) => session.Arrival.InZone(zone).Date.IsWeekend();

    private double Weight(Session[] group, bool weekend) =>
        sessions.Any(session => IsAtWeekend(session) == weekend)
            ? group.Count(session => IsAtWeekend(session) == weekend)
            : group.Length;

    private List<double> PerDay(IReadOnlyList<Session> all, bool weekend)
    {
        var counts = all.CountBy(session => session.Arrival.InZone(zone).Date).ToDictionary();
        return [.. Days.Where(day => day.IsWeekend() == weekend).Select(day => (double)counts.GetValueOrDefault(day))];
    }
}
