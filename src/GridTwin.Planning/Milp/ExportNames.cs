namespace GridTwin.Planning;

internal enum ModelFormat
{
    Lp,
    Mps,
}

/// <summary>Spells labels in the few characters that every LP and MPS reader accepts, keeping different owners apart.</summary>
internal sealed class ExportNames
{
    private readonly Dictionary<string, string> _owners = [];
    private readonly HashSet<string> _taken = [];

    public string Of(Label label)
    {
        if (!_owners.TryGetValue(label.Owner, out var owner))
        {
            var plain = string.Concat(
                label
                    .Owner.Take(100)
                    .Select(letter =>
                        char.IsAsciiLetterOrDigit(letter) ? letter
                        : letter == '/' ? '.'
                        : '_'
                    )
            );
            owner = plain;
            for (var copy = 2; !_taken.Add(owner); copy++)
                owner = $"{plain}_{copy}";
            _owners[label.Owner] = owner;
        }

        return label.Step is { } step ? $"{label.Name}({owner},{step})" : $"{label.Name}({owner})";
    }
}
