namespace GridTwin.Model;

internal static class Spelling
{
    /// <summary>The known word that <paramref name="word"/> was most likely meant to be, or null if none is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = word.ToUpperInvariant();
        return known
            .Select(candidate => (Word: candidate, Upper: candidate.ToUpperInvariant()))
            .Select(candidate =>
                (
                    candidate.Word,
                    Edits: Edits(typed, candidate.Upper),
                    IsPart: typed.Length > 2 && candidate.Upper.Contains(typed, StringComparison.Ordinal)
                )
            )
            .Where(match => match.IsPart || match.Edits <= Math.Max(2, typed.Length / 3))
            .OrderBy(match => match.IsPart ? Math.Min(match.Edits, 2.5) : match.Edits)
            .ThenBy(match => match.Edits)
            .Select(match => match.Word)
            .FirstOrDefault();
    }

    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean '{nearest}'?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>Users' text as it may be shown in a one-line message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter))}{(text.Length > 60 ? "…" : "")}'";

    // Levenshtein distance.
    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1))
                );
            }
        }

        return row[^1];
    }
}
