using System.Diagnostics;

namespace GridTwin.Simulation;

/// <summary>
/// Holds a run back to a multiple of the wall clock, and shows it as it goes. To wait and to show cannot change a
/// result. It also hands the clock the faults that are added during the run.
/// </summary>
internal sealed class Pacer(TimeGrid run, double speed, Action<RunView>? show)
{
    private const double MinWaitSeconds = 0.001;
    private const double MaxWaitSeconds = 0.25;
    private static readonly TimeSpan MinShowInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private TaskCompletionSource _settingsChanged = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // All before this step boundary may happen without waiting. A paused run stands just before what happens there.
    private Instant _releasedUntil = run.Start;

    // A wall-clock timestamp and the simulated time that goes with it. The pace is measured from there.
    private (long Timestamp, Instant Simulated)? _anchor;
    private long _lastShownTimestamp;
    private bool _isHeld;
    private bool _isAtRest;
    private bool _hasRevision;

    public double Speed { get; private set; } = speed;

    public bool IsPaused { get; private set; }

    /// <summary>Is shown the plant after each instant, with the next instant and the speed.</summary>
    public Action<PlantMeasurement, Instant, double>? ShowMeters { get; init; }

    /// <summary>The simulated time that the run has reached. It also moves between the instants.</summary>
    public Instant Now { get; private set; } = run.Start;

    /// <summary>The world with all the faults that were added. Null if there are none.</summary>
    public World? RevisedWorld { get; private set; }

    /// <summary>Lets the present step finish, and stops there.</summary>
    public void Pause() =>
        ChangeSettings(() =>
        {
            if (!IsPaused)
                PauseAtNextBoundary();
        });

    public void Step() => ChangeSettings(PauseAtNextBoundary);

    public void Resume() => ChangeSettings(() => IsPaused = false);

    public void SetSpeed(double newSpeed) => ChangeSettings(() => Speed = newSpeed);

    /// <summary>Has a paused run shown again. One that moves is shown several times a second anyway.</summary>
    public void ShowAgain()
    {
        lock (_lock)
            WakeClock();
    }

    /// <summary>
    /// Holds the clock while the function makes a world whose new faults begin at the time that it is given, and
    /// returns that time. It is where a paused run stands, or else the next whole second. Make one call at a time.
    /// </summary>
    public Instant Revise(Func<Instant, World> withFaultsFrom)
    {
        Instant start;
        lock (_lock)
        {
            _isHeld = true;
            start = IsPaused ? _releasedUntil : Instant.FromUnixTimeSeconds(Now.ToUnixTimeSeconds() + 1);
        }

        try
        {
            var world = withFaultsFrom(start);
            lock (_lock)
            {
                RevisedWorld = world;
                _hasRevision = true;
            }

            return start;
        }
        finally
        {
            ChangeSettings(() => _isHeld = false);
        }
    }

    /// <summary>Null unless faults were added since the last call.</summary>
    public World? TakeRevision()
    {
        lock (_lock)
        {
            var world = _hasRevision ? RevisedWorld : null;
            _hasRevision = false;
            return world;
        }
    }

    /// <summary>
    /// Moves <see cref="Now"/> towards a time. Returns null if what happens then may happen, and otherwise a task after
    /// which the clock should ask again.
    /// </summary>
    public Task? WaitBefore(Instant time, CancellationToken cancellation)
    {
        lock (_lock)
        {
            _isAtRest = false;
            if (_hasRevision)
                return Task.CompletedTask;
            if (_isHeld)
                return WaitAsync(_settingsChanged.Task, Timeout.InfiniteTimeSpan, cancellation);

            if (time < _releasedUntil || _releasedUntil == run.End)
            {
                Now = time;
                return null;
            }

            Now = Instant.Max(Now, _releasedUntil);
            _isAtRest = IsPaused;
            var wait = IsPaused ? Timeout.InfiniteTimeSpan : MoveWithWallClock(time);
            return wait == TimeSpan.Zero ? null : WaitAsync(_settingsChanged.Task, wait, cancellation);
        }
    }

    /// <summary>The view is made only a few times a second, and when the run pauses or ends.</summary>
    public void Offer(Func<RunView> view)
    {
        var isDue = _isAtRest || Now == run.End || Stopwatch.GetElapsedTime(_lastShownTimestamp) >= MinShowInterval;
        if (show is null || !isDue)
            return;

        show(view());
        _lastShownTimestamp = Stopwatch.GetTimestamp();
    }

    private static async Task WaitAsync(Task settingsChanged, TimeSpan wait, CancellationToken cancellation)
    {
        await settingsChanged.WaitAsync(wait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Returns how long to wait before the next move, or zero if the time has been reached.</summary>
    private TimeSpan MoveWithWallClock(Instant time)
    {
        _anchor ??= (Stopwatch.GetTimestamp(), Now);
        var dueSeconds = (time - _anchor.Value.Simulated).TotalSeconds / Speed;
        var earlySeconds = dueSeconds - Stopwatch.GetElapsedTime(_anchor.Value.Timestamp).TotalSeconds;
        Telemetry.LagSeconds.Record(Math.Max(0, -earlySeconds));
        if (earlySeconds < MinWaitSeconds)
        {
            Now = time;
            return TimeSpan.Zero;
        }

        Now = Instant.Max(Now, time - Duration.FromSeconds(earlySeconds * Speed));
        return TimeSpan.FromSeconds(Math.Min(earlySeconds, MaxWaitSeconds));
    }

    private void PauseAtNextBoundary()
    {
        IsPaused = true;
        _releasedUntil = Instant.Min(run.End, run.NextBoundaryAfter(Instant.Max(Now, _releasedUntil)));
    }

    private void ChangeSettings(Action change)
    {
        lock (_lock)
        {
            change();
            _anchor = null;
            WakeClock();
        }
    }

    private void WakeClock()
    {
        _settingsChanged.SetResult();
        _settingsChanged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
