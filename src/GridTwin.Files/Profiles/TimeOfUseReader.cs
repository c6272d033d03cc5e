namespace GridTwin.Files;

/// <summary>
/// Reads a time-of-use tariff: a list of periods by month, weekday and hour. At each time on the local clock, the first
/// period that contains it gives the value.
/// </summary>
internal static class TimeOfUseReader
{
    public const string Key = "time_of_use";

    public static Profile? Read(Field field, ReadContext context, Unit unit, Bounds bounds)
    {
        var periods = field.AsList().ConvertAll(item => item.AsSection(section => ReadPeriod(section, unit, bounds)));
        var hasInvalidHour = periods.Exists(period => double.IsNaN(period.FromHour) || double.IsNaN(period.ToHour));
        if (!context.HasTime || field.Node is not ListNode || hasInvalidHour)
            return null;
        return ToProfile(periods, context.Time, field);
    }

    private static Profile? ToProfile(List<TariffPeriod> periods, TimeGrid run, Field field)
    {
        var edgeHours = periods.SelectMany(period => new[] { period.FromHour, period.ToHour });
        long[] edgeTicks = [.. edgeHours.Append(NodaConstants.HoursPerDay).Select(TickOfDay).Order()];
        var starts = new List<Instant>();
        var values = new List<double>();
        var time = run.Start - Duration.FromDays(LocalDays.HistoryDays);
        while (time < run.End)
        {
            var local = time.InZone(run.Zone);
            if (periods.Find(candidate => candidate.Contains(local.LocalDateTime)) is { } period)
            {
                starts.Add(time);
                values.Add(period.Value);
            }
            else if (time >= run.Start)
            {
                field.Error(
                    $"has no value for {local.DayOfWeek} {Text.Local(time, run.Zone)}.",
                    "End the list with a period for all other times: {value: …}."
                );
                return null;
            }

            time = NextBoundary(local, edgeTicks, run);
        }

        return new Profile(starts, values);
    }

    /// <summary>The next edge of a period, midnight, clock change or start of the run, whichever is first.</summary>
    private static Instant NextBoundary(ZonedDateTime local, long[] edgeTicks, TimeGrid run)
    {
        var time = local.ToInstant();
        var ticksToEdge = edgeTicks.First(edge => edge > local.TickOfDay) - local.TickOfDay;
        var next = Instant.Min(time + Duration.FromTicks(ticksToEdge), ClockChanges.NextAfter(time, run.Zone));
        return time < run.Start ? Instant.Min(next, run.Start) : next;
    }

    private static TariffPeriod ReadPeriod(Section section, Unit unit, Bounds bounds)
    {
        double ReadHour(string key, double fallback) =>
            section.Optional(key) is { } field ? DistributionReader.ClockHours(field) : fallback;

        var includesDate = CalendarReader.Days(section);
        var fromHour = ReadHour("from", fallback: 0);
        var toHour = ReadHour("to", fallback: NodaConstants.HoursPerDay);
        var value = unit.Convert(section.Number("value", bounds), Duration.FromHours(1));
        if (fromHour == toHour)
            section.Self.Error("starts and ends at the same time.", "Leave out 'from' and 'to' for the whole day.");
        return new TariffPeriod(includesDate, fromHour, toHour, value);
    }

    private static long TickOfDay(double hour) => Durations.WholeSeconds(hour).BclCompatibleTicks;

    /// <summary>A period that crosses midnight covers the late and the early hours of each of its days.</summary>
    private sealed record TariffPeriod(Func<LocalDate, bool> IncludesDate, double FromHour, double ToHour, double Value)
    {
        public bool Contains(LocalDateTime time)
        {
            var isAfterStart = time.TickOfDay >= TickOfDay(FromHour);
            var isBeforeEnd = time.TickOfDay < TickOfDay(ToHour);
            var includesHour = FromHour < ToHour ? isAfterStart && isBeforeEnd : isAfterStart || isBeforeEnd;
            return includesHour && IncludesDate(time.Date);
        }
    }
}
