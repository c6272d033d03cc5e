namespace GridTwin.Files;

/// <summary>One row of a series. A value marked as missing is null, and so is the time in a file without times.</summary>
internal readonly record struct SeriesRow(TableRow Row, Instant Time, double? Value);

/// <summary>A series as its file has it: which columns, which unit, and the instant and value of each row.</summary>
internal sealed record SeriesFile(
    Table Table,
    TableFormat Format,
    TimeColumn? Times,
    int Column,
    PhysicalDimension Dimension,
    Unit? Unit,
    bool StampsEnd,
    bool IsCumulative,
    IReadOnlyList<SeriesRow> Readings
)
{
    /// <summary>Rows with a time that the clocks skip.</summary>
    public IReadOnlyList<SeriesRow> Skipped { get; init; } = [];

    /// <summary>For a file without times, how long each value holds.</summary>
    public Duration? Every { get; init; }

    /// <summary>Reads the keys at once, and the file only when the result is called.</summary>
    /// <param name="section">The <c>{file, column, …}</c> form of a profile.</param>
    /// <param name="context">Of the twin.</param>
    /// <param name="wanted">What it may measure, the likeliest first.</param>
    public static Func<SeriesFile> Prepare(
        Section section,
        ReadContext context,
        params IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var source = DataFile.Read(section, context);
        var (columnField, timeField, unitField) = (
            section.Optional("column"),
            section.Optional("time_column"),
            section.Optional("unit")
        );
        var (columnName, timeNames) = (
            columnField?.AsText(),
            (
                timeField?.Node is ListNode ? timeField.AsList()
                : timeField is null ? []
                : [timeField]
            ).ConvertAll(field => field.AsText() ?? "")
        );
        var statedDimension = unitField?.AsText() is { } unitText
            ? wanted.FirstOrDefault(dimension => dimension.Parse(unitText) is { IsDoubtful: false }) ?? wanted[0]
            : null;
        var (statedUnit, stampsEnd) = (
            statedDimension?.Read(unitField),
            section.Optional("stamps")?.AsChoice<bool?>(("start", false), ("end", true))
        );
        var (every, start) = (
            section.Optional("every")?.AsDuration(mayBeZero: false),
            section.Optional("start")?.AsInstant(source.Format.Zone ?? context.Zone)
        );
        var isCumulative = section.Optional("cumulative")?.AsBool() ?? false;
        return () =>
        {
            var table = source.Open(context);
            var publisher = MarketFormat.Of(table);
            var format = publisher?.Applied(source.Format) ?? source.Format;
            int[]? timeColumns =
                timeField is not null && timeNames.Count > 0
                    ? [.. timeNames.Take(6).Select(name => table.Column(name, timeField.Place))]
                    : SeriesColumns.FindTimes(table, format, section.Self, stampsEnd == true);
            var times = timeColumns is null ? null : new TimeColumn(table, timeColumns, format);
            var column =
                columnField is not null && columnName is not null
                    ? table.Column(columnName, columnField.Place)
                    : SeriesColumns.FindValues(table, format, times, section.Self, wanted);
            var dimension = statedDimension
                ?? wanted.FirstOrDefault(each => SeriesColumns.UnitOf(table, column, each) is { IsDoubtful: false })
                ?? wanted[0];

            var endsByFile =
                publisher?.StampsEnd == true
                || times is { CountsHoursFromOne: true }
                || times?.Names.Any(SeriesColumns.NamesAnEnd) == true;
            var file = new SeriesFile(
                table,
                format,
                times,
                column,
                dimension,
                statedUnit ?? SeriesColumns.UnitOf(table, column, dimension),
                !isCumulative && (stampsEnd ?? endsByFile),
                isCumulative,
                []
            );
            var numbers = new NumberColumn(table, column, format);
            if (times is null)
            {
                return file.InOrder(
                    numbers,
                    every,
                    (start ?? context.Time.Start) + source.Shift,
                    section.Self,
                    context
                );
            }

            if (every is not null || start is not null)
                section.Forbid("a file that has times", "every", "start");
            return file.Timed(times, numbers, source.Shift, context.Problems);
        };
    }

    private SeriesFile InOrder(NumberColumn numbers, Duration? every, Instant start, Field profile, ReadContext context)
    {
        // Other columns may be times in a spelling that is not understood, so taking the rows in order would be a guess.
        var rows = Table.Rows;
        if (every is null && rows[0].Filled > 1)
        {
            throw new InputException(
                Table.At(rows[0]),
                $"No column holds dates and times, which {profile.Name} needs.",
                "Write times like 2026-06-15 08:30, or add 'every: 1h' to take the rows in order from the run's start."
            );
        }

        var interval = every ?? context.Time.Step;
        if (interval.TotalDays * rows.Count > 200 * 366)
        {
            throw new InputException(
                profile.Place,
                $"{profile.Name} would last more than 200 years.",
                "Check 'every'."
            );
        }

        return this with
        {
            Every = interval,
            StampsEnd = false,
            Readings =
            [
                .. rows.Select(
                    (row, index) =>
                        index > 0 && row.Line != rows[index - 1].Line + 1 && rows[0].Filled == 1
                            ? throw new InputException(
                                Table.File.At(row.Line - 1),
                                "The line is blank, and in a file without times that may be a missing value.",
                                "Fill it in or remove it."
                            )
                            : new SeriesRow(
                                row,
                                start + (interval * index),
                                numbers.Read(row, context.Problems)
                                    ?? throw new InputException(Table.At(row), "The row has no value.", "Fill it in.")
                            )
                ),
            ],
        };
    }

    private SeriesFile Timed(TimeColumn times, NumberColumn numbers, Duration shift, ProblemList problems)
    {
        var rows = new List<(TableRow Row, ClockTime Time)>(Table.Rows.Count);
        foreach (var row in Table.Rows)
        {
            if (times.Read(row, problems) is { } time)
                rows.Add((row, time));
        }

        var (readings, skipped) = (new List<SeriesRow>(rows.Count), new List<SeriesRow>());
        foreach (var (row, instant, exists) in ClockChanges.Settle(rows, StampsEnd))
            (exists ? readings : skipped).Add(new(row, instant + shift, numbers.Read(row, problems)));
        return this with { Readings = [.. readings.OrderBy(reading => reading.Time)], Skipped = skipped };
    }
}
