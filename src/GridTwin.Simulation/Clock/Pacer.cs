using System.Diagnostics;

namespace GridTwin.Simulation;

/// <summary>
/// Holds a run back to a multiple of the wall clock, and shows it as it goes. It only ever makes the clock wait, so it
/// cannot change a result. Given a run that starts over, it lets that catch up at full speed.
/// </summary>
internal sealed class Pacer(TimeGrid run, double speed, Action<RunRecord>? show)
{
    private static readonly TimeSpan ShowEvery = TimeSpan.FromMilliseconds(250);
    private readonly Lock _lock = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Instant _freeUntil = run.Start;
    private (long Wall, Instant Simulated)? _anchor;
    private long _shownAt;

    public double Speed { get; private set; } = speed;

    public bool IsPaused { get; private set; }

    /// <summary>Lets the present step finish, and returns the boundary at which the clock will stand.</summary>
    public Instant Pause() =>
        Change(() =>
        {
            if (!IsPaused)
                (IsPaused, _freeUntil) = (true, Instant.Min(run.End, run.NextBoundaryAfter(_freeUntil)));
        });

    public void Step() =>
        Change(() => (IsPaused, _freeUntil) = (true, Instant.Min(run.End, run.NextBoundaryAfter(_freeUntil))));

    public void Resume() => Change(() => IsPaused = false);

    public void SetSpeed(double newSpeed) => Change(() => Speed = newSpeed);

    public async Task WaitUntilAsync(Instant time, CancellationToken cancellation)
    {
        while (true)
        {
            Task changed;
            var wait = Timeout.InfiniteTimeSpan;
            lock (_lock)
            {
                cancellation.ThrowIfCancellationRequested();
                if (time <= _freeUntil)
                    return;
                changed = _changed.Task;
                if (!IsPaused)
                {
                    var (wall, simulated) = _anchor ??= (Stopwatch.GetTimestamp(), _freeUntil);
                    var earlySeconds =
                        ((time - simulated).TotalSeconds / Speed) - Stopwatch.GetElapsedTime(wall).TotalSeconds;
                    Telemetry.LagSeconds.Record(Math.Max(0, -earlySeconds));
                    if (earlySeconds < 0.001)
                        _freeUntil = time;
                    wait = TimeSpan.FromSeconds(Math.Clamp(earlySeconds, 0, 3600));
                }
            }

            if (wait == Timeout.InfiniteTimeSpan || wait.TotalSeconds >= 0.001)
                await changed.WaitAsync(wait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Called at each step's end. The record is made only a few times a second, and where the clock is about to stand.</summary>
    public void StepEnded(Instant boundary, Func<RunRecord?> recordSoFar)
    {
        lock (_lock)
        {
            if (show is null || boundary < _freeUntil || (!IsPaused && Stopwatch.GetElapsedTime(_shownAt) < ShowEvery))
                return;
            _shownAt = Stopwatch.GetTimestamp();
        }

        if (recordSoFar() is { } record)
            show(record);
    }

    private Instant Change(Action change)
    {
        lock (_lock)
        {
            change();
            _anchor = null;
            _changed.SetResult();
            _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
            return _freeUntil;
        }
    }
}
