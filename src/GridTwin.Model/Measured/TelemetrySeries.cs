namespace GridTwin.Model;

/// <summary>The readings of one quantity, oldest first. Within a gap in the readings, values are NaN.</summary>
internal sealed class TelemetrySeries
{
    // A meter may miss a reading or two without that being a gap.
    private const int GapFromIntervals = 4;
    private readonly Instant[] _times;

    public TelemetrySeries(SortedDictionary<Instant, double> readings)
    {
        _times = [.. readings.Keys];
        Values = [.. readings.Values];
        var intervals = _times.Zip(_times.Skip(1), (earlier, later) => later - earlier);
        MedianInterval = intervals.Order().ElementAtOrDefault((_times.Length - 1) / 2);
    }

    public IReadOnlyList<Instant> Times => _times;

    public IReadOnlyList<double> Values { get; }

    /// <summary>The median time between readings.</summary>
    public Duration MedianInterval { get; }

    /// <summary>
    /// A profile in which each value holds until the next. A command also holds through gaps, since it is logged only
    /// when it changes.
    /// </summary>
    public Profile ToProfile(bool isCommand = false)
    {
        List<(Instant Time, double Value)> points = [(_times[0] - Duration.Epsilon, double.NaN)];
        foreach (var (index, time) in _times.Index())
        {
            points.Add((time, Values[index]));
            if (!isCommand && IsGapAfter(index))
                points.Add((time + Duration.Max(MedianInterval, Duration.Epsilon), double.NaN));
        }

        return new Profile(points.Select(point => point.Time), points.Select(point => point.Value));
    }

    /// <summary>A level, interpolated linearly between the two nearest readings.</summary>
    public double LevelAt(Instant time)
    {
        var found = _times.AsSpan().BinarySearch(time);
        if (found >= 0)
            return Values[found];

        var after = ~found;
        var before = after - 1;
        if (before < 0 || IsGapAfter(before))
            return double.NaN;

        var position = (time - _times[before]) / (_times[after] - _times[before]);
        return double.Lerp(Values[before], Values[after], position);
    }

    private bool IsGapAfter(int index) =>
        index + 1 == _times.Length || _times[index + 1] - _times[index] >= MedianInterval * GapFromIntervals;
}
