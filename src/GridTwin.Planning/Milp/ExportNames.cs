namespace GridTwin.Planning;

/// <summary>The file formats in which a model can be exported.</summary>
internal enum ModelFormat
{
    Lp,
    Mps,
}

/// <summary>
/// Spells labels in the few characters that every LP and MPS reader accepts, keeping different owners apart.
/// </summary>
internal sealed class ExportNames
{
    private const int MaxOwnerLength = 100;

    private readonly Dictionary<string, string> _spellingByOwner = [];
    private readonly HashSet<string> _takenSpellings = [];

    public string Of(Label label)
    {
        var owner = SpellingOf(label.Owner);
        return label.Period is { } step ? $"{label.Name}({owner},{step})" : $"{label.Name}({owner})";
    }

    private static char SafeCharacter(char character)
    {
        if (char.IsAsciiLetterOrDigit(character))
            return character;
        return character == '/' ? '.' : '_';
    }

    private string SpellingOf(string owner)
    {
        if (_spellingByOwner.TryGetValue(owner, out var known))
            return known;

        var safe = string.Concat(owner.Take(MaxOwnerLength).Select(SafeCharacter));
        var unique = safe;
        for (var number = 2; _takenSpellings.Contains(unique); number++)
            unique = $"{safe}_{number}";

        _takenSpellings.Add(unique);
        _spellingByOwner[owner] = unique;
        return unique;
    }
}
