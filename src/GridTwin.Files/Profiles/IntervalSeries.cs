namespace GridTwin.Files;

/// <summary>One value, and the time for which it holds.</summary>
internal sealed record SeriesInterval(TableRow Row, Instant Start, Instant End, double Value)
{
    public Duration Width => End - Start;
}

/// <summary>A series as intervals, in order of time and in the file's own unit.</summary>
internal sealed class IntervalSeries
{
    /// <param name="file">The series as rows.</param>
    /// <param name="singleRowWidth">How long the value holds if the file has only one time.</param>
    public IntervalSeries(SeriesFile file, Duration singleRowWidth)
    {
        var distinct = new List<SeriesRow>();
        var conflicts = new List<(SeriesRow Kept, SeriesRow Other)>();
        foreach (var reading in file.Readings)
        {
            if (distinct.Count == 0 || distinct[^1].Time != reading.Time)
                distinct.Add(reading);
            else if (!distinct[^1].Value.Equals(reading.Value))
                conflicts.Add((distinct[^1], reading));
        }

        Conflicts = conflicts;
        All = file.IsCumulative ? FromMeterReadings(distinct) : FromValues(distinct, file, singleRowWidth);
    }

    public IReadOnlyList<SeriesInterval> All { get; }

    /// <summary>Pairs of rows that give different values for the same time.</summary>
    public IReadOnlyList<(SeriesRow Kept, SeriesRow Other)> Conflicts { get; }

    public IEnumerable<(SeriesInterval Before, SeriesInterval After)> Gaps =>
        All.Zip(All.Skip(1)).Where(pair => pair.First.End < pair.Second.Start);

    private static List<SeriesInterval> FromMeterReadings(List<SeriesRow> rows)
    {
        var readings = rows.FindAll(row => row.Value is not null);
        var intervals = new List<SeriesInterval>();
        foreach (var (from, to) in readings.Zip(readings.Skip(1)))
        {
            // A register that falls has been reset or replaced, so the use in that interval is not known.
            if (to.Value - from.Value is { } used && used >= 0)
                intervals.Add(new SeriesInterval(to.Row, from.Time, to.Time, used));
        }

        return intervals;
    }

    private static List<SeriesInterval> FromValues(List<SeriesRow> rows, SeriesFile file, Duration singleRowWidth)
    {
        var widths = file.Every is { } every
            ? Enumerable.Repeat(every, rows.Count)
            : IntervalWidths.Infer(rows.ConvertAll(row => row.Time), file.TimesMarkEnd, singleRowWidth);

        var intervals = new List<SeriesInterval>();
        foreach (var (row, width) in rows.Zip(widths))
        {
            if (row.Value is not { } value)
                continue;
            var start = file.TimesMarkEnd ? row.Time - width : row.Time;
            intervals.Add(new SeriesInterval(row.Row, start, start + width, value));
        }

        return intervals;
    }
}
