namespace GridTwin.Files;

/// <summary>One row of a series. A value that is marked as missing is null.</summary>
internal readonly record struct SeriesRow(TableRow Row, Instant Time, double? Value);

/// <summary>A series as its file has it: which columns, which unit, and the instant and value of each row.</summary>
internal sealed record SeriesFile(Table Table, TableFormat Format, TimeColumn? Times, int Column)
{
    private const int MaxYears = 200;
    private const int MaxDays = MaxYears * 366;

    public required PhysicalDimension Dimension { get; init; }

    /// <summary>Null if neither the twin nor the file gives one.</summary>
    public Unit? Unit { get; private init; }

    /// <summary>Whether a row's time marks the end of its interval, and not the start.</summary>
    public bool TimesMarkEnd { get; private init; }

    /// <summary>Whether the values are the readings of a meter's register.</summary>
    public bool IsCumulative { get; private init; }

    /// <summary>The rows in order of time.</summary>
    public IReadOnlyList<SeriesRow> Readings { get; private init; } = [];

    /// <summary>Rows with a time that the clocks skip.</summary>
    public IReadOnlyList<SeriesRow> Skipped { get; private init; } = [];

    /// <summary>For a file without times, how long each value holds.</summary>
    public Duration? Every { get; private init; }

    /// <summary>Reads the keys at once, and the file only when the result is called.</summary>
    /// <param name="section">The <c>{file, column, …}</c> form of a profile.</param>
    /// <param name="context">The context of the twin.</param>
    /// <param name="wanted">What the series may measure, the likeliest first.</param>
    public static Func<SeriesFile> Prepare(
        Section section,
        ReadContext context,
        params IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var keys = new SeriesKeys(section, context, wanted);
        return () => Open(keys, section.Self, context, wanted).WithReadings(keys, section, context);
    }

    /// <summary>Settles the columns and the unit. The twin's keys come first, and the file fills in the rest.</summary>
    private static SeriesFile Open(
        SeriesKeys keys,
        Field profile,
        ReadContext context,
        IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var table = keys.Source.Open(context);
        var market = MarketFormat.Of(table);
        var format = market?.ApplyTo(keys.Source.Format) ?? keys.Source.Format;
        var timeColumns = keys.TimeColumnsIn(table)
            ?? SeriesColumns.FindTimes(table, format, profile, keys.TimesMarkEnd ?? false);
        var times = timeColumns is null ? null : new TimeColumn(table, timeColumns, format);
        var column = keys.ValueColumnIn(table) ?? SeriesColumns.FindValues(table, format, times, profile, wanted);

        bool HasUnitOf(PhysicalDimension dimension) =>
            SeriesColumns.UnitOf(table, column, dimension) is { IsAmbiguous: false };

        var dimension = keys.Dimension ?? wanted.FirstOrDefault(HasUnitOf) ?? wanted[0];
        var timesMarkEnd = keys.TimesMarkEnd ?? ShowsEndTimes(market, times);
        return new SeriesFile(table, format, times, column)
        {
            Dimension = dimension,
            Unit = keys.Unit ?? SeriesColumns.UnitOf(table, column, dimension),
            TimesMarkEnd = timesMarkEnd && !keys.IsCumulative,
            IsCumulative = keys.IsCumulative,
        };
    }

    private static bool ShowsEndTimes(MarketFormat? market, TimeColumn? times)
    {
        if (market is { TimesMarkEnd: true })
            return true;
        return times is not null && (times.CountsHoursFromOne || times.Names.Any(SeriesColumns.NamesAnEnd));
    }

    private SeriesFile WithReadings(SeriesKeys keys, Section section, ReadContext context)
    {
        var numbers = new NumberColumn(Table, Column, Format);
        if (Times is null)
            return WithUntimedReadings(numbers, keys, section.Self, context);

        if (keys.Every is not null || keys.Start is not null)
            section.Forbid("a file that has times", "every", "start");
        return WithTimedReadings(Times, numbers, keys.Source.Shift, context.Problems);
    }

    private SeriesFile WithTimedReadings(TimeColumn times, NumberColumn numbers, Duration shift, ProblemList problems)
    {
        var rows = times.ReadAll(Table.Rows, problems);
        var readings = new List<SeriesRow>(rows.Count);
        var skipped = new List<SeriesRow>();
        foreach (var (row, instant, exists) in ClockChanges.Resolve(rows, TimesMarkEnd))
        {
            var reading = new SeriesRow(row, instant + shift, numbers.Read(row, problems));
            if (exists)
                readings.Add(reading);
            else
                skipped.Add(reading);
        }

        return this with
        {
            Readings = [.. readings.OrderBy(reading => reading.Time)],
            Skipped = skipped,
        };
    }

    /// <summary>Lays the rows one after another at a fixed interval.</summary>
    private SeriesFile WithUntimedReadings(NumberColumn numbers, SeriesKeys keys, Field profile, ReadContext context)
    {
        var rows = Table.Rows;
        var interval = UntimedInterval(keys, profile, context);
        var start = (keys.Start ?? context.Time.Start) + keys.Source.Shift;
        var isSingleColumn = rows[0].FilledCells == 1;
        var readings = new List<SeriesRow>(rows.Count);
        foreach (var (index, row) in rows.Index())
        {
            var followsBlankLine = index > 0 && row.Line != rows[index - 1].Line + 1;
            if (isSingleColumn && followsBlankLine)
            {
                throw new InputException(
                    Table.File.At(row.Line - 1),
                    "The line is blank. In a file without times, a missing value would shift all later values.",
                    "Fill it in or remove it."
                );
            }

            if (numbers.Read(row, context.Problems) is not { } value)
                throw new InputException(Table.At(row), "The row has no value.", "Fill it in.");
            readings.Add(new SeriesRow(row, start + (interval * index), value));
        }

        return this with
        {
            Every = interval,
            TimesMarkEnd = false,
            Readings = readings,
        };
    }

    private Duration UntimedInterval(SeriesKeys keys, Field profile, ReadContext context)
    {
        // Another column may hold times in an unknown spelling, so taking the rows in order would be a guess.
        if (keys.Every is null && Table.Rows[0].FilledCells > 1)
        {
            throw new InputException(
                Table.At(Table.Rows[0]),
                $"No column holds dates and times, which {profile.Name} needs.",
                "Write times like 2026-06-15 08:30, or add 'every: 1h' to take the rows in order from the run's start."
            );
        }

        var interval = keys.Every ?? context.Time.Step;
        if (interval.TotalDays * Table.Rows.Count > MaxDays)
        {
            throw new InputException(
                profile.Place,
                $"{profile.Name} would last more than {MaxYears} years.",
                "Check 'every'."
            );
        }

        return interval;
    }
}
