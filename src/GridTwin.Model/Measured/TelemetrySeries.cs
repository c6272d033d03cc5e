namespace GridTwin.Model;

/// <summary>The readings of one quantity, oldest first. Where they stop for a while, nothing is known, and the answers are NaN.</summary>
internal sealed class TelemetrySeries
{
    // A meter may miss a reading or two without that being a gap.
    private const int GapFromIntervals = 4;
    private readonly Instant[] _times;

    public TelemetrySeries(SortedDictionary<Instant, double> readings)
    {
        (_times, Values) = ([.. readings.Keys], [.. readings.Values]);
        Usual = _times
            .Zip(_times.Skip(1), (earlier, later) => later - earlier)
            .Order()
            .ElementAtOrDefault((_times.Length - 1) / 2);
    }

    public IReadOnlyList<Instant> Times => _times;

    public IReadOnlyList<double> Values { get; }

    /// <summary>The median time between readings.</summary>
    public Duration Usual { get; }

    /// <summary>Each value holds until the next. A command also holds through gaps, since it is logged only when it changes.</summary>
    public Profile Held(bool isCommand = false)
    {
        List<(Instant Time, double Value)> points = [(_times[0] - Duration.Epsilon, double.NaN)];
        foreach (var (index, time) in _times.Index())
        {
            points.Add((time, Values[index]));
            if (!isCommand && IsGapAfter(index))
                points.Add((time + Duration.Max(Usual, Duration.Epsilon), double.NaN));
        }

        return new(points.Select(point => point.Time), points.Select(point => point.Value));
    }

    /// <summary>A level, along a straight line between two readings.</summary>
    public double LevelAt(Instant time) =>
        _times.AsSpan().BinarySearch(time) switch
        {
            >= 0 and var exact => Values[exact],
            var after when ~after - 1 is >= 0 and var before && !IsGapAfter(before) => double.Lerp(
                Values[before],
                Values[before + 1],
                (time - _times[before]) / (_times[before + 1] - _times[before])
            ),
            _ => double.NaN,
        };

    private bool IsGapAfter(int index) =>
        index + 1 == _times.Length || _times[index + 1] - _times[index] >= Usual * GapFromIntervals;
}
