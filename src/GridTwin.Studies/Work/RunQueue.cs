namespace GridTwin.Studies;

/// <summary>An order on the board. Only the first result counts.</summary>
internal sealed class QueuedRun(long id, RunRequest order, Func<Twin> twin)
{
    public long Id => id;

    public RunRequest Order => order;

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

    public Task<Dictionary<string, double>> PostAsync(RunRequest order, Func<Twin> twin, CancellationToken cancellation)
    {
        var job = new QueuedRun(Interlocked.Increment(ref _lastId), order, twin);
        Return(job);
        return job.Result.Task.WaitAsync(cancellation);
    }

    /// <summary>It takes its old place in the line.</summary>
    public void Return(QueuedRun job)
    {
        lock (_waiting)
            _waiting[job.Id] = job;
        _posted.Release();
        Posted?.Invoke();
    }

    public QueuedRun? TryTake(bool mayUseOutside)
    {
        lock (_waiting)
        {
            var job = _waiting.Values.FirstOrDefault(job => mayUseOutside || !job.Order.UsesOutside);
            return job is not null && _waiting.Remove(job.Id) ? job : null;
        }
    }

    public async Task<QueuedRun> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await _posted.WaitAsync(cancellation).ConfigureAwait(false);
            if (TryTake(mayUseOutside: true) is { } job)
                return job;
        }
    }

    public void Dispose() => _posted.Dispose();
}
