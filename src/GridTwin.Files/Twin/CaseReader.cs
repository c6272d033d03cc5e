namespace GridTwin.Files;

/// <summary>A named variant of a twin.</summary>
internal sealed record TwinCase(string Name, string Description, Twin Twin);

/// <summary>Reads <c>cases:</c>. A case is a list of changes, which are made before the twin is read, as those of <c>--set</c> are.</summary>
internal sealed class CaseReader
{
    public const string Key = "cases";

    private readonly MapNode _basis;
    private readonly OrderedDictionary<string, (string Description, List<(string Path, Field Value)> Changes)> _cases =
    [];

    public CaseReader(MapNode root, ProblemList problems)
    {
        _basis = new(root.Place, [.. root.Entries.Where(entry => entry.Key != Key)]);
        foreach (
            var (name, field) in root.Find(Key) is { } cases
                ? new Field(cases.Value, Key, cases.Place, problems).AsNamed()
                : []
        )
        {
            _cases[name] = field.AsSection(section =>
                (section.Optional("description")?.AsText() ?? "", section.Optional("set")?.AsNamed() ?? [])
            );
        }
    }

    public IEnumerable<(string Name, string Description)> All =>
        _cases.Select(named => (named.Key, named.Value.Description));

    /// <summary>The twin without its cases, changed as one of them says. Null is no case.</summary>
    public Node Apply(string? name)
    {
        if (name is null)
            return _basis;
        if (!_cases.TryGetValue(name, out var chosen))
        {
            throw new InputException(
                new("--case", 0),
                $"The twin has no case {Spelling.Quote(name)}.",
                _cases.Count > 0 ? Spelling.Suggest(name, _cases.Keys) : $"Add '{Key}:' to the twin."
            );
        }

        return chosen.Changes.Aggregate((Node)_basis, (root, change) =>
            change.Value.Node is { } value ? Overrides.Apply(root, change.Path, value, change.Value.Place) : root
        );
    }
}
