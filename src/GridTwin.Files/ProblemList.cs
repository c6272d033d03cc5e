namespace GridTwin.Files;

/// <summary>Collects errors and warnings, so that reading can go on and report them all at once.</summary>
internal sealed class ProblemList
{
    private const int ShownRepeats = 10;

    // A file can have millions of bad rows. Beyond this many with one fix, they are only counted.
    private const int KeptRepeats = 10_000;

    private readonly List<Problem> _problems = [];
    private readonly HashSet<Problem> _seen = [];
    private readonly Dictionary<(string File, string Fix), (int Count, int LastLine)> _repeats = [];
    private List<Problem>? _recorded;

    /// <summary>Is told the shape that a reader expects of each value. Only <see cref="TwinSchema"/> sets it.</summary>
    public Action<Node?, ValueShape>? Listener { get; init; }

    public bool HasErrors => ErrorCount > 0;

    public int ErrorCount { get; private set; }

    public void Error(SourceLocation place, string cause, string fix) => Add(new Problem(place, cause, fix));

    public void Warn(SourceLocation place, string cause, string fix) =>
        Add(new Problem(place, cause, fix, IsWarning: true));

    public void Add(Problem problem)
    {
        _recorded?.Add(problem);
        if (_recorded?.Count > KeptRepeats)
            _recorded = null;
        if (_seen.Contains(problem))
            return;

        var kind = (problem.Location.File, problem.Fix);
        var count = _repeats.GetValueOrDefault(kind).Count + 1;
        _repeats[kind] = (count, problem.Location.Line);
        ErrorCount += problem.IsWarning ? 0 : 1;
        if (count > KeptRepeats)
            return;
        _seen.Add(problem);
        _problems.Add(problem);
    }

    public void AddRange(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
            Add(problem);
    }

    /// <summary>Runs a reader that may give up. If it does, its problems are kept and the result is null.</summary>
    public T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            AddRange(exception.Problems);
            return null;
        }
    }

    /// <summary>
    /// Runs a reader, and returns all that it reports, even what was reported before. That is null if it is too much.
    /// </summary>
    public (T Value, List<Problem>? Reported) Record<T>(Func<T> read)
    {
        _recorded = [];
        try
        {
            return (read(), _recorded);
        }
        finally
        {
            _recorded = null;
        }
    }

    /// <summary>The problems by file and line. One that repeats often is shown a few times and then counted.</summary>
    public List<Problem> ToList() => [.. _problems.GroupBy(problem => problem.Location.File).SelectMany(InLineOrder)];

    private IEnumerable<Problem> InLineOrder(IEnumerable<Problem> problemsOfFile) =>
        problemsOfFile
            .GroupBy(problem => problem.Fix)
            .SelectMany(repeats => Shorten([.. repeats]))
            .OrderBy(problem => problem.Location.Line);

    private IEnumerable<Problem> Shorten(List<Problem> repeats)
    {
        if (repeats.Count <= 2 * ShownRepeats)
            return repeats;

        var lastShown = repeats[ShownRepeats];
        var (count, lastLine) = _repeats[(lastShown.Location.File, lastShown.Fix)];
        var cause = $"{lastShown.Cause} {count - ShownRepeats - 1} more like this follow, up to line {lastLine}.";
        return repeats.Take(ShownRepeats).Append(lastShown with { Cause = cause });
    }
}
