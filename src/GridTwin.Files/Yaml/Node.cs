namespace GridTwin.Files;

/// <summary>A YAML tree that remembers where each part was written. Aliases share nodes, so nodes never change.</summary>
internal abstract class Node(SourceLocation place)
{
    public SourceLocation Place => place;

    /// <summary>Maps are merged key by key. Anything else takes the place of what was there.</summary>
    public static Node Merge(Node? basis, Node change) =>
        basis is MapNode old && change is MapNode map
            ? map.Entries.Aggregate(old, (merged, entry) =>
                merged.With(entry with { Value = Merge(merged.Find(entry.Key)?.Value, entry.Value) })
            )
            : change;
}

internal sealed class ScalarNode(SourceLocation place, string text, bool isQuoted) : Node(place)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;

    public bool IsNull => !isQuoted && text is "" or "~" or "null" or "Null" or "NULL";

    public static ScalarNode Of(string text) => new(default, text, isQuoted: false);
}

internal sealed class ListNode(SourceLocation place, IReadOnlyList<Node> items) : Node(place)
{
    public IReadOnlyList<Node> Items => items;
}

internal sealed record Entry(string Key, SourceLocation Place, Node Value);

internal sealed class MapNode(SourceLocation place, IReadOnlyList<Entry> entries) : Node(place)
{
    public IReadOnlyList<Entry> Entries => entries;

    public Entry? Find(string key) => entries.FirstOrDefault(entry => entry.Key == key);

    public MapNode With(Entry entry) =>
        new(
            Place,
            Find(entry.Key) is null
                ? [.. entries, entry]
                : [.. entries.Select(old => old.Key == entry.Key ? entry : old)]
        );
}
