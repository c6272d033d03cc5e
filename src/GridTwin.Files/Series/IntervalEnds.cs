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
        var market = MarketFormat.Of(table);
        if (market is { TimesMarkEnd: true } || times.CountsFromOne || times.Names.Any(SeriesColumns.NamesAnEnd))
            return (true, null);
        var givesBothEnds = times.HoldsRanges || HasEndColumn(table, times);
        if (market is not null || givesBothEnds || times.Names.Any(SeriesColumns.NamesAStart))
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
        var clock = outerRows
            .Select(times.TryRead)
            .OfType<ClockTime>()
            .Select(time => time.AsUtc)
            .Distinct()
            .Order()
            .ToList();
        if (clock.Count < MinTimes)
            return (false, null);

        var interval = clock
            .Zip(clock.Skip(1), (time, next) => next - time)
            .CountBy(spacing => spacing)
            .MaxBy(group => group.Value)
            .Key;
        if (interval >= Day)
            return (false, null);

        var first = SinceMidnight(clock[0]);
        var last = SinceMidnight(clock[^1]);
        var writes24 = outerRows.Exists(row => times.TimestampOf(row)?.TimeOfDay == Day);
        if (first != Duration.Zero && (writes24 || (first == interval && last == Duration.Zero)))
        {
            var reason = writes24
                ? "they go up to 24:00"
                : "the first is one interval after midnight, and the last is at midnight";
            return (true, Note($"The times are read as the ends of their intervals, because {reason}."));
        }

        var startsAfterHour = interval < Hour && IsWholeHour(first - interval) && IsWholeHour(last);
        if (first == interval || (last == Duration.Zero && first != Duration.Zero) || startsAfterHour)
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

    private static Duration SinceMidnight(Instant clock) => Duration.FromTicks(clock.InUtc().TickOfDay);

    private static bool IsWholeHour(Duration time) => double.IsInteger(time.TotalHours);
}
