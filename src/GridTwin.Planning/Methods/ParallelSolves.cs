using System.Runtime.ExceptionServices;

namespace GridTwin.Planning;

internal static class ParallelSolves
{
    public static ParallelOptions OneAtATime { get; } = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>Solves side by side. The results are in the order of the items.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> solve, ParallelOptions parallel)
    {
        var results = new TResult[items.Count];
        try
        {
            Parallel.ForEach(
                System.Collections.Concurrent.Partitioner.Create(
                    Enumerable.Range(0, items.Count),
                    System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering
                ),
                parallel,
                index => results[index] = solve(items[index])
            );
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }

        return results;
    }
}
