namespace GridTwin.Files;

/// <summary>
/// Applies <c>--set path=value</c> to a twin's YAML before it is read, so that the value is checked like any other.
/// The value <c>null</c> removes a key.
/// </summary>
internal static class Overrides
{
    public static Node Apply(Node root, string assignment, ProblemList problems)
    {
        var place = new SourceLocation($"--set {assignment}", 0);
        if (assignment.Split('=', 2) is not [{ Length: > 0 } path, var valueText])
        {
            throw new InputException(
                place,
                "This is not of the form path=value.",
                "Write it like --set assets.battery.capacity_kwh=300."
            );
        }

        var value = YamlTree.Parse(valueText, _ => place, problems);
        return Apply(root, path.Trim(), value, place);
    }

    public static Node Apply(Node root, string path, Node value, SourceLocation place)
    {
        var isUnderReality = path.StartsWith("reality.", StringComparison.Ordinal);
        return new Setter(value, place, isUnderReality).Set(root, "the twin", path);
    }

    /// <summary>Walks down a path, and rebuilds each node on the way with the value at the path's end.</summary>
    private sealed class Setter(Node value, SourceLocation place, bool isUnderReality)
    {
        public Node Set(Node node, string nodeName, string path) =>
            node switch
            {
                MapNode map => SetInMap(map, nodeName, path),
                ListNode list => SetInList(list, nodeName, path),
                _ => throw NoSuchPart(nodeName, FirstPart(path)),
            };

        private static string FirstPart(string path) => path.Split('.')[0];

        // Ids may contain dots, so the longest existing key wins.
        private static string FirstKey(MapNode map, string path)
        {
            var matchingKeys = map
                .Entries.Select(entry => entry.Key)
                .Where(key => path == key || path.StartsWith(key + ".", StringComparison.Ordinal));
            return matchingKeys.MaxBy(key => key.Length) ?? FirstPart(path);
        }

        private MapNode SetInMap(MapNode map, string mapName, string path)
        {
            var key = FirstKey(map, path);
            var isLastKey = key == path;
            if (map.Find(key) is { } entry)
            {
                if (isLastKey && value is ScalarNode { Text: "null", IsQuoted: false })
                    return map.Without(key);
                var keyPlace = isLastKey ? place : entry.Place;
                return map.With(new Entry(key, keyPlace, SetInChild(entry.Value, key, path)));
            }

            // Under reality only some of the assets are listed, so a new id there is no sign of a misspelling.
            var changesUnknownAsset = mapName == "assets" && !isLastKey && !isUnderReality;
            if (changesUnknownAsset)
                RefuseMisspeltAsset(map, key);
            return map.With(new Entry(key, place, SetInChild(new MapNode(place, []), key, path)));
        }

        private ListNode SetInList(ListNode list, string listName, string path)
        {
            var key = FirstPart(path);
            List<Node> items = [.. list.Items];
            var isExistingItem = int.TryParse(key, out var index) && index >= 0 && index < items.Count;
            var isNextItem = path == $"{items.Count}";
            if (isExistingItem)
                items[index] = SetInChild(items[index], key, path);
            else if (isNextItem)
                items.Add(value);
            else
                throw NoSuchPart(listName, key);
            return new ListNode(list.Place, items);
        }

        private Node SetInChild(Node child, string key, string path) =>
            key == path ? value : Set(child, key, path[(key.Length + 1)..]);

        private void RefuseMisspeltAsset(MapNode assets, string id)
        {
            if (Spelling.Nearest(id, assets.Entries.Select(entry => entry.Key)) is { } nearest)
            {
                throw new InputException(
                    place,
                    $"There is no asset {Spelling.Quote(id)}.",
                    $"Did you mean '{nearest}'? To add an asset, give all its keys at once: assets.{id}={{type: …}}."
                );
            }
        }

        private InputException NoSuchPart(string nodeName, string key) =>
            new(
                place,
                $"{nodeName} has no key or list item {Spelling.Quote(key)}.",
                $"Set {nodeName} as a whole or, if it is a list, use an item's number, counting from 0."
            );
    }
}
