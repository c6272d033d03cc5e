namespace GridTwin.Model;

/// <summary>Where something was written. Line 0 stands for the whole file, or for an option on the command line.</summary>
internal readonly record struct Place(string File, int Line)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

internal sealed record Problem(Place Place, string Cause, string Mend, bool IsWarning = false);

/// <summary>The input cannot be used. Holds every problem found, warnings included.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems)
    : Exception(string.Join("\n", problems.Select(p => $"{p.Place}: {p.Cause} {p.Mend}")))
{
    public InputException(Place place, string cause, string mend)
        : this([new Problem(place, cause, mend)]) { }

    public IReadOnlyList<Problem> Problems => problems;
}
