namespace GridTwin.Ocpp;

/// <summary>
/// The clock of a run's charge points. It moves with the simulation's instants, and shows either the twin's dates or
/// the same times shifted to begin at the present.
/// </summary>
internal sealed class ChargerClock(TimeGrid run, BackendSettings settings)
{
    // A charge point hears from the simulation about this often on the wall clock, and at most every simulated second.
    private const double WallSecondsPerTick = 0.01;

    private static readonly Duration Second = Duration.FromSeconds(1);

    public Instant SiteNow { get; set; } = run.Start;

    public double Speed { get; set; } = settings.Speed;

    /// <summary>False while the charge points boot before the run.</summary>
    public bool IsRunning { get; private set; }

    public Duration Offset { get; private set; }

    public Instant Now => SiteNow + Offset;

    public Instant Start => run.Start + Offset;

    public Instant End => run.End + Offset;

    /// <summary>The start of the present day in UTC.</summary>
    public Instant Midnight => Now.InUtc().Date.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant();

    /// <summary>Up to speed 1 the clock keeps pace with the wall. Above it, it waits for the backend.</summary>
    public bool FollowsWall => Speed <= 1;

    public Instant NextSecond => WholeSecond(Now) + Second;

    /// <summary>When a message counts as received. On the wall clock it came before the next tick.</summary>
    public Instant Receipt => FollowsWall || Now != WholeSecond(Now) ? NextSecond : Now;

    public Instant NextTick => WholeSecond(Now) + (Second * Math.Max(1, Math.Floor(Speed * WallSecondsPerTick)));

    public static Instant Wall => SystemClock.Instance.GetCurrentInstant();

    /// <summary>How long to wait before the run, so that its seconds begin with the wall clock's.</summary>
    public TimeSpan UntilStart =>
        settings.ShowsPresentDates ? (WholeSecond(Wall) + Second - Wall).ToTimeSpan() : TimeSpan.Zero;

    /// <summary>The first multiple of an interval, counted from an origin, that lies in the future.</summary>
    public Instant NextMultiple(Duration interval, Instant origin) =>
        origin + (interval * (((Now - origin).BclCompatibleTicks / interval.BclCompatibleTicks) + 1));

    /// <summary>Until the run starts, a clock that shows present dates keeps up with the wall clock.</summary>
    public void KeepUp() => Anchor(WholeSecond(Wall));

    public void Run()
    {
        Anchor(Text.ToSecond(Wall));
        IsRunning = true;
    }

    private static Instant WholeSecond(Instant time) => Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds());

    private void Anchor(Instant start)
    {
        if (settings.ShowsPresentDates && !IsRunning)
            Offset = start - run.Start;
    }
}
