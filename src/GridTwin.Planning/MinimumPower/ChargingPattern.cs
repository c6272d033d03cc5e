namespace GridTwin.Planning;

/// <summary>What a <see cref="ChargingPattern"/> asks of a car for some time.</summary>
internal enum CarMode
{
    /// <summary>Any power, even one below the minimum.</summary>
    Free,
    Off,

    /// <summary>At least the minimum, as an earlier solution has shown to be possible.</summary>
    On,

    /// <summary>At least the minimum, unless the site's limits forbid it.</summary>
    Turn,
}

/// <summary>A car's mode between two instants. The direction is the one in which it runs.</summary>
internal readonly record struct ModeInterval(Instant From, Instant To, CarMode Mode, BusDirection Direction);

/// <summary>When each car is off, and when it runs at or above its minimum power.</summary>
internal sealed class ChargingPattern
{
    private readonly Dictionary<string, List<ModeInterval>> _intervalsByCar = [];

    /// <summary>Every instant at which some car's mode may change.</summary>
    public IEnumerable<Instant> Cuts =>
        _intervalsByCar
            .Values.SelectMany(intervals => intervals)
            .SelectMany(interval => new[] { interval.From, interval.To });

    /// <summary>A car's intervals must not overlap.</summary>
    public void Add(string carId, ModeInterval interval)
    {
        if (interval.To > interval.From && !_intervalsByCar.TryAdd(carId, [interval]))
            _intervalsByCar[carId].Add(interval);
    }

    public ModeInterval At(string carId, Instant time) =>
        _intervalsByCar.GetValueOrDefault(carId)?.Find(interval => interval.From <= time && time < interval.To)
        ?? default;
}
