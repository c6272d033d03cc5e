namespace GridTwin.Files;

/// <summary>
/// A part of a YAML document that remembers where it was written. Nodes are immutable, because aliases share them.
/// </summary>
internal abstract class Node(SourceLocation place)
{
    public SourceLocation Place => place;

    /// <summary>Merges two maps key by key, at every depth. Any other change replaces what was there.</summary>
    public static Node Merge(Node? basis, Node change)
    {
        if (basis is not MapNode basisMap || change is not MapNode changeMap)
            return change;

        var merged = basisMap;
        foreach (var entry in changeMap.Entries)
        {
            var oldValue = merged.Find(entry.Key)?.Value;
            merged = merged.With(entry with { Value = Merge(oldValue, entry.Value) });
        }

        return merged;
    }
}

/// <summary>A single value, kept as text until a reader says what it should be.</summary>
internal sealed class ScalarNode(SourceLocation place, string text, bool isQuoted) : Node(place)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;

    public bool IsNull => !isQuoted && text is "" or "~" or "null" or "Null" or "NULL";

    /// <summary>A value that comes from no file.</summary>
    public static ScalarNode Of(string text) => new(place: default, text, isQuoted: false);
}

internal sealed class ListNode(SourceLocation place, IReadOnlyList<Node> items) : Node(place)
{
    public IReadOnlyList<Node> Items => items;
}

/// <summary>One key of a map, where that key is written, and its value.</summary>
internal sealed record Entry(string Key, SourceLocation Place, Node Value);

/// <summary>A map, with its keys in the order in which they were written.</summary>
internal sealed class MapNode(SourceLocation place, IReadOnlyList<Entry> entries) : Node(place)
{
    public IReadOnlyList<Entry> Entries => entries;

    public Entry? Find(string key) => entries.FirstOrDefault(entry => entry.Key == key);

    /// <summary>A copy in which the entry replaces the one with the same key, or else comes last.</summary>
    public MapNode With(Entry entry)
    {
        if (Find(entry.Key) is null)
            return new MapNode(Place, [.. entries, entry]);
        return new MapNode(Place, [.. entries.Select(old => old.Key == entry.Key ? entry : old)]);
    }

    public MapNode Without(string key) => new(Place, [.. entries.Where(entry => entry.Key != key)]);
}
