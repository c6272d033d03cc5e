using System.Collections.Concurrent;

namespace GridTwin.Files;

/// <summary>
/// What has been read from a twin's data files. A sweep or a search loads its twin many times, with other values for
/// a few keys, and so parses each file only once.
/// </summary>
internal sealed class DataCache
{
    private readonly ConcurrentDictionary<object, (object Value, List<Problem> Warnings)> _entries = [];

    /// <summary>Reads a value, or returns it with its warnings from before. One with errors is never kept.</summary>
    /// <param name="key">All that the value and its problems depend on.</param>
    /// <param name="problems">Where <paramref name="read"/> reports.</param>
    /// <param name="read">Its result must be immutable.</param>
    public T GetOrRead<T>(object key, ProblemList problems, Func<T> read)
        where T : class
    {
        if (_entries.TryGetValue(key, out var entry))
        {
            problems.AddRange(entry.Warnings);
            return (T)entry.Value;
        }

        var (value, reported) = problems.Record(read);
        if (reported is not null && reported.TrueForAll(problem => problem.IsWarning))
            _entries[key] = (value, reported);
        return value;
    }
}
