using System.Text.RegularExpressions;
using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A clock reading and the zone that it is in. At a clock change it can stand for two instants, or none.</summary>
internal readonly record struct ClockTime(LocalDateTime Local, DateTimeZone Zone)
{
    public ZoneLocalMapping Mapping => Zone.MapLocal(Local);
}

/// <summary>Reads one column's dates and times, with the order of day and month that the column as a whole shows.</summary>
internal sealed partial class TimeColumn
{
    private readonly Table _table;
    private readonly int _column;
    private readonly int? _clockColumn;
    private readonly DateTimeZone _zone;
    private readonly DateOrder _order;

    public TimeColumn(Table table, int column, TableFormat format)
    {
        (_table, _column) = (table, column);
        _zone = format.Zone ?? (SaysUtc().IsMatch(table.Header[column]) ? DateTimeZone.Utc : format.SiteZone);
        if (table.Mostly(column, cell => Stamp.Parse(cell) is { TimeOfDay: null }) && table.Mostly(column + 1, cell => Stamp.ParseTimeOfDay(cell) is not null))
            _clockColumn = column + 1;
        _order = format.DateOrder ?? DetectOrder(format);
    }

    public bool Uses(int column) => column == _column || column == _clockColumn;

    /// <summary>Null, with the problem recorded, for a cell that is not a time.</summary>
    public ClockTime? Read(Row row, ProblemList problems)
    {
        if (Stamp.Parse(TextOf(row)) is { } stamp && stamp.ToLocal(_order) is { } local)
            return new(local, stamp.Offset is { } offset ? DateTimeZone.ForOffset(offset) : _zone);
        problems.Error(_table.At(row), $"{Spelling.Quote(TextOf(row))} in column {Spelling.Quote(_table.Header[_column])} is not a date and time.", "Write it like 2026-06-15 08:30, or remove the row.");
        return null;
    }

    public string TextOf(Row row) => _clockColumn is { } clock ? $"{row[_column]} {row[clock]}".Trim() : row[_column];

    private DateOrder DetectOrder(TableFormat format)
    {
        // Any column of the file may settle it: a departure on the 13th speaks for the arrivals too.
        if (!_table.Mostly(_column, cell => Stamp.Parse(cell) is not { OrderIsOpen: false })) return DateOrder.DayFirst;
        var dated = _table.Columns(column => _table.Mostly(column, cell => Stamp.Parse(cell) is { OrderIsOpen: true }));
        Row? unsettled = null;
        foreach (var row in _table.Rows)
        {
            foreach (var column in dated)
            {
                if (Stamp.Parse(row[column]) is not { OrderIsOpen: true } stamp || stamp.First == stamp.Second) continue;
                if (stamp.First > 12) return DateOrder.DayFirst;
                if (stamp.Second > 12) return DateOrder.MonthFirst;
                unsettled ??= row;
            }
        }

        return unsettled is null
            ? DateOrder.DayFirst
            : throw new InputException(_table.At(unsettled), $"In {Spelling.Quote(unsettled[_column])} the day and the month cannot be told apart.", format.Choose("date_order", "dmy", "mdy"));
    }

    [GeneratedRegex(@"(?<![a-z])(UTC|GMT)(?![a-z]|\s*[+-])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysUtc();
}
