namespace GridTwin.Planning;

/// <summary>The set-points of one asset or car over time. Each holds until the next.</summary>
internal sealed class SetPointSeries
{
    private readonly List<Instant> _times = [];
    private readonly List<SetPoint?> _setPoints = [];

    /// <summary>In order of time. A null set-point lets the asset run free or stay idle.</summary>
    public IEnumerable<(Instant Time, SetPoint? SetPoint)> Entries => _times.Zip(_setPoints);

    /// <summary>Call it in order of time. A set-point that only repeats the one before it is left out.</summary>
    public void Add(Instant time, SetPoint? setPoint)
    {
        if (_times.Count > 0 && _setPoints[^1] == setPoint)
            return;

        _times.Add(time);
        _setPoints.Add(setPoint);
    }

    public SetPoint? At(Instant time)
    {
        var index = IndexOf(time);
        return index >= 0 ? _setPoints[index] : null;
    }

    public Instant NextChangeAfter(Instant time)
    {
        var next = IndexOf(time) + 1;
        return next < _times.Count ? _times[next] : Instant.MaxValue;
    }

    /// <summary>The net energy that the set-points ask for between two instants.</summary>
    public double KwhBetween(Instant from, Instant to)
    {
        var kwh = 0.0;
        while (from < to)
        {
            var until = Instant.Min(to, NextChangeAfter(from));
            kwh += (At(from)?.PowerKw ?? 0) * from.HoursUntil(until);
            from = until;
        }

        return kwh;
    }

    private int IndexOf(Instant time)
    {
        var index = _times.BinarySearch(time);
        return index >= 0 ? index : ~index - 1;
    }
}
