using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// A run that pauses at the start of each step until it is told how to decide. Whoever awaits a pause goes on in the
/// clock's own thread, so a caller that answers at once costs no switch of threads. Code that may wait for the same
/// simulator must leave that thread first.
/// </summary>
internal sealed class SteppedRun : IController, IStepListener, IAsyncDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly TimeGrid _time;
    private readonly Action<Observation>? _observe;
    private readonly Task _playing;
    private TaskCompletionSource _paused = new();
    private TaskCompletionSource<Func<Observation, Decision>>? _resumed;
    private Func<Observation, Decision>? _decide;
    private Observation? _observation;

    /// <param name="simulator">It may hold other paused runs.</param>
    /// <param name="world">The world to play.</param>
    /// <param name="observe">Is shown every observation, also those within a step.</param>
    public SteppedRun(Simulator simulator, World world, Action<Observation>? observe = null)
    {
        _time = world.Expected.Time;
        _observe = observe;
        Started = _paused.Task;
        _playing = PlayAsync(simulator, world);
    }

    /// <summary>It completes when the run has paused at its first step.</summary>
    public Task Started { get; }

    /// <summary>The site at the present pause, or at the end of the run.</summary>
    public Observation Observation => _observation ?? throw new InvalidOperationException("The run has not started.");

    /// <summary>Null before the first step has ended.</summary>
    public StepAccount? LastStep { get; private set; }

    /// <summary>Null before the last step has ended.</summary>
    public RunRecord? Record { get; private set; }

    /// <summary>Whether it waits for a step. It does not while one is played, nor after its end or a failure.</summary>
    public bool IsPaused => _resumed is not null;

    /// <summary>Plays one step. The function decides at its start, and whenever a decision is due in it.</summary>
    public Task AdvanceAsync(Func<Observation, Decision> decide)
    {
        var resumed = _resumed ?? throw new InvalidOperationException("The run does not wait for a step.");
        var paused = new TaskCompletionSource();
        _resumed = null;
        _paused = paused;
        resumed.SetResult(decide);
        return paused.Task;
    }

    /// <summary>Abandons the run.</summary>
    public async ValueTask DisposeAsync()
    {
        await _cancellation.CancelAsync().ConfigureAwait(false);
        await _playing.ConfigureAwait(false);
        _cancellation.Dispose();
    }

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        _observe?.Invoke(observation);
        var isNewStep = _time.IsBoundary(observation.Now) && observation.Now != _observation?.Now;
        return isNewStep || _decide is null ? PauseAsync(observation) : ValueTask.FromResult(_decide(observation));
    }

    public void StepEnded(StepAccount account) => LastStep = account;

    public void RunEnding(Observation observation) => _observation = observation;

    private async ValueTask<Decision> PauseAsync(Observation observation)
    {
        var resumed = new TaskCompletionSource<Func<Observation, Decision>>();
        _observation = observation;
        _resumed = resumed;
        _paused.TrySetResult();
        _decide = await resumed.Task.ConfigureAwait(false);
        return _decide(observation);
    }

    private async Task PlayAsync(Simulator simulator, World world)
    {
        try
        {
            Record = await simulator.PlayAsync(world, (_, _, _) => this, _cancellation.Token).ConfigureAwait(false);
            _paused.TrySetResult();
        }
        catch (Exception exception)
        {
            _resumed = null;
            _paused.TrySetException(exception);
        }
    }
}
