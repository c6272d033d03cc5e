namespace GridTwin.Model;

/// <summary>Where something was written. Line 0 stands for the whole file, or for a command-line option.</summary>
internal readonly record struct SourceLocation(string File, int Line)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}
