using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace GridTwin.Planning;

/// <summary>Runs independent solves side by side.</summary>
internal static class ParallelSolves
{
    public static ParallelOptions OneAtATime { get; } = new() { MaxDegreeOfParallelism = 1 };

    public static ParallelOptions OnAllCores { get; } = new();

    /// <summary>Returns the results in the order of the items. If solves fail, the first failure is thrown.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> solve, ParallelOptions parallel)
    {
        var results = new TResult[items.Count];
        void SolveItem(int index) => results[index] = solve(items[index]);

        // Solves differ widely in length, so each thread takes only one at a time.
        var indices = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(indices, parallel, SolveItem);
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }

        return results;
    }
}
