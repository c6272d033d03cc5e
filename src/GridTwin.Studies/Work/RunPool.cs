using System.Collections.Concurrent;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Plays many runs side by side. Each thread keeps one actor system for all of its runs.</summary>
/// <param name="count">How many go at once on this machine.</param>
/// <param name="share">Starts whatever lets other machines take runs from a board. It is called when the first are due.</param>
internal sealed class RunPool(int count, Func<RunQueue, IAsyncDisposable>? share = null) : IAsyncDisposable
{
    // Enough to keep some hundreds of cores busy, and few enough that a campaign cut short has no wide holes.
    private const int MostPosted = 4096;

    private readonly ConcurrentBag<Simulator> _idle = [];
    private (RunQueue Board, IAsyncDisposable Cluster)? _shared;
    private int _finished;

    /// <summary>For work that is not shared, there is always one.</summary>
    public int Count => Math.Max(1, count);

    /// <summary>How many items have been worked through, for showing progress.</summary>
    public int Finished => Volatile.Read(ref _finished);

    /// <summary>On this machine. The results are in the order of the items, however the work was shared out.</summary>
    public Task<TResult[]> MapAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<Simulator, T, Task<TResult>> work,
        CancellationToken cancellation
    ) => EachAsync(items, item => UseAsync(simulator => work(simulator, item)), Count, cancellation);

    /// <summary>The same, for runs that other machines may play.</summary>
    public async Task<TResult[]> PlayAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<Player, T, Task<TResult>> work,
        CancellationToken cancellation
    )
    {
        if (share is null)
        {
            return await MapAsync(
                    items,
                    (simulator, item) => work((order, twin) => order.PlayAsync(simulator, twin(), cancellation), item),
                    cancellation
                )
                .ConfigureAwait(false);
        }

        var board = _shared?.Board ?? new RunQueue();
        _shared ??= (board, share(board));
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var own = Task.WhenAll(
            Enumerable
                .Range(0, count)
                .Select(_ => Task.Run(() => WorkOffAsync(board, done.Token), CancellationToken.None))
        );
        try
        {
            return await EachAsync(
                    items,
                    item => work((order, twin) => board.PostAsync(order, twin, cancellation), item),
                    MostPosted,
                    cancellation
                )
                .ConfigureAwait(false);
        }
        finally
        {
            await done.CancelAsync().ConfigureAwait(false);
            await own.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task<T> UseAsync<T>(Func<Simulator, Task<T>> work)
    {
        var simulator = _idle.TryTake(out var idle) ? idle : new(1);
        try
        {
            return await work(simulator).ConfigureAwait(false);
        }
        finally
        {
            _idle.Add(simulator);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_shared is var (board, cluster))
        {
            await cluster.DisposeAsync().ConfigureAwait(false);
            board.Dispose();
        }

        await Task.WhenAll(_idle.Select(simulator => simulator.DisposeAsync().AsTask())).ConfigureAwait(false);
    }

    private async Task WorkOffAsync(RunQueue board, CancellationToken cancellation)
    {
        while (true)
        {
            var job = await board.TakeAsync(cancellation).ConfigureAwait(false);
            var played = UseAsync(simulator => job.Order.PlayAsync(simulator, job.Twin(), cancellation));
            await ((Task)played).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            job.Result.TrySetFromTask(played);
        }
    }

    private async Task<TResult[]> EachAsync<T, TResult>(
        IReadOnlyList<T> items,
        Func<T, Task<TResult>> work,
        int atOnce,
        CancellationToken cancellation
    )
    {
        var results = new TResult[items.Count];
        await Parallel
            .ForAsync(
                0,
                items.Count,
                new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation },
                async (index, _) =>
                {
                    results[index] = await work(items[index]).ConfigureAwait(false);
                    Interlocked.Increment(ref _finished);
                }
            )
            .ConfigureAwait(false);
        return results;
    }
}
