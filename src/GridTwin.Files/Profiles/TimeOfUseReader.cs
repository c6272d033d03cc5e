namespace GridTwin.Files;

/// <summary>Reads a tariff by month, weekday and hour. At each time on the local clock, the first period that holds gives the value.</summary>
internal static class TimeOfUseReader
{
    public const string Key = "time_of_use";

    public static Profile? Read(Field field, ReadContext context, Unit unit, Bounds bounds)
    {
        var periods = field.AsList().ConvertAll(item => item.AsSection(section => ReadPeriod(section, unit, bounds)));
        if (
            !context.HasTime
            || field.Node is not ListNode
            || periods.Exists(period => double.IsNaN(period.FromHour + period.ToHour))
        )
        {
            return null;
        }

        var run = context.Time;
        long[] edges =
        [
            .. periods
                .SelectMany(period => new[] { period.FromHour, period.ToHour })
                .Append(24)
                .Select(hour => Durations.WholeSeconds(hour).BclCompatibleTicks)
                .Order(),
        ];
        var (starts, values) = (new List<Instant>(), new List<double>());
        for (var time = run.Start - Duration.FromDays(LocalDays.OfHistory); time < run.End; )
        {
            var local = time.InZone(run.Zone);
            var period = periods.Find(period => period.Holds(local.LocalDateTime));
            if (period is null && time >= run.Start)
            {
                field.Error(
                    $"has no value for {local.DayOfWeek} {Text.Local(time, run.Zone)}.",
                    "End the list with a period for all other times: {value: …}."
                );
                return null;
            }

            if (period is not null)
            {
                starts.Add(time);
                values.Add(period.Value);
            }

            var offsetHolds = run.Zone.GetZoneInterval(time);
            var nextEdge = time + Duration.FromTicks(edges.First(edge => edge > local.TickOfDay) - local.TickOfDay);
            time = Instant.Min(
                Instant.Min(nextEdge, time < run.Start ? run.Start : nextEdge),
                offsetHolds.HasEnd ? offsetHolds.End : Instant.MaxValue
            );
        }

        return new(starts, values);
    }

    private static Period ReadPeriod(Section section, Unit unit, Bounds bounds)
    {
        double Hour(string key, double fallback) =>
            section.Optional(key) is { } field ? DistributionReader.ClockHours(field) : fallback;
        var period = new Period(
            CalendarReader.Days(section),
            Hour("from", 0),
            Hour("to", 24),
            unit.Convert(section.Number("value", bounds), Duration.FromHours(1))
        );
        if (period.FromHour == period.ToHour)
            section.Self.Error("starts and ends at the same time.", "Leave out 'from' and 'to' for the whole day.");
        return period;
    }

    /// <summary>Hours that pass midnight are the late and the early hours of each of its days.</summary>
    private sealed record Period(Func<LocalDate, bool> Days, double FromHour, double ToHour, double Value)
    {
        public bool Holds(LocalDateTime time)
        {
            var (isAfterStart, isBeforeEnd) = (
                time.TickOfDay >= Durations.WholeSeconds(FromHour).BclCompatibleTicks,
                time.TickOfDay < Durations.WholeSeconds(ToHour).BclCompatibleTicks
            );
            return Days(time.Date) && (FromHour < ToHour ? isAfterStart && isBeforeEnd : isAfterStart || isBeforeEnd);
        }
    }
}
