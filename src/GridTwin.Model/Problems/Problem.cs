namespace GridTwin.Model;

/// <summary>Something wrong with the user's input: where it is, what is wrong, and how to fix it.</summary>
internal sealed record Problem(SourceLocation Location, string Cause, string Fix, bool IsWarning = false);
