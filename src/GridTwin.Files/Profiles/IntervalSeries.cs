namespace GridTwin.Files;

/// <summary>One value, and the time for which it holds.</summary>
internal sealed record SeriesInterval(TableRow Row, Instant Start, Instant End, double Value)
{
    public Duration Width => End - Start;
}

/// <summary>A series as intervals, in order of time and in the file's own unit.</summary>
internal sealed class IntervalSeries
{
    // Clocks in meters wander a little, and so many like intervals in a row are a rhythm.
    private const double Jitter = 0.1;
    private const int RhythmFrom = 4;

    public IntervalSeries(SeriesFile file, Duration loneWidth)
    {
        var (distinct, clashes) = (new List<SeriesRow>(), new List<(SeriesRow, SeriesRow)>());
        foreach (var reading in file.Readings)
        {
            if (distinct.Count == 0 || distinct[^1].Time != reading.Time)
                distinct.Add(reading);
            else if (!distinct[^1].Value.Equals(reading.Value))
                clashes.Add((distinct[^1], reading));
        }

        Clashes = clashes;
        if (file.IsCumulative)
        {
            // A register that falls has been reset or replaced, and what was used in that interval is not known.
            var read = distinct.FindAll(reading => reading.Value is not null);
            All =
            [
                .. read.Zip(read.Skip(1), (from, to) =>
                        new SeriesInterval(to.Row, from.Time, to.Time, to.Value - from.Value ?? 0)
                    )
                    .Where(piece => piece.Value >= 0),
            ];
            return;
        }

        var widths = file.Every is { } every
            ? [.. distinct.Select(_ => every)]
            : Widths([.. distinct.Select(reading => reading.Time)], file.StampsEnd, loneWidth);
        All =
        [
            .. distinct
                .Zip(widths)
                .Where(pair => pair.First.Value is not null)
                .Select(pair =>
                    file.StampsEnd
                        ? new SeriesInterval(
                            pair.First.Row,
                            pair.First.Time - pair.Second,
                            pair.First.Time,
                            pair.First.Value ?? 0
                        )
                        : new(pair.First.Row, pair.First.Time, pair.First.Time + pair.Second, pair.First.Value ?? 0)
                ),
        ];
    }

    public IReadOnlyList<SeriesInterval> All { get; }

    /// <summary>Rows that give a time another value than an earlier row did.</summary>
    public IReadOnlyList<(SeriesRow Kept, SeriesRow Other)> Clashes { get; }

    public IEnumerable<(SeriesInterval Before, SeriesInterval After)> Gaps =>
        All.Zip(All.Skip(1)).Where(pair => pair.First.End < pair.Second.Start);

    /// <summary>
    /// How long each value holds: until the next stamp. In a file with a steady rhythm, a longer interval that is not part of a
    /// rhythm of its own is a gap, and the value before it holds only for the usual time.
    /// </summary>
    private static Duration[] Widths(Instant[] times, bool stampsEnd, Duration loneWidth)
    {
        if (times.Length < 2)
            return [loneWidth];
        Duration[] intervals = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        var (usual, paired) = (new Duration?[intervals.Length], 0);
        var commonest = intervals.CountBy(interval => interval).MaxBy(group => group.Value).Key;
        for (int first = 0, next = 1; first < intervals.Length; first = next++)
        {
            while (next < intervals.Length && Math.Abs((intervals[next] / intervals[first]) - 1) <= Jitter)
                next++;
            if (next - first > 1)
                paired += next - first;
            if (next - first >= RhythmFrom || (next - first > 1 && intervals[first] == commonest))
                Array.Fill(usual, intervals[first], first, next - first);
        }

        if (intervals.Length >= 6 && paired >= 0.75 * intervals.Length)
        {
            var (before, after) = (Carried(usual), Enumerable.Reverse(Carried(Enumerable.Reverse(usual))).ToList());
            for (var index = 0; index < intervals.Length; index++)
            {
                var longest = Duration.Max(before[index] ?? Duration.Zero, after[index] ?? Duration.Zero);
                if (usual[index] is null && longest > Duration.Zero && intervals[index] >= longest * 1.5)
                    intervals[index] = (stampsEnd ? after[index] : before[index]) ?? longest;
            }
        }

        return stampsEnd ? [intervals[0], .. intervals] : [.. intervals, intervals[^1]];
    }

    private static List<Duration?> Carried(IEnumerable<Duration?> values)
    {
        Duration? last = null;
        return [.. values.Select(value => last = value ?? last)];
    }
}
