namespace GridTwin.Model;

/// <summary>Suggests what a misspelt word was meant to be, and quotes users' text in messages.</summary>
internal static class Spelling
{
    private const int MaxQuotedLength = 60;
    private const int MinFragmentLength = 3;
    private const int EditsAlwaysAllowed = 2;
    private const int LettersPerAllowedEdit = 3;

    // A word that contains what was typed ranks after one that is two edits away, and before one that is three away.
    private const double FragmentRank = 2.5;

    /// <summary>
    /// The known word that <paramref name="word"/> was most likely meant to be. Null if none is near.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = word.ToUpperInvariant();
        var maxEdits = Math.Max(EditsAlwaysAllowed, typed.Length / LettersPerAllowedEdit);
        return known
            .Select(candidate => Compare(typed, candidate))
            .Where(match => match.ContainsTyped || match.Edits <= maxEdits)
            .OrderBy(match => match.ContainsTyped ? Math.Min(match.Edits, FragmentRank) : match.Edits)
            .ThenBy(match => match.Edits)
            .Select(match => match.Word)
            .FirstOrDefault();
    }

    /// <summary>A sentence that offers the nearest known word, or else lists them all.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean '{nearest}'?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>Users' text as it may be shown in a one-line message.</summary>
    public static string Quote(string text)
    {
        var printable = text.Take(MaxQuotedLength).Select(letter => char.IsControl(letter) ? '?' : letter);
        var ellipsis = text.Length > MaxQuotedLength ? "…" : "";
        return $"'{string.Concat(printable)}{ellipsis}'";
    }

    private static (string Word, int Edits, bool ContainsTyped) Compare(string typed, string candidate)
    {
        var upper = candidate.ToUpperInvariant();
        var containsTyped = typed.Length >= MinFragmentLength && upper.Contains(typed, StringComparison.Ordinal);
        return (candidate, LevenshteinDistance(typed, upper), containsTyped);
    }

    private static int LevenshteinDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0];
            row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var byInsertionOrDeletion = Math.Min(row[j], row[j - 1]) + 1;
                var bySubstitution = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(byInsertionOrDeletion, bySubstitution);
            }
        }

        return row[^1];
    }
}
