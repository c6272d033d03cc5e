using System.Runtime.InteropServices;

namespace GridTwin.Files;

/// <summary>One value of a series, in a form that millions of them fit.</summary>
/// <param name="Ticks">Its time, in Unix ticks.</param>
/// <param name="Value">NaN if it is marked as missing.</param>
/// <param name="Row">The index of its row in the table.</param>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(int))]
internal readonly record struct SeriesRow(long Ticks, double Value, int Row)
{
    public Instant Time => Instant.FromUnixTimeTicks(Ticks);

    public bool IsMissing => double.IsNaN(Value);
}

/// <summary>
/// The values of a series in order of time, one for each time, and the rows that had to be set aside.
/// </summary>
internal sealed class SeriesReadings
{
    // If a part lacks a value this often, that is no fault of the meter: the parts take turns, as day and night do.
    private const double MinShareIfTakingTurns = 0.2;

    private const int MinValuesIfCoarser = 3;
    private const double MinRegularShareIfCoarser = 0.9;

    public List<SeriesRow> Rows { get; private set; } = [];

    /// <summary>Rows with a time that the clocks skip.</summary>
    public List<SeriesRow> Skipped { get; } = [];

    /// <summary>Rows that say the same as another.</summary>
    public List<SeriesRow> Repeats { get; } = [];

    /// <summary>Pairs of rows that give different values for the same time.</summary>
    public List<(SeriesRow Kept, SeriesRow Other)> Conflicts { get; } = [];

    /// <summary>Rows between the values of a column that has a longer interval than its table.</summary>
    public List<SeriesRow> Between { get; } = [];

    public static SeriesReadings InOrder(List<SeriesRow> rows) => new() { Rows = rows };

    /// <summary>
    /// Reads each column for each value of <c>where</c> as a series of its own, and adds these parts up.
    /// </summary>
    public static SeriesReadings Read(SeriesFile file, TimeColumn times, DataFile source, ProblemList problems)
    {
        var readings = new SeriesReadings();
        var columns = Array.ConvertAll(file.Columns, column => new NumberColumn(file.Table, column, file.Format));

        // The numbers are parsed on another thread while this one parses the times.
        var usableValues = Task.Run(() => Array.ConvertAll(columns, numbers => numbers.ReadUsable()));
        var parts = new List<List<SeriesRow>>();
        foreach (var rows in RowsOfEachSeries(file.Table, source.Where))
        {
            var timedRows = ClockChanges.Resolve(times.ReadAll(problems, rows), file.TimesMarkEnd, rows.Count());
            foreach (var (numbers, usable) in columns.Zip(usableValues.GetAwaiter().GetResult()))
            {
                double ValueOf(int row) =>
                    double.IsNaN(usable[row]) ? ReadUnusual(numbers, file.Table.Rows[row], problems) : usable[row];

                var part = readings.ReadPart(timedRows, ValueOf, source.Shift);
                readings.SetAsideRepeats(part, file.Table);
                parts.Add(part);
            }
        }

        readings.Rows = parts is [var only] ? readings.WithoutFinerRows(only) : Sum(parts, file.IsCumulative);
        return readings;
    }

    private static IEnumerable<IEnumerable<int>> RowsOfEachSeries(Table table, List<RowFilter> filters)
    {
        IEnumerable<IEnumerable<int>> groups = [table.Rows.Indices];
        foreach (var filter in filters.Where(filter => filter.Values.Count > 1))
        {
            var column = table.Column(filter.Column, filter.Place);
            groups = [.. groups.SelectMany(rows => rows.GroupBy(row => filter.IndexOf(table.Rows[row][column])))];
        }

        return groups;
    }

    private static void SortByTime(List<SeriesRow> rows)
    {
        for (var index = 1; index < rows.Count; index++)
        {
            if (rows[index].Ticks >= rows[index - 1].Ticks)
                continue;
            rows.Sort(
                (one, other) =>
                    one.Ticks == other.Ticks ? one.Row.CompareTo(other.Row) : one.Ticks.CompareTo(other.Ticks)
            );
            return;
        }
    }

    /// <summary>A time at which a part has no value has no sum, unless the parts take turns.</summary>
    private static List<SeriesRow> Sum(List<List<SeriesRow>> parts, bool isCumulative)
    {
        List<SeriesRow> all = [.. parts.SelectMany(part => part)];
        SortByTime(all);

        var sums = new List<(SeriesRow Sum, int PartCount)>();
        foreach (var reading in all)
        {
            if (sums.Count == 0 || sums[^1].Sum.Ticks != reading.Ticks)
                sums.Add((reading with { Value = 0 }, PartCount: 0));
            var (sum, partCount) = sums[^1];
            if (!reading.IsMissing)
                sums[^1] = (sum with { Value = sum.Value + reading.Value }, partCount + 1);
        }

        var withAnyPart = sums.Count(sum => sum.PartCount > 0);
        var withAllParts = sums.Count(sum => sum.PartCount == parts.Count);
        var takeTurns = !isCumulative && withAnyPart - withAllParts >= MinShareIfTakingTurns * withAnyPart;
        var neededParts = takeTurns ? 1 : parts.Count;
        return sums.ConvertAll(each => each.PartCount >= neededParts ? each.Sum : each.Sum with { Value = double.NaN });
    }

    private static double ReadUnusual(NumberColumn numbers, TableRow row, ProblemList problems)
    {
        // A cell that is no number has been reported, and must not also count as a gap.
        var number = numbers.Read(row, problems);
        return number is double.NaN ? 0 : number ?? double.NaN;
    }

    private List<SeriesRow> ReadPart(List<TimedRow> timedRows, Func<int, double> valueOf, Duration shift)
    {
        var shiftTicks = shift.BclCompatibleTicks;
        var part = new List<SeriesRow>(timedRows.Count);
        foreach (var timed in timedRows)
            (timed.Exists ? part : Skipped).Add(new SeriesRow(timed.Ticks + shiftTicks, valueOf(timed.Row), timed.Row));

        SortByTime(part);
        return part;
    }

    /// <summary>Leaves one reading for each time.</summary>
    private void SetAsideRepeats(List<SeriesRow> part, Table table)
    {
        // Only the formats of a standard say how long each interval is.
        long WidthTicks(SeriesRow reading) =>
            table.Standard is null ? 0 : IntervalTable.WidthOf(table.Rows[reading.Row]).BclCompatibleTicks;

        var keptCount = Math.Min(1, part.Count);
        for (var index = 1; index < part.Count; index++)
        {
            var kept = part[keptCount - 1];
            var reading = part[index];
            var isSameInterval = reading.Ticks == kept.Ticks && WidthTicks(reading) == WidthTicks(kept);
            if (reading.Ticks > kept.Ticks && reading.Ticks >= kept.Ticks + WidthTicks(kept))
            {
                part[keptCount++] = reading;
            }
            else if (isSameInterval && (reading.IsMissing || reading.Value == kept.Value))
            {
                Repeats.Add(reading);
            }
            else if (isSameInterval && kept.IsMissing)
            {
                // The earlier of two downloads may end in rows that had no value yet.
                Repeats.Add(kept);
                part[keptCount - 1] = reading;
            }
            else
            {
                Conflicts.Add((kept, reading));
            }
        }

        part.RemoveRange(keptCount, part.Count - keptCount);
    }

    /// <summary>A column with a value in, say, every fourth row holds hours in a table of quarter-hours.</summary>
    private List<SeriesRow> WithoutFinerRows(List<SeriesRow> rows)
    {
        if (rows.FindAll(row => row.IsMissing).Count * 2 < rows.Count - 1)
            return rows;

        var valued = Enumerable.Range(0, rows.Count).Where(index => !rows[index].IsMissing).ToList();
        var strides = valued.Zip(valued.Skip(1), (index, next) => next - index).ToList();
        var usualStride = TableLayout.MostCommon(strides);
        var isRegular = strides.Count(stride => stride == usualStride) >= MinRegularShareIfCoarser * strides.Count;
        if (valued.Count < MinValuesIfCoarser || usualStride == 1 || !isRegular)
            return rows;

        Between.AddRange(rows.Where(row => row.IsMissing));
        return rows.FindAll(row => !row.IsMissing);
    }
}
