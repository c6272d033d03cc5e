namespace GridTwin.Model;

/// <summary>Where something was written. Line 0 stands for the whole file, or for an option on the command line.</summary>
internal readonly record struct SourceLocation(string File, int Line)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

internal sealed record Problem(SourceLocation Place, string Cause, string Fix, bool IsWarning = false);

/// <summary>The input cannot be used. Holds every problem found, warnings included.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems)
    : Exception(string.Join("\n", problems.Select(p => $"{p.Place}: {p.Cause} {p.Fix}")))
{
    public InputException(SourceLocation place, string cause, string mend)
        : this([new Problem(place, cause, mend)]) { }

    public IReadOnlyList<Problem> Problems => problems;
}
