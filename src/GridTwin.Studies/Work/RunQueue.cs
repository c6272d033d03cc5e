namespace GridTwin.Studies;

/// <summary>A run that has been posted to the queue. If it is played twice, only the first result counts.</summary>
internal sealed class QueuedRun(long id, RunRequest request, Func<Twin> twin)
{
    public long Id => id;

    public RunRequest Request => request;

    public Func<Twin> Twin => twin;

    /// <summary>How many workers were lost while they had it.</summary>
    public int Losses { get; set; }

    public TaskCompletionSource<Dictionary<string, double>> Result { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The runs that wait for whoever is free: this machine's threads, or workers elsewhere.</summary>
internal sealed class RunQueue : IDisposable
{
    private readonly SortedDictionary<long, QueuedRun> _waiting = [];
    private readonly SemaphoreSlim _posted = new(0);
    private long _lastId;

    /// <summary>Raised on the poster's thread.</summary>
    public event Action? Posted;

    public Task<Dictionary<string, double>> PostAsync(
        RunRequest request,
        Func<Twin> twin,
        CancellationToken cancellation
    )
    {
        var run = new QueuedRun(Interlocked.Increment(ref _lastId), request, twin);
        Return(run);
        return run.Result.Task.WaitAsync(cancellation);
    }

    /// <summary>Puts a run into the queue. Runs wait in the order of their ids, so it regains its old place.</summary>
    public void Return(QueuedRun run)
    {
        lock (_waiting)
            _waiting[run.Id] = run;
        _posted.Release();
        Posted?.Invoke();
    }

    /// <summary>The oldest run that the taker is allowed to play, or null if there is none.</summary>
    public QueuedRun? TryTake(bool mayUseOutside)
    {
        lock (_waiting)
        {
            var oldest = _waiting.Values.FirstOrDefault(run => mayUseOutside || !run.Request.UsesOutside);
            if (oldest is not null)
                _waiting.Remove(oldest.Id);
            return oldest;
        }
    }

    public async Task<QueuedRun> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await _posted.WaitAsync(cancellation).ConfigureAwait(false);
            if (TryTake(mayUseOutside: true) is { } run)
                return run;
        }
    }

    public void Dispose() => _posted.Dispose();
}
