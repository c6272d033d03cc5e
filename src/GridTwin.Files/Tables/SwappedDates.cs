namespace GridTwin.Files;

/// <summary>
/// Detects dates whose day and month are swapped wherever the day is 12 or less, as a spreadsheet does to dates from
/// another country. Such dates jump by weeks from row to row, and run on smoothly once they are swapped back.
/// </summary>
internal static class SwappedDates
{
    private const int MaxDaysWithoutJump = 20;

    // Swapping back must cut the number of jumps by more than this factor.
    private const int MinImprovementFactor = 3;

    /// <summary>Null if the dates look right, or if the user has stated their order.</summary>
    public static Problem? Find(Table table, TimeColumn times, TableFormat format)
    {
        if (format.DateOrder is not null || FirstSuspectRow(table, times) is not { } row)
            return null;

        return new Problem(
            table.At(row),
            "Day and month look swapped wherever the day is 12 or less. "
                + $"The dates jump by weeks at {Spelling.Quote(times.TextOf(row))}, "
                + "but follow each other when day and month are swapped back.",
            $"Add {format.HowToState("date_order", "swapped")} to swap them back, "
                + $"or {format.HowToState("date_order", "ymd")} to take them as written."
        );
    }

    public static void ThrowIfFound(Table table, TimeColumn times, TableFormat format)
    {
        if (Find(table, times, format) is { } problem)
            throw new InputException([problem]);
    }

    private static TableRow? FirstSuspectRow(Table table, TimeColumn times)
    {
        var days = FirstRowOfEachDay(table, times);

        // A table of the first of each month jumps too, but it has no day above 12.
        if (!days.Exists(day => day.Date.SecondMustBeDay))
            return null;

        var jumpsAsWritten = Jumps(days, DateOrder.YearFirst);
        if (jumpsAsWritten.Count == 0)
            return null;
        var jumpsSwappedBack = Jumps(days, DateOrder.Swapped);
        return jumpsSwappedBack.Count * MinImprovementFactor < jumpsAsWritten.Count ? jumpsAsWritten[0] : null;
    }

    private static List<(TableRow Row, WrittenTimestamp Date)> FirstRowOfEachDay(Table table, TimeColumn times)
    {
        var days = new List<(TableRow Row, WrittenTimestamp Date)>();
        TableRow? previous = null;
        foreach (var row in table.Rows)
        {
            // Most rows have the date of the row before, which is quicker to see than to parse.
            var isSameDay = previous is not null && times.StartAlike(previous, row);
            previous = row;
            if (isSameDay)
                continue;
            if (times.TimestampOf(row) is not { Year: > 0, IsOrderAmbiguous: false } timestamp)
                continue;
            var date = timestamp with { TimeOfDay = null, Offset = null };
            if (days.Count == 0 || days[^1].Date != date)
                days.Add((row, date));
        }

        return days;
    }

    private static List<TableRow> Jumps(List<(TableRow Row, WrittenTimestamp Date)> days, DateOrder order)
    {
        var jumps = new List<TableRow>();
        foreach (var (day, next) in days.Zip(days.Skip(1)))
        {
            if (day.Date.ToLocal(order) is not { } from || next.Date.ToLocal(order) is not { } to)
                continue;
            if (Math.Abs(Period.DaysBetween(from.Date, to.Date)) > MaxDaysWithoutJump)
                jumps.Add(next.Row);
        }

        return jumps;
    }
}
