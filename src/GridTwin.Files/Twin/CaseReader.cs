namespace GridTwin.Files;

/// <summary>
/// Reads <c>cases:</c>. A case is a list of changes that are applied to the twin's YAML before it is read, as those of
/// <c>--set</c> are.
/// </summary>
internal sealed class CaseReader
{
    public const string Key = "cases";

    private readonly MapNode _twinWithoutCases;
    private readonly OrderedDictionary<string, WrittenCase> _cases = [];

    public CaseReader(MapNode root, ProblemList problems)
    {
        _twinWithoutCases = root.Without(Key);
        if (root.Find(Key) is not { } entry)
            return;

        var cases = new Field(entry.Value, Key, entry.Place, problems);
        foreach (var (name, field) in cases.AsNamed())
            _cases[name] = field.AsSection(ReadCase);
    }

    public IEnumerable<(string Name, string Description)> All =>
        _cases.Select(named => (named.Key, named.Value.Description));

    /// <summary>The twin without its <c>cases:</c>, and with the changes of the named case if there is one.</summary>
    public Node Apply(string? name)
    {
        if (name is null)
            return _twinWithoutCases;
        if (!_cases.TryGetValue(name, out var chosen))
        {
            throw new InputException(
                new SourceLocation("--case", 0),
                $"The twin has no case {Spelling.Quote(name)}.",
                _cases.Count > 0 ? Spelling.Suggest(name, _cases.Keys) : $"Add '{Key}:' to the twin."
            );
        }

        Node root = _twinWithoutCases;
        foreach (var (path, field) in chosen.Changes)
        {
            if (field.Node is { } value)
                root = Overrides.Apply(root, path, value, field.Place);
        }

        return root;
    }

    private static WrittenCase ReadCase(Section section)
    {
        var description = section.Optional("description")?.AsText() ?? "";
        var changes = section.Optional("set")?.AsNamed() ?? [];
        return new WrittenCase(description, changes);
    }

    private sealed record WrittenCase(string Description, List<(string Path, Field Value)> Changes);
}
