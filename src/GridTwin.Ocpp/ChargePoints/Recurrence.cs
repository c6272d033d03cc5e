namespace GridTwin.Ocpp;

/// <summary>Says when something is due that a charge point does at an interval which the backend may change.</summary>
internal sealed class Recurrence(ChargerClock clock)
{
    private Duration _interval;

    public Instant Next { get; private set; } = Instant.MaxValue;

    /// <summary>It is due once at or after each multiple of the interval. An interval of 0 means never.</summary>
    public bool IsDue(Duration interval, Instant origin)
    {
        var isDue = interval > Duration.Zero && clock.Now >= Next;
        if (isDue || interval != _interval)
            Next = interval > Duration.Zero ? clock.NextMultiple(interval, origin) : Instant.MaxValue;
        _interval = interval;
        return isDue;
    }
}
