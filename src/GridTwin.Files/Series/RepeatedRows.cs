namespace GridTwin.Files;

/// <summary>Words the messages about rows of a series that share a time.</summary>
internal static class RepeatedRows
{
    public const string Reason = "the same data as an earlier row";

    // Clocks change in the early hours of a Sunday.
    private const int LatestHourOfClockChange = 4;
    private const int MinDaysBetweenClockChanges = 100;
    private const int MinRowsPerConflict = 3;

    private const int MaxConflictsListed = 3;
    private const int MaxFilterColumnsListed = 6;
    private const int MaxFilterValuesListed = 6;

    /// <summary>A warning that these rows count once, or null if there are none.</summary>
    public static Problem? Note(
        Table table,
        IEnumerable<int> rows,
        string fix = "Remove the repeats to remove this warning."
    )
    {
        var repeats = rows.Distinct().Order().ToList();
        if (repeats.Count == 0)
            return null;

        var lines = LineList.Of(repeats.Select(row => table.Rows[row].Line));
        var cause =
            $"{Text.Count(repeats.Count, "row")} left out as identical to an earlier one, which counts once: {lines}.";
        return new Problem(table.At(repeats[0]), cause, fix, IsWarning: true);
    }

    /// <summary>An error for each pair of rows with different values, or one for them all if there are many.</summary>
    public static List<Problem> Errors(SeriesFile file, List<(SeriesRow Kept, SeriesRow Other)> conflicts)
    {
        if (conflicts is not [var first, ..])
            return [];

        var rows = file.Table.Rows;
        var fix = LookLikeClockChanges(file, conflicts)
            ? "If the clocks changed at that time, "
                + $"give the file's true zone with {file.Format.HowToState("zone", "Area/City")}. Otherwise, "
                + "remove one of the rows."
            : HowToSeparate(file, rows[first.Kept.Row], rows[first.Other.Row]);
        var isSummarised = conflicts.Count > MaxConflictsListed;
        var more = isSummarised ? $", and other rows conflict too ({conflicts.Count - 1} more)" : "";
        return (isSummarised ? [first] : conflicts).ConvertAll(conflict => new Problem(
            file.Table.At(conflict.Other.Row),
            $"{file.Times?.TextOf(rows[conflict.Other.Row])} has a different value on line "
                + $"{rows[conflict.Kept.Row].Line}{more}.",
            fix
        ));
    }

    /// <summary>Whether all conflicts lie within an hour or so of a few nights on which clocks may change.</summary>
    public static bool LookLikeClockChanges(SeriesFile file, List<(SeriesRow Kept, SeriesRow Other)> conflicts)
    {
        var clockTimes = conflicts.Select(conflict => file.Times?.TryRead(file.Table.Rows[conflict.Other.Row])?.Local);
        if (!clockTimes.All(time => time is { DayOfWeek: IsoDayOfWeek.Sunday, Hour: <= LatestHourOfClockChange }))
            return false;

        var times = conflicts.Select(conflict => conflict.Other.Time).Order().ToList();
        var spacings = times.Zip(times.Skip(1), (time, next) => next - time);
        var isSmallShare = times.Count * MinRowsPerConflict <= file.Table.Rows.Count;
        return isSmallShare
            && spacings.All(spacing => spacing.TotalHours <= 1 || spacing.TotalDays > MinDaysBetweenClockChanges);
    }

    private static string HowToSeparate(SeriesFile file, TableRow one, TableRow other)
    {
        var table = file.Table;
        var format = file.Format;
        bool IsRead(int column) => file.Times?.Uses(column) == true || file.Columns.Contains(column);

        var differing = table.Columns(column => !IsRead(column) && one[column] != other[column]);
        var hasOnlyDates =
            file.Times?.TimestampOf(one) is { TimeOfDay: var time } && (time ?? Duration.Zero) == Duration.Zero;
        if (hasOnlyDates && differing.FindAll(column => HoldsTimesOfDay(table, column)) is [var timeColumn, ..])
        {
            var names = $"[{file.Times?.Names[0]}, {table.NameOf(timeColumn)}]";
            return $"The time of day is in a column of its own. Add {format.HowToState("time_column", names)}.";
        }

        // The columns in which the two rows differ come first.
        var hints = table
            .Columns(column => !IsRead(column) && HoldsLabels(table, column))
            .OrderBy(column => one[column] == other[column])
            .Select(column => DescribeValues(table, column))
            .OfType<string>()
            .Take(MaxFilterColumnsListed)
            .ToList();
        var advice = $"Remove one of the rows, or select rows with {format.HowToState("where", "{column: value}")}.";
        var sums =
            file.Dimension == PhysicalDimension.Price && file.Unit is not null
                ? ""
                : " The rows of several values are added up.";
        if (hints.Count > 0)
            return $"{advice}{sums} {string.Join(' ', hints)}";
        if (table.BlockOf(one) == table.BlockOf(other))
            return advice;

        var blockCount = table.RepeatedHeaderLines.Count + 1;
        return $"The file has {blockCount} blocks of rows, each under a header. "
            + $"If they are different series, choose one with {format.HowToState(TableChoice.BlockKey, "N")}, "
            + $"from 1 to {blockCount}. "
            + "Otherwise, remove one of the rows.";
    }

    private static bool HoldsTimesOfDay(Table table, int column) =>
        table.MostCellsMatch(column, SplitTimestamps.IsTimeOrRange)
        || NumberedPeriods.Fill(table, column)
        || SplitTimestamps.NamesHours(table.Header[column]);

    private static bool HoldsLabels(Table table, int column)
    {
        static bool IsTime(string cell) => WrittenTimestamp.IsTimestamp(cell) || SplitTimestamps.IsTimeOrRange(cell);

        if (table.Standard is not null)
            return column != IntervalTable.SecondsColumn;
        var isNumber = table.MostCellsMatch(column, NumberColumn.LooksNumeric);
        return isNumber ? SeriesColumns.HoldsIdentifiers(table, column) : !table.MostCellsMatch(column, IsTime);
    }

    /// <summary>Null for a column with a single value, which cannot tell rows apart.</summary>
    private static string? DescribeValues(Table table, int column)
    {
        var values = table.DistinctValues(column, MaxFilterValuesListed + 1);
        if (values.Count <= 1)
            return null;

        var listed = string.Join(", ", values.Take(MaxFilterValuesListed).Select(Spelling.Quote));
        var more = values.Count > MaxFilterValuesListed ? ", …" : "";
        return $"{Spelling.Quote(table.NameOf(column))} has {listed}{more}.";
    }
}
