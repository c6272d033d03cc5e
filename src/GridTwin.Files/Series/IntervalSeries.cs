using System.Runtime.InteropServices;

namespace GridTwin.Files;

/// <summary>One value, the time for which it holds, and the index of its row in the table.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(int))]
internal readonly record struct SeriesInterval(long StartTicks, long EndTicks, double Value, int Row)
{
    public Instant Start => Instant.FromUnixTimeTicks(StartTicks);

    public Instant End => Instant.FromUnixTimeTicks(EndTicks);

    public Duration Width => Duration.FromTicks(EndTicks - StartTicks);
}

/// <summary>A series as intervals, in order of time and in the file's own unit.</summary>
/// <param name="file">The series as rows.</param>
/// <param name="singleRowWidth">How long the value holds if the file has only one time.</param>
internal sealed class IntervalSeries(SeriesFile file, Duration singleRowWidth)
{
    public List<SeriesInterval> All { get; } =
        file.IsCumulative ? FromMeterReadings(file.Readings.Rows) : FromValues(file, singleRowWidth);

    public List<(SeriesInterval Before, SeriesInterval After)> FindGaps()
    {
        var gaps = new List<(SeriesInterval Before, SeriesInterval After)>();
        for (var index = 1; index < All.Count; index++)
        {
            if (All[index - 1].EndTicks < All[index].StartTicks)
                gaps.Add((All[index - 1], All[index]));
        }

        return gaps;
    }

    private static List<SeriesInterval> FromMeterReadings(List<SeriesRow> rows)
    {
        var readings = WithoutDropouts(rows);
        var intervals = new List<SeriesInterval>(rows.Count);
        foreach (var (from, to) in readings.Zip(readings.Skip(1)))
        {
            // A register that falls has been reset or replaced, so the use in that interval is not known.
            if (to.Value >= from.Value)
                intervals.Add(new SeriesInterval(from.Ticks, to.Ticks, to.Value - from.Value, to.Row));
        }

        return intervals;
    }

    /// <summary>
    /// The readings that have a value, less the zeros that a logger writes while the meter does not answer.
    /// </summary>
    private static List<SeriesRow> WithoutDropouts(List<SeriesRow> rows)
    {
        var readings = new List<SeriesRow>(rows.Count);
        var lastAboveZero = -1;
        foreach (var row in rows.Where(row => !row.IsMissing))
        {
            if (row.Value > 0 && lastAboveZero >= 0)
            {
                var before = readings[lastAboveZero].Value;
                var carriesOn = row.Value >= before && row.Value - before < before;
                if (carriesOn)
                    readings.RemoveRange(lastAboveZero + 1, readings.Count - lastAboveZero - 1);
            }

            readings.Add(row);
            lastAboveZero = row.Value > 0 ? readings.Count - 1 : lastAboveZero;
        }

        return readings;
    }

    private static List<SeriesInterval> FromValues(SeriesFile file, Duration singleRowWidth)
    {
        var rows = file.Readings.Rows;
        var intervals = new List<SeriesInterval>(rows.Count);
        var widths = WidthsInTicks(file, singleRowWidth);
        for (var index = 0; index < rows.Count; index++)
        {
            var row = rows[index];
            var widthTicks = widths[index];
            if (row.IsMissing)
                continue;
            var start = file.TimesMarkEnd ? row.Ticks - widthTicks : row.Ticks;
            intervals.Add(new SeriesInterval(start, start + widthTicks, row.Value, row.Row));
        }

        return intervals;
    }

    private static long[] WidthsInTicks(SeriesFile file, Duration singleRowWidth)
    {
        var rows = file.Readings.Rows;
        if (file.Table.Standard is not null)
            return [.. rows.Select(row => IntervalTable.WidthOf(file.Table.Rows[row.Row]).BclCompatibleTicks)];
        if (file.Every is not null || rows.Count < 2)
            return [.. Enumerable.Repeat((file.Every ?? singleRowWidth).BclCompatibleTicks, rows.Count)];
        return IntervalWidths.Infer(rows, file.TimesMarkEnd);
    }
}
