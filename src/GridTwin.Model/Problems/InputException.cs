namespace GridTwin.Model;

/// <summary>The input cannot be used. Holds every problem found, warnings included.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems)
    : Exception(string.Join("\n", problems.Select(problem => $"{problem.Location}: {problem.Cause} {problem.Fix}")))
{
    public InputException(SourceLocation location, string cause, string fix)
        : this([new Problem(location, cause, fix)]) { }

    public IReadOnlyList<Problem> Problems => problems;
}
