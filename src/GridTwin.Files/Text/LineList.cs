namespace GridTwin.Files;

/// <summary>Lists the lines of a file for a message.</summary>
internal static class LineList
{
    public const int MaxLines = 20;

    /// <summary>Gives <c>line 3, 4, 9</c>, cut short if there are many.</summary>
    public static string Of(IEnumerable<int> lines)
    {
        var first = lines.Distinct().Take(MaxLines + 1).ToList();
        var more = first.Count > MaxLines ? ", …" : "";
        return $"line {string.Join(", ", first.Take(MaxLines))}{more}";
    }
}
