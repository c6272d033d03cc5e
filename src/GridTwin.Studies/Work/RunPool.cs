using System.Collections.Concurrent;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Plays many runs side by side. Simulators are reused, since an actor system is slow to start.</summary>
/// <param name="count">How many runs go at once on this machine.</param>
/// <param name="share">Starts what lets other machines take runs from a queue. It is called on first use.</param>
internal sealed class RunPool(int count, Func<RunQueue, IAsyncDisposable>? share = null) : IAsyncDisposable
{
    // This keeps some hundreds of cores busy, yet a campaign that is cut short has no wide gaps in its seeds.
    private const int MaxQueuedRuns = 4096;

    private readonly ConcurrentBag<Simulator> _idleSimulators = [];
    private (RunQueue Queue, IAsyncDisposable Cluster)? _shared;
    private int _finished;

    /// <summary>How many items go at once where the work cannot be shared. It is at least one.</summary>
    public int Count => Math.Max(1, count);

    /// <summary>How many items have been worked through, for showing progress.</summary>
    public int Finished => Volatile.Read(ref _finished);

    /// <summary>Works through the items on this machine. The results are in the order of the items.</summary>
    public Task<TResult[]> MapAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<Simulator, T, Task<TResult>> work,
        CancellationToken cancellation
    ) => InParallelAsync(items, item => UseAsync(simulator => work(simulator, item)), Count, cancellation);

    /// <summary>The same, for runs that other machines may play.</summary>
    public async Task<TResult[]> PlayAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<Player, T, Task<TResult>> work,
        CancellationToken cancellation
    )
    {
        if (share is null)
        {
            Player PlayOn(Simulator simulator) => (request, twin) => request.PlayAsync(simulator, twin(), cancellation);
            var playing = MapAsync(items, (simulator, item) => work(PlayOn(simulator), item), cancellation);
            return await playing.ConfigureAwait(false);
        }

        var queue = _shared?.Queue ?? new RunQueue();
        _shared ??= (queue, share(queue));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var localWorkers = StartLocalWorkers(queue, stop.Token);
        try
        {
            Player post = (request, twin) => queue.PostAsync(request, twin, cancellation);
            var playing = InParallelAsync(items, item => work(post, item), MaxQueuedRuns, cancellation);
            return await playing.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await localWorkers.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Lends a simulator to one piece of work.</summary>
    public async Task<T> UseAsync<T>(Func<Simulator, Task<T>> work)
    {
        var simulator = _idleSimulators.TryTake(out var idle) ? idle : new Simulator(threads: 1);
        try
        {
            return await work(simulator).ConfigureAwait(false);
        }
        finally
        {
            _idleSimulators.Add(simulator);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_shared is { } shared)
        {
            await shared.Cluster.DisposeAsync().ConfigureAwait(false);
            shared.Queue.Dispose();
        }

        var shutdowns = new List<Task>();
        foreach (var simulator in _idleSimulators)
            shutdowns.Add(simulator.DisposeAsync().AsTask());
        await Task.WhenAll(shutdowns).ConfigureAwait(false);
    }

    private Task StartLocalWorkers(RunQueue queue, CancellationToken stop)
    {
        var workers = new Task[count];
        for (var index = 0; index < count; index++)
            workers[index] = Task.Run(() => ServeQueueAsync(queue, stop), CancellationToken.None);
        return Task.WhenAll(workers);
    }

    private async Task ServeQueueAsync(RunQueue queue, CancellationToken cancellation)
    {
        while (true)
        {
            var run = await queue.TakeAsync(cancellation).ConfigureAwait(false);
            var playing = UseAsync(simulator => run.Request.PlayAsync(simulator, run.Twin(), cancellation));

            // An exception belongs to whoever posted the run, and must not end this worker.
            await ((Task)playing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            run.Result.TrySetFromTask(playing);
        }
    }

    private async Task<TResult[]> InParallelAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<T, Task<TResult>> work,
        int maxAtOnce,
        CancellationToken cancellation
    )
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = maxAtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, items.Count, options, (index, _) => WorkOnAsync(index)).ConfigureAwait(false);
        return results;

        async ValueTask WorkOnAsync(int index)
        {
            results[index] = await work(items[index]).ConfigureAwait(false);
            Interlocked.Increment(ref _finished);
        }
    }
}
