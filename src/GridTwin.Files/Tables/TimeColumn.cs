namespace GridTwin.Files;

/// <summary>Reads the time of each row, with the zone and the date order that hold for the table as a whole.</summary>
internal sealed class TimeColumn
{
    private readonly Table _table;
    private readonly int[] _columns;
    private readonly Func<TableRow, WrittenTimestamp?> _parse;
    private readonly DateTimeZone _zone;
    private readonly DateOrder _dateOrder;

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
        _parse = _columns switch
        {
            [var column] when SerialTime.Fills(table, column) => row => SerialTime.Parse(row[column]),
            [var column] => row => WrittenTimestamp.Parse(row[column]),
            [var date, var time] => row => SplitTimestamps.FromDateAndTime(row[date], row[time]),
            _ => row => SplitTimestamps.FromParts(row, _columns),
        };

        var sample = table.Rows.Take(Table.SampleRows).Select(_parse).OfType<WrittenTimestamp>().ToList();
        HasOffsets = sample.Count > 0 && sample.TrueForAll(timestamp => timestamp.Offset is not null);
        StatedZone = format.Zone ?? ZoneInHeader() ?? format.PublisherZone;
        _zone = StatedZone ?? format.SiteZone;
        _dateOrder = format.DateOrder ?? DateOrderDetector.Detect(table, _columns[0], format);
        CountsHoursFromOne = SplitTimestamps.CountsHoursFromOne(table, _columns);
    }

    public IReadOnlyList<string> Names => [.. _columns.Select(column => _table.Header[column])];

    public bool HasOffsets { get; }

    /// <summary>The zone that the user, the header or the publisher gives. If null, the site's is assumed.</summary>
    public DateTimeZone? StatedZone { get; }

    /// <summary>Whether the hours are numbered 1 to 24, and so mark the ends of their intervals.</summary>
    public bool CountsHoursFromOne { get; }

    public bool Uses(int column) => _columns.Contains(column);

    public string TextOf(TableRow row) =>
        _columns is [var only] ? row[only] : string.Join(' ', _columns.Select(column => row[column])).Trim();

    public WrittenTimestamp? TimestampOf(TableRow row) => _parse(row);

    public ClockTime? TryRead(TableRow row)
    {
        if (_parse(row) is not { } timestamp || timestamp.ToLocal(_dateOrder) is not { } local)
            return null;
        var zone = timestamp.Offset is { } offset ? DateTimeZone.ForOffset(offset) : _zone;
        return new ClockTime(local, zone);
    }

    /// <summary>The rows that have a time. A problem is recorded for each of the others.</summary>
    public List<(TableRow Row, ClockTime Time)> ReadAll(IEnumerable<TableRow> rows, ProblemList problems)
    {
        var timedRows = new List<(TableRow Row, ClockTime Time)>();
        foreach (var row in rows)
        {
            if (TryRead(row) is { } time)
            {
                timedRows.Add((row, time));
                continue;
            }

            problems.Error(
                _table.At(row),
                $"{Spelling.Quote(TextOf(row))} in column {Spelling.Quote(Names[0])} is not a date and time.",
                "Write it like 2026-06-15 08:30, or remove the row."
            );
        }

        return timedRows;
    }

    private DateTimeZone? ZoneInHeader() => Names.Select(Zones.InHeader).FirstOrDefault(zone => zone is not null);
}
