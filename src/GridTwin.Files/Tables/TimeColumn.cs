using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A clock reading and the zone that it is in. At a clock change it can stand for two instants, or none.</summary>
internal readonly record struct ClockTime(LocalDateTime Local, DateTimeZone Zone)
{
    public ZoneLocalMapping Mapping => Zone.MapLocal(Local);
}

/// <summary>Reads a table's times, with the order of day and month that the table as a whole shows.</summary>
internal sealed partial class TimeColumn
{
    private static readonly string[] PartNames = ["year", "month", "day", "hour", "minute", "second"];

    private readonly Table _table;
    private readonly int[] _columns;
    private readonly Func<TableRow, WrittenTimestamp?> _stampOf;
    private readonly DateTimeZone _zone;

    /// <param name="table">Where the times are.</param>
    /// <param name="columns">One with dates or numbers, which takes in a column of hours beside it; a date and a time; or year, month, day and so on.</param>
    /// <param name="format">What the user or the publisher says of them.</param>
    public TimeColumn(Table table, int[] columns, TableFormat format)
    {
        (_table, _columns) = (table, columns is [var only] ? WithNeighbour(table, only) : columns);
        _stampOf = _columns switch
        {
            [var column] when IsCounted(table, column) => row => FromCount(row[column]),
            [var column] => row => WrittenTimestamp.Parse(row[column]),
            [var date, var clock] => FromDateAndClock(date, clock),
            _ => FromParts,
        };
        var sample = table.Rows.Take(TableLayout.SampleRows).Select(_stampOf).OfType<WrittenTimestamp>().ToList();
        HasOffsets = sample.Count > 0 && sample.TrueForAll(stamp => stamp.Offset is not null);
        StatedZone = format.Zone
            ?? _columns.Select(column => Zones.InHeader(table.Header[column])).FirstOrDefault(zone => zone is not null)
            ?? format.PublishersZone;
        _zone = StatedZone ?? format.SiteZone;
        Order = format.DateOrder ?? DetectOrder(format);
        CountsHoursFromOne =
            _columns is [_, var hours, ..]
            && HourNumbers(_columns.Length > 3 ? _columns[3] : hours) is [_, ..] numbers
            && numbers.Min() >= 1
            && numbers.Max() >= 24;
    }

    public IReadOnlyList<string> Names => [.. _columns.Select(column => _table.Header[column])];

    public DateOrder Order { get; }

    public bool HasOffsets { get; }

    /// <summary>Null where times without an offset are just taken to be the site's.</summary>
    public DateTimeZone? StatedZone { get; }

    /// <summary>Hours numbered 1 to 24 name the ends of their intervals.</summary>
    public bool CountsHoursFromOne { get; }

    /// <summary>Columns called year, month, day and so on, as far as they go. Null without the first three.</summary>
    public static int[]? PartsIn(Table table) =>
        PartNames
            .Select(name =>
                table.Columns(column => table.Header[column].Equals(name, StringComparison.OrdinalIgnoreCase))
            )
            .TakeWhile(found => found.Count == 1)
            .Select(found => found[0])
            .ToArray()
            is { Length: >= 3 } parts
            ? parts
            : null;

    /// <summary>Whether a column counts seconds or milliseconds since 1970, or a spreadsheet's days, and these fall between 1990 and 2100.</summary>
    public static bool IsCounted(Table table, int column) => table.Mostly(column, cell => FromCount(cell) is not null);

    public bool Uses(int column) => _columns.Contains(column);

    public ClockTime? TryRead(TableRow row) => TryRead(row, Order);

    /// <summary>Null, with the problem recorded, for a cell that is not a time.</summary>
    public ClockTime? Read(TableRow row, ProblemList problems)
    {
        var time = TryRead(row);
        if (time is null)
        {
            problems.Error(
                _table.At(row),
                $"{Spelling.Quote(TextOf(row))} in column {Spelling.Quote(Names[0])} is not a date and time.",
                "Write it like 2026-06-15 08:30, or remove the row."
            );
        }

        return time;
    }

    public string TextOf(TableRow row) =>
        _columns is [var only] ? row[only] : string.Join(' ', _columns.Select(column => row[column])).Trim();

    /// <summary>
    /// A row at which the dates leap by weeks, if they run on smoothly once day and month are swapped wherever the day is 12 or
    /// less. A spreadsheet does that to dates from another country. Null if nothing speaks for it.
    /// </summary>
    public TableRow? SignOfSwappedDates()
    {
        const int LeapDays = 20;
        var dated = _table
            .Rows.Select(row =>
                (Row: row, Stamp: _stampOf(row).GetValueOrDefault() with { TimeOfDay = null, Offset = null })
            )
            .Where(row => row.Stamp is { Year: > 0, OrderIsOpen: false })
            .ToList();
        var days = dated.Where((row, index) => index == 0 || row.Stamp != dated[index - 1].Stamp).ToList();
        List<TableRow> Leaps(DateOrder order) =>
            [
                .. days.Zip(days.Skip(1))
                    .Where(pair =>
                        (pair.First.Stamp.ToLocal(order), pair.Second.Stamp.ToLocal(order)) is ({ } from, { } to)
                        && Math.Abs(Period.DaysBetween(from.Date, to.Date)) > LeapDays
                    )
                    .Select(pair => pair.Second.Row),
            ];

        // A table of the first of each month leaps too, but it has no later day.
        return
            days.Exists(day => day.Stamp.Second > 12)
            && Leaps(DateOrder.YearFirst) is [var first, ..] asWritten
            && Leaps(DateOrder.Swapped).Count * 3 < asWritten.Count
            ? first
            : null;
    }

    private static int[] WithNeighbour(Table table, int column)
    {
        bool IsClock(int other) =>
            table.Mostly(other, cell => WrittenTimestamp.ParseTimeOfDay(cell) is not null || HourRange().IsMatch(cell))
            || (
                SaysHour().IsMatch(table.Header[other])
                && table.Mostly(other, cell =>
                    int.TryParse(cell, CultureInfo.InvariantCulture, out var hour) && hour is >= 0 and <= 25
                )
            );

        // Some exports give each date a midnight that means nothing.
        bool IsDate(int other) =>
            other >= 0
            && table.Mostly(other, cell => WrittenTimestamp.Parse(cell) is not null)
            && table
                .Rows.Take(TableLayout.SampleRows)
                .All(row => !(WrittenTimestamp.Parse(row[other])?.TimeOfDay > Duration.Zero));

        return IsDate(column) && IsClock(column + 1) ? [column, column + 1]
            : IsClock(column) && IsDate(column - 1) ? [column - 1, column]
            : [column];
    }

    private static WrittenTimestamp? FromCount(string cell)
    {
        if (
            !double.TryParse(
                cell.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var count
            )
        )
        {
            return null;
        }

        var isDays = count is >= 32874 and < 73051;
        var seconds =
            isDays ? (count - 25569) * NodaConstants.SecondsPerDay
            : count > 1e11 ? count / 1000
            : count;
        if (seconds is not (>= 631_152_000 and < 4_102_444_800))
            return null;
        var time = Instant.FromUnixTimeSeconds((long)Math.Round(seconds)).InUtc();
        return new(
            time.Year,
            time.Month,
            time.Day,
            false,
            Duration.FromTicks(time.TickOfDay),
            isDays ? null : Offset.Zero
        );
    }

    private List<int> HourNumbers(int column) =>
        [
            .. _table
                .Rows.Select(row => int.TryParse(row[column], CultureInfo.InvariantCulture, out var hour) ? hour : -1)
                .TakeWhile(hour => hour >= 0),
        ];

    private static Func<TableRow, WrittenTimestamp?> FromDateAndClock(int date, int clock) =>
        row =>
        {
            var text = HourRange().Match(row[clock]) is { Success: true } range
                ? range.Groups["from"].Value
                : row[clock];
            var time = WrittenTimestamp.Parse(
                $"2000-01-01 {text}{(text.Contains(':', StringComparison.Ordinal) ? "" : ":00")}"
            );
            return WrittenTimestamp.Parse(row[date]) is { } day && time is { } read
                ? day with
                {
                    TimeOfDay = read.TimeOfDay,
                    Offset = read.Offset,
                }
                : null;
        };

    private WrittenTimestamp? FromParts(TableRow row)
    {
        var parts = _columns
            .Select(column => int.TryParse(row[column], CultureInfo.InvariantCulture, out var number) ? number : -1)
            .Concat([0, 0, 0])
            .ToArray();
        return parts.Min() < 0 || parts[3] > 24 || parts[4] > 59 || parts[5] > 59
            ? null
            : new(
                parts[0],
                parts[1],
                parts[2],
                false,
                Duration.FromSeconds((parts[3] * 3600) + (parts[4] * 60) + parts[5]),
                null
            );
    }

    private ClockTime? TryRead(TableRow row, DateOrder order) =>
        _stampOf(row) is { } stamp && stamp.ToLocal(order) is { } local
            ? new(local, stamp.Offset is { } offset ? DateTimeZone.ForOffset(offset) : _zone)
            : null;

    private DateOrder DetectOrder(TableFormat format)
    {
        // Any column of the file may settle it: a departure on the 13th speaks for the arrivals too.
        if (!_table.Mostly(_columns[0], cell => WrittenTimestamp.Parse(cell) is { OrderIsOpen: true }))
            return DateOrder.DayFirst;
        var dated = _table.Columns(column =>
            _table.Mostly(column, cell => WrittenTimestamp.Parse(cell) is { OrderIsOpen: true })
        );
        var (dayFirst, monthFirst, unsettled) = (0, 0, (TableRow?)null);
        foreach (var row in _table.Rows.TakeWhile(_ => Math.Abs(dayFirst - monthFirst) < 20))
        {
            foreach (var column in dated)
            {
                if (
                    WrittenTimestamp.Parse(row[column]) is not { OrderIsOpen: true } stamp
                    || stamp.First == stamp.Second
                )
                {
                    continue;
                }
                (dayFirst, monthFirst, unsettled) = (
                    dayFirst + (stamp.First > 12 ? 1 : 0),
                    monthFirst + (stamp.Second > 12 ? 1 : 0),
                    unsettled ?? row
                );
            }
        }

        return dayFirst != monthFirst
            ? dayFirst > monthFirst
                ? DateOrder.DayFirst
                : DateOrder.MonthFirst
            : format.PublishersOrder
                ?? (
                    unsettled is null
                        ? DateOrder.DayFirst
                        : throw new InputException(
                            _table.At(unsettled),
                            $"In {Spelling.Quote(unsettled[_columns[0]])} the day and the month cannot be told apart.",
                            format.Choose("date_order", "dmy", "mdy")
                        )
                );
    }

    [GeneratedRegex(@"^(?<from>[0-9]{1,2}(?::[0-9]{2})?)\s*[-–]\s*[0-9]{1,2}(?::[0-9]{2})?$")]
    private static partial Regex HourRange();

    [GeneratedRegex(
        "hour|stunde|uur|heure|(?<![a-z])h[re](?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SaysHour();
}
