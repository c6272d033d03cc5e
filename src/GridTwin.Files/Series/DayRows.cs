using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Turns a table with a day in each row and a column for each interval into one with an interval in each row. If the
/// day stands in a title, each row is a series of that day, and becomes a column.
/// </summary>
internal sealed partial class DayRows
{
    private const int MinSlots = 23;
    private const int QuartersPerHour = 4;
    private const int MaxClockChangeHours = 2;

    private readonly Table _table;
    private readonly TableFormat _format;
    private readonly List<int> _slots;
    private readonly Duration _length;

    // Null if the slots are numbered, and not named by the clock.
    private readonly List<Duration>? _clockTimes;

    private DayRows(Table table, TableFormat format, List<int> slots, Duration length, List<Duration>? clockTimes)
    {
        _table = table;
        _format = format;
        _slots = slots;
        _length = length;
        _clockTimes = clockTimes;
    }

    /// <summary>
    /// Numbered slots are known by their ends, and so are single times that start one slot after midnight.
    /// </summary>
    private bool MarksEnds =>
        _clockTimes is null || (_clockTimes[0] == _length && !SplitTimestamps.IsHourRange(_table.Header[_slots[0]]));

    private string TimeName => MarksEnds ? "end" : "start";

    /// <summary>Any other table comes back as it is.</summary>
    /// <param name="table">The table as it is written.</param>
    /// <param name="format">Its conventions.</param>
    /// <param name="namesColumn">
    /// Whether the user names one of its columns. A numbered one may then be a meter's.
    /// </param>
    public static Table Unfold(Table table, TableFormat format, bool namesColumn)
    {
        if (table.Header.Cells.Length < MinSlots || Find(table, format) is not { } days)
            return table;
        if (namesColumn && days._clockTimes is null)
            return table;

        var dateColumns = table.Columns(days.HoldsDays);
        if (dateColumns is [var dateColumn, ..])
            return days.UnfoldDays(dateColumn);
        return table.TimeColumns().Count == 0 ? days.UnfoldDayInTitle() ?? table : table;
    }

    private static DayRows? Find(Table table, TableFormat format)
    {
        var headers = Array.ConvertAll(table.Header.Cells, Table.WithoutUnit);
        var timed = table.Columns(column => SplitTimestamps.IsTimeOrRange(headers[column]));
        if (timed.Count >= MinSlots)
        {
            var times = timed.ConvertAll(column =>
                SplitTimestamps.ParseTime(headers[column])?.TimeOfDay ?? Duration.Zero
            );

            // The last slots may lie beyond midnight, as the end of the last one does.
            for (var index = 1; index < times.Count; index++)
            {
                if (times[index] < times[index - 1] - Duration.FromHours(MaxClockChangeHours))
                    times[index] += Duration.FromDays(1);
            }

            return new DayRows(table, format, timed, length: times[1] - times[0], times);
        }

        var numbered = table.HasHeader
            ? table.Columns(column => SlotNumber(headers[column]) is not null)
            : table.Columns(column => column > 0 && table.MostCellsMatch(column, NumberColumn.LooksNumeric));
        var first = numbered.Count > 0 ? SlotNumber(headers[numbered[0]]) : null;
        var countsUp = numbered.Index().All(each => SlotNumber(headers[each.Item]) == first + each.Index);
        var isWholeDay = countsUp && (first is 0 or 1 || !table.HasHeader);
        return isWholeDay && NumberedPeriods.LengthIfDayHas(numbered.Count) is { } length
            ? new DayRows(table, format, numbered, length, clockTimes: null)
            : null;
    }

    /// <summary>Reads <c>7</c>, <c>HE07</c>, <c>Hour 7</c> or <c>H2Q3</c>.</summary>
    private static int? SlotNumber(string header)
    {
        var groups = SlotName().Match(header).Groups;
        if (!groups["number"].Success)
            return null;

        var number = ClockDigits.Read(groups["number"]);
        return groups["quarter"].Success
            ? ((number - 1) * QuartersPerHour) + ClockDigits.Read(groups["quarter"])
            : number;
    }

    /// <summary>Dates that have a time of day beside them are not those of whole days.</summary>
    private bool HoldsDays(int column) =>
        !_slots.Contains(column)
        && SplitTimestamps.HoldsDates(_table, column)
        && SplitTimestamps.WithNeighbour(_table, column).All(each => each == column || _slots.Contains(each));

    private Table UnfoldDays(int dateColumn)
    {
        var dates = new TimeColumn(_table with { Header = OnlyColumn(dateColumn) }, [dateColumn], _format);
        var labels = _table.Columns(column =>
            column != dateColumn
            && _table.IsNamed(column)
            && !_slots.Contains(column)
            && !_table.MostCellsMatch(column, WrittenTimestamp.IsTimestamp)
        );
        var problems = new ProblemList();
        var store = new RowStore(_table.File);
        foreach (var (index, midnight) in dates.ReadAll(problems))
        {
            var row = _table.Rows[index];
            foreach (var (slot, time) in TimesOf(row, midnight))
            {
                store.AddCell(time);
                store.AddCell(row.Utf8(slot));
                foreach (var label in labels)
                    store.AddCell(row.Utf8(label));
                store.EndRow(row.Line);
            }
        }

        if (problems.HasErrors)
            throw new InputException(problems.ToList());
        return ToTable([ValueName(), .. labels.Select(label => _table.Header[label])], store, dates) with
        {
            ValueColumn = 1,
        };
    }

    /// <summary>Null unless the titles have one date.</summary>
    private Table? UnfoldDayInTitle()
    {
        var titleDates = _table
            .Titles.SelectMany(title => title.Cells.Select(cell => TableRow.Of(title.Line, [cell])))
            .Where(cell => WrittenTimestamp.Parse(cell[0]) is { TimeOfDay: null })
            .DistinctBy(cell => cell[0])
            .ToList();
        if (titleDates.Count != 1 || _slots[0] == 0 || _table.Rows.Count > InputLimits.MaxColumns)
            return null;

        var title = new Table(
            _table.File,
            _table.Separator,
            TableRow.Of(titleDates[0].Line, ["date"]),
            TableRows.Of(_table.File, titleDates)
        );
        var dates = new TimeColumn(title, [0], _format);
        if (dates.TryRead(title.Rows[0]) is not { } midnight)
            return null;

        var store = new RowStore(_table.File);
        foreach (var (slot, time) in TimesOf(_table.Rows[0], midnight))
        {
            store.AddCell(time);
            foreach (var series in _table.Rows)
                store.AddCell(series.Utf8(slot));
            store.EndRow(_table.Rows[0].Line);
        }

        return ToTable([.. _table.Rows.Select(series => series[0])], store, dates);
    }

    /// <summary>The header without the other names, so that no slot is taken for the date's time of day.</summary>
    private TableRow OnlyColumn(int column) =>
        TableRow.Of(_table.Header.Line, _table.Header.Cells.Select((name, index) => index == column ? name : ""));

    private Table ToTable(string[] names, RowStore store, TimeColumn dates)
    {
        if (store.Count == 0)
        {
            throw new InputException(
                _table.At(_table.Header),
                "No row has values.",
                "Check that this is the right file."
            );
        }

        var timeName = dates.HeaderZone is { } zone ? $"{TimeName} ({zone.Id})" : TimeName;
        var header = TableRow.Of(Math.Max(1, _table.Header.Line), [timeName, .. names]);
        return _table with { Header = header, Rows = new TableRows(store), Aliases = new Dictionary<string, int>() };
    }

    private string ValueName()
    {
        var header = _table.Header[_slots[0]];
        var unit = header[Table.WithoutUnit(header).Length..];
        return PhysicalDimension.Power.InHeader(header) is { } power ? $"value [{power.Name}]" : $"value{unit}";
    }

    /// <summary>The column and the local time of each of a day's intervals.</summary>
    private IEnumerable<(int Column, string Time)> TimesOf(TableRow row, ClockTime midnight)
    {
        var day = midnight.Local.Date;
        var filledCount = _slots.FindLastIndex(slot => !NumberColumn.IsMissing(row.Utf8(slot))) + 1;
        var dayStart = day.AtStartOfDayInZone(midnight.Zone);
        var dayLength = day.PlusDays(1).AtStartOfDayInZone(midnight.Zone) - dayStart;

        // On a day when the clocks change, a row either follows the clock or has as many values as the day has
        // intervals.
        var countsElapsedTime = _clockTimes is null && _length * filledCount == dayLength;
        var usualCount = _clockTimes?.Count ?? (int)(Duration.FromDays(1) / _length);
        var count = countsElapsedTime ? filledCount : Math.Max(filledCount, Math.Min(usualCount, _slots.Count));
        for (var index = 0; index < count; index++)
        {
            var sinceMidnight = _clockTimes?[index] ?? _length * (index + 1);
            var time = countsElapsedTime
                ? (dayStart + sinceMidnight).LocalDateTime
                : day.AtMidnight().PlusTicks(sinceMidnight.BclCompatibleTicks);
            yield return (_slots[index], time.ToDateTimeUnspecified().ToString("s", CultureInfo.InvariantCulture));
        }
    }

    [GeneratedRegex(
        @"^(?:h|he|hh|hr|hour|hour ending|h?ora|uur|stunde|heure|q|qh|period[eo]?|interval|ea|kwh)?[\s_]?"
            + "(?<number>[0-9]{1,3})(?:q(?<quarter>[1-4]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SlotName();
}
