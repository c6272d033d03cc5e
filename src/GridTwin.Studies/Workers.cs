using System.Collections.Concurrent;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>Plays many runs side by side, each worker in its own actor system.</summary>
internal sealed class Workers(int count) : IAsyncDisposable
{
    private readonly ConcurrentBag<Simulator> _idle = [];
    private int _finished;

    public int Count => count;

    /// <summary>How many items have been worked through, for showing progress.</summary>
    public int Finished => Volatile.Read(ref _finished);

    /// <summary>The results are in the order of the items, however the work was shared out.</summary>
    public async Task<TResult[]> MapAsync<T, TResult>(IReadOnlyList<T> items, Func<Simulator, T, Task<TResult>> work, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        await Parallel.ForAsync(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = count, CancellationToken = cancellation }, async (index, _) =>
        {
            var simulator = _idle.TryTake(out var idle) ? idle : new(1);
            try
            {
                results[index] = await work(simulator, items[index]).ConfigureAwait(false);
                Interlocked.Increment(ref _finished);
            }
            finally
            {
                _idle.Add(simulator);
            }
        }).ConfigureAwait(false);
        return results;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var simulator in _idle) await simulator.DisposeAsync().ConfigureAwait(false);
    }
}
