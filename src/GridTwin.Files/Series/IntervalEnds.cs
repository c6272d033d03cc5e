namespace GridTwin.Files;

/// <summary>Decides whether the times of a series mark the starts or the ends of their intervals.</summary>
internal static class IntervalEnds
{
    private const int MinTimes = 4;

    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Duration Day = Duration.FromDays(1);

    /// <summary>The answer, and a warning if it is inferred from the times themselves or is in doubt.</summary>
    public static (bool TimesMarkEnd, Problem? Note) Detect(Table table, TimeColumn times, TableFormat format)
    {
        var byPublisher = table.Market?.TimesMarkEnd;
        if (byPublisher == true || times.CountsFromOne || times.Names.Any(SeriesColumns.NamesAnEnd))
            return (true, null);
        var givesBothEnds = times.HoldsRanges || HasEndColumn(table, times);
        if (byPublisher == false || givesBothEnds || times.Names.Any(SeriesColumns.NamesAStart))
            return (false, null);
        return FromPattern(table, times, format);
    }

    private static (bool TimesMarkEnd, Problem? Note) FromPattern(Table table, TimeColumn times, TableFormat format)
    {
        // The file may have the newest or the oldest row first, so both of its ends are examined.
        var outerRows = table
            .Rows.Take(Table.SampleRows)
            .Concat(table.Rows.From(table.Rows.Count - Table.SampleRows))
            .ToList();
        var written = outerRows.Select(times.TryRead).OfType<ClockTime>().ToList();

        // A download covers days on its publisher's clock, whatever the offset in which it is written.
        if (Pattern.Of(written, times.HasOffsets ? format.PublisherZone : null) is not { } pattern)
            return (false, null);

        var writes24 = outerRows.Exists(row => times.TimestampOf(row)?.TimeOfDay == Day);
        if (pattern.AreEndsOfWholeDays || (writes24 && !pattern.StartsAtMidnight))
        {
            var reason = writes24
                ? "they go up to 24:00"
                : "the first is one interval after midnight, and the last is at midnight";
            return (true, Note($"The times are read as the ends of their intervals, because {reason}."));
        }

        // The site's clock gives only a hint, as the days may be those of a neighbouring zone.
        var mayBeEndsAtSite =
            times.HasOffsets
            && !pattern.StartsAtMidnight
            && Pattern.Of(written, format.Zone ?? format.SiteZone) is { AreEndsOfWholeDays: true };
        if (pattern.MayBeEnds || mayBeEndsAtSite)
            return (false, Note("The times are read as the starts of their intervals, but they could be the ends."));
        return (false, null);

        Problem Note(string cause) =>
            new(table.At(0), cause, format.AskToChoose("stamps", "end", "start"), IsWarning: true);
    }

    /// <summary>Whether the column after the times holds times too, which are then the ends.</summary>
    private static bool HasEndColumn(Table table, TimeColumn times) =>
        table
            .Columns(column => !times.Uses(column) && times.Uses(column - 1))
            .Exists(column => table.MostCellsMatch(column, WrittenTimestamp.IsTimeOfDay));

    /// <summary>The times of day at which a series begins and ends, and its usual interval.</summary>
    private sealed record Pattern(Duration First, Duration Last, Duration Interval)
    {
        public bool StartsAtMidnight => First == Duration.Zero;

        public bool AreEndsOfWholeDays => First == Interval && EndsAtMidnight;

        public bool MayBeEnds => First == Interval || (EndsAtMidnight && !StartsAtMidnight) || AreEndsOfWholeHours;

        private bool EndsAtMidnight => Last == Duration.Zero;

        private bool AreEndsOfWholeHours => Interval < Hour && IsWholeHour(First - Interval) && IsWholeHour(Last);

        /// <summary>Null if there are too few times, or they are days apart.</summary>
        /// <param name="times">In any order.</param>
        /// <param name="zone">The clock on which to read them. Null means as they are written.</param>
        public static Pattern? Of(List<ClockTime> times, DateTimeZone? zone)
        {
            var clock = times
                .Select(time => zone is null ? time : time.On(zone))
                .Select(time => time.AsUtc)
                .Distinct()
                .Order()
                .ToList();
            if (clock.Count < MinTimes)
                return null;

            var spacings = clock.Zip(clock.Skip(1), (time, next) => next - time);
            var interval = spacings.CountBy(spacing => spacing).MaxBy(group => group.Value).Key;
            return interval < Day ? new Pattern(SinceMidnight(clock[0]), SinceMidnight(clock[^1]), interval) : null;
        }

        private static Duration SinceMidnight(Instant clock) => Duration.FromTicks(clock.InUtc().TickOfDay);

        private static bool IsWholeHour(Duration time) => double.IsInteger(time.TotalHours);
    }
}
