namespace GridTwin.Files;

/// <summary>Reads the time of each row, with the zone and the date order that hold for the table as a whole.</summary>
internal sealed class TimeColumn
{
    // The length of a date such as 2026-06-15.
    private const int DateBytes = 10;

    private readonly Table _table;
    private readonly int[] _columns;
    private readonly Func<TableRow, WrittenTimestamp?> _parse;
    private readonly DateTimeZone _zone;
    private readonly DateOrder _dateOrder;
    private readonly Duration? _periodLength;

    /// <param name="table">The table that holds the times.</param>
    /// <param name="columns">
    /// One column of timestamps; a date and a time; or year, month, day and so on. A single column of dates or of
    /// times is paired with its neighbour.
    /// </param>
    /// <param name="format">What the user or the publisher says about the times.</param>
    public TimeColumn(Table table, int[] columns, TableFormat format)
    {
        _table = table;
        _columns = columns is [var only] ? SplitTimestamps.WithNeighbour(table, only) : columns;
        _periodLength = _columns is [_, var numbers] ? NumberedPeriods.LengthIn(table, numbers) : null;
        _parse = _columns switch
        {
            [var date, _] when _periodLength is not null => row => SplitTimestamps.ParseDate(row[date]),
            [var column] when SerialTime.Fills(table, column) => row => SerialTime.Parse(row[column]),
            [var column] => row => WrittenTimestamp.Parse(row[column]),
            [var date, var time] => row => SplitTimestamps.FromDateAndTime(row[date], row[time]),
            _ => row => SplitTimestamps.FromParts(row, _columns),
        };

        var sample = table.Rows.Take(Table.SampleRows).Select(_parse).OfType<WrittenTimestamp>().ToList();
        HasOffsets = sample.Count > 0 && sample.TrueForAll(timestamp => timestamp.Offset is not null);
        HeaderZone = Names.Select(Zones.InHeader).FirstOrDefault(zone => zone is not null);
        StatedZone = (IsUtcCopyOfLocalTimes(format) ? null : format.Zone) ?? HeaderZone ?? format.PublisherZone;
        _zone = StatedZone ?? format.SiteZone;
        _dateOrder = format.DateOrder ?? DateOrderDetector.Detect(table, _columns[0], format);
        CountsFromOne = _periodLength is not null || SplitTimestamps.CountsHoursFromOne(table, _columns);
    }

    public IReadOnlyList<string> Names => [.. _columns.Select(column => _table.Header[column])];

    public bool HasOffsets { get; }

    /// <summary>The zone that the user, the header or the publisher gives. If null, the site's is assumed.</summary>
    public DateTimeZone? StatedZone { get; }

    /// <summary>The zone that the names of the columns give.</summary>
    public DateTimeZone? HeaderZone { get; }

    /// <summary>Whether hours or periods are numbered from 1, and so mark the ends of their intervals.</summary>
    public bool CountsFromOne { get; }

    /// <summary>Whether each row gives both ends of its interval. It is then read as the start.</summary>
    public bool HoldsRanges =>
        _table.MostCellsMatch(_columns[^1], cell => TimestampParser.IsRange(cell) || SplitTimestamps.IsHourRange(cell));

    public bool Uses(int column) => _columns.Contains(column);

    public string TextOf(TableRow row) =>
        _columns is [var only] ? row[only] : string.Join(' ', _columns.Select(column => row[column])).Trim();

    public WrittenTimestamp? TimestampOf(TableRow row) => _parse(row);

    /// <summary>Whether the times of two rows start alike, as most do that have the same date.</summary>
    public bool StartAlike(TableRow one, TableRow other)
    {
        var cell = one.Utf8(_columns[0]);
        return _columns.Length <= 2 && cell.CommonPrefixLength(other.Utf8(_columns[0])) >= DateBytes;
    }

    /// <summary>A warning if the zone that the user gives overrules a header that says UTC.</summary>
    public Problem? OverruledUtc() =>
        HeaderZone == DateTimeZone.Utc
        && !HasOffsets
        && (_zone.MinOffset, _zone.MaxOffset) != (Offset.Zero, Offset.Zero)
            ? new Problem(
                _table.At(_table.Header),
                $"The name {Spelling.Quote(Names[0])} says UTC, but its times are read in {_zone.Id}, "
                    + "which is given as the file's zone.",
                "If the times are in UTC, leave out the file's zone.",
                IsWarning: true
            )
            : null;

    public ClockTime? TryRead(TableRow row)
    {
        if (_parse(row) is not { } timestamp || timestamp.ToLocal(_dateOrder) is not { } local)
            return null;
        if (_periodLength is { } length)
        {
            var number = SplitTimestamps.ParseCount(row[_columns[1]]);
            return number is > 0 and <= NodaConstants.MinutesPerDay
                ? NumberedPeriods.EndOf(number.Value, length, local.Date, _zone)
                : null;
        }

        var zone = timestamp.Offset is { } offset ? DateTimeZone.ForOffset(offset) : _zone;
        return new ClockTime(local, zone);
    }

    /// <summary>Those of the table's rows that have a time. A problem is recorded for each of the others.</summary>
    public IEnumerable<(int Row, ClockTime Time)> ReadAll(ProblemList problems, IEnumerable<int>? rows = null)
    {
        foreach (var index in rows ?? _table.Rows.Indices)
        {
            var row = _table.Rows[index];
            if (TryRead(row) is { } time)
            {
                yield return (index, time);
                continue;
            }

            problems.Error(
                _table.At(row),
                $"{Spelling.Quote(TextOf(row))} in column {Spelling.Quote(Names[0])} is not a date and time.",
                "Write it like 2026-06-15 08:30, or remove the row."
            );
        }
    }

    /// <summary>
    /// If a table gives each time both in UTC and on the local clock, the user's zone is that of the clock.
    /// </summary>
    private bool IsUtcCopyOfLocalTimes(TableFormat format) =>
        format.Zone is not null
        && HeaderZone == DateTimeZone.Utc
        && _table.TimeColumns().Exists(column => Zones.HintsAtLocalTime(_table.Header[column]));
}
