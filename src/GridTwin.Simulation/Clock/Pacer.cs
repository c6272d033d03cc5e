using System.Diagnostics;

namespace GridTwin.Simulation;

/// <summary>
/// Holds a run back to a multiple of the wall clock, and shows it as it goes. It only ever makes the clock wait, so it
/// cannot change a result. A run that starts over catches up at full speed.
/// </summary>
internal sealed class Pacer(TimeGrid run, double speed, Action<RunRecord>? show)
{
    private const double MinWaitSeconds = 0.001;
    private const double MaxWaitSeconds = 3600;
    private static readonly TimeSpan ShowInterval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();
    private TaskCompletionSource _settingsChanged = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // The run may go up to this simulated time without waiting.
    private Instant _releasedUntil = run.Start;

    // A wall-clock timestamp and the simulated time that goes with it. The pace is measured from there.
    private (long Timestamp, Instant Simulated)? _anchor;
    private long _lastShownTimestamp;

    public double Speed { get; private set; } = speed;

    public bool IsPaused { get; private set; }

    /// <summary>Is shown the plant after each instant, with the next instant and the speed.</summary>
    public Action<PlantMeasurement, Instant, double>? ShowMeters { get; init; }

    /// <summary>Lets the present step finish, and returns the boundary at which the clock will stop.</summary>
    public Instant Pause() =>
        ChangeSettings(() =>
        {
            if (!IsPaused)
                PauseAtNextBoundary();
        });

    public void Step() => ChangeSettings(PauseAtNextBoundary);

    public void Resume() => ChangeSettings(() => IsPaused = false);

    public void SetSpeed(double newSpeed) => ChangeSettings(() => Speed = newSpeed);

    public async Task WaitUntilAsync(Instant time, CancellationToken cancellation)
    {
        while (true)
        {
            Task settingsChanged;
            TimeSpan wait;
            lock (_lock)
            {
                cancellation.ThrowIfCancellationRequested();
                if (time <= _releasedUntil)
                    return;

                settingsChanged = _settingsChanged.Task;
                wait = IsPaused ? Timeout.InfiniteTimeSpan : ReleaseOrGetWait(time);
            }

            if (wait == Timeout.InfiniteTimeSpan || wait.TotalSeconds >= MinWaitSeconds)
            {
                var waiting = settingsChanged.WaitAsync(wait, cancellation);
                await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>
    /// Called at each step's end. The record is made only a few times a second, and when the clock is about to pause.
    /// </summary>
    public void StepEnded(Instant boundary, Func<RunRecord?> recordSoFar)
    {
        if (show is null)
            return;

        lock (_lock)
        {
            var isCatchingUp = boundary < _releasedUntil;
            var isTooSoon = !IsPaused && Stopwatch.GetElapsedTime(_lastShownTimestamp) < ShowInterval;
            if (isCatchingUp || isTooSoon)
                return;
            _lastShownTimestamp = Stopwatch.GetTimestamp();
        }

        if (recordSoFar() is { } record)
            show(record);
    }

    /// <summary>Returns how long it is until a simulated time is due, and releases it if it is due already.</summary>
    private TimeSpan ReleaseOrGetWait(Instant time)
    {
        _anchor ??= (Stopwatch.GetTimestamp(), _releasedUntil);
        var dueSeconds = (time - _anchor.Value.Simulated).TotalSeconds / Speed;
        var earlySeconds = dueSeconds - Stopwatch.GetElapsedTime(_anchor.Value.Timestamp).TotalSeconds;
        Telemetry.LagSeconds.Record(Math.Max(0, -earlySeconds));
        if (earlySeconds < MinWaitSeconds)
            _releasedUntil = time;
        return TimeSpan.FromSeconds(Math.Clamp(earlySeconds, 0, MaxWaitSeconds));
    }

    private void PauseAtNextBoundary()
    {
        IsPaused = true;
        _releasedUntil = Instant.Min(run.End, run.NextBoundaryAfter(_releasedUntil));
    }

    /// <summary>Applies a change, wakes a waiting clock, and returns the time up to which the run may go.</summary>
    private Instant ChangeSettings(Action change)
    {
        lock (_lock)
        {
            change();
            _anchor = null;
            _settingsChanged.SetResult();
            _settingsChanged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _releasedUntil;
        }
    }
}
