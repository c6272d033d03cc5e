namespace GridTwin.Files;

/// <summary>Applies <c>--set path=value</c> to a twin before it is read, so that the value is checked like any other. <c>null</c> removes a key.</summary>
internal static class Overrides
{
    public static Node Apply(Node root, string assignment, ProblemList problems)
    {
        var place = new SourceLocation($"--set {assignment}", 0);
        if (assignment.Split('=', 2) is not [{ Length: > 0 } path, var value])
        {
            throw new InputException(
                place,
                "This is not of the form path=value.",
                "Write it like --set assets.battery.capacity_kwh=300."
            );
        }

        return Apply(root, path.Trim(), YamlTree.Parse(value, _ => place, problems), place);
    }

    public static Node Apply(Node root, string path, Node value, SourceLocation place) =>
        Set(root, "the twin", path, value, place, path.StartsWith("reality.", StringComparison.Ordinal));

    private static Node Set(Node node, string name, string path, Node value, SourceLocation place, bool isInReality)
    {
        // Ids may hold dots, so the longest existing key wins.
        var key = (node as MapNode)
            ?.Entries.Select(entry => entry.Key)
            .Where(known => path == known || path.StartsWith(known + ".", StringComparison.Ordinal))
            .MaxBy(known => known.Length)
            ?? path.Split('.')[0];
        var isLast = key == path;
        Node Below(Node child) => isLast ? value : Set(child, key, path[(key.Length + 1)..], value, place, isInReality);
        switch (node)
        {
            case MapNode map
                when isLast && value is ScalarNode { Text: "null", IsQuoted: false } && map.Find(key) is not null:
                return new MapNode(map.Place, [.. map.Entries.Where(entry => entry.Key != key)]);
            case MapNode map when map.Find(key) is { } entry:
                return map.With(new(key, isLast ? place : entry.Place, Below(entry.Value)));
            case MapNode map
                when name == "assets"
                    && !isLast
                    && Spelling.Nearest(key, map.Entries.Select(entry => entry.Key)) is { } nearest
                    && !isInReality:
                throw new InputException(
                    place,
                    $"There is no asset {Spelling.Quote(key)}.",
                    $"Did you mean '{nearest}'? To add an asset, set all of it: assets.{key}={{type: …}}."
                );
            case MapNode map:
                return map.With(new(key, place, Below(new MapNode(place, []))));
            case ListNode list when int.TryParse(key, out var index) && index >= 0 && index < list.Items.Count:
                return new ListNode(list.Place, [.. list.Items.Select((item, i) => i == index ? Below(item) : item)]);
            case ListNode list when isLast && key == $"{list.Items.Count}":
                return new ListNode(list.Place, [.. list.Items, value]);
            default:
                throw new InputException(
                    place,
                    $"{name} has no part {Spelling.Quote(key)}.",
                    $"Set all of {name}, or count the items of a list from 0."
                );
        }
    }
}
