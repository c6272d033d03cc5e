namespace GridTwin.Files;

/// <summary>Collects problems so that reading can go on and report them all at once.</summary>
internal sealed class ProblemList
{
    private const int MostAlike = 10;
    private readonly List<Problem> _problems = [];
    private readonly HashSet<Problem> _seen = [];

    /// <summary>Hears what the readers take each value to be.</summary>
    public Action<Node?, ValueShape>? Listener { get; init; }

    public bool HasErrors => _problems.Exists(problem => !problem.IsWarning);

    public void Error(SourceLocation place, string cause, string mend) => Add(new(place, cause, mend));

    public void Warn(SourceLocation place, string cause, string mend) => Add(new(place, cause, mend, IsWarning: true));

    /// <summary>Runs a reader that gives up at a fault after which nothing more can be read.</summary>
    public T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            foreach (var problem in exception.Problems)
                Add(problem);
            return null;
        }
    }

    /// <summary>By file and line. A fault that repeats down a file is shown a few times and then counted.</summary>
    public List<Problem> ToList() =>
        [
            .. _problems
                .GroupBy(problem => problem.Place.File)
                .SelectMany(file =>
                    file.GroupBy(problem => problem.Fix)
                        .SelectMany(alike => Shorten([.. alike]))
                        .OrderBy(problem => problem.Place.Line)
                ),
        ];

    private static IEnumerable<Problem> Shorten(List<Problem> alike) =>
        alike.Count <= 2 * MostAlike
            ? alike
            : alike
                .Take(MostAlike)
                .Append(
                    alike[MostAlike] with
                    {
                        Cause =
                            $"{alike[MostAlike].Cause} {alike.Count - MostAlike - 1} more like this follow, up to line {alike[^1].Place.Line}.",
                    }
                );

    public void Add(Problem problem)
    {
        if (_seen.Add(problem))
            _problems.Add(problem);
    }
}
