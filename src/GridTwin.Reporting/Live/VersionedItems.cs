using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>
/// All that the live page shows, as small JSON items in groups. Each remembers the version in which it last changed, so
/// any number of pages can each ask for what they lack.
/// </summary>
internal sealed class VersionedItems
{
    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    private readonly Dictionary<(string Group, string Key), (string Json, int Version)> _items = [];

    /// <summary>That of the last change.</summary>
    public int Version { get; private set; }

    public void Put(string group, string key, object value)
    {
        var json = JsonSerializer.Serialize(value, SnakeCase);
        if (_items.GetValueOrDefault((group, key)).Json == json)
            return;

        Version++;
        _items[(group, key)] = (json, Version);
    }

    /// <summary>A page is not told of this. It drops what has grown old by itself.</summary>
    public void Forget(string group, string key) => _items.Remove((group, key));

    public JsonObject ChangedSince(int version)
    {
        var changed = new JsonObject();
        foreach (var ((group, key), item) in _items.Where(entry => entry.Value.Version > version))
        {
            changed[group] ??= new JsonObject();
            changed[group]![key] = JsonNode.Parse(item.Json);
        }

        return changed;
    }
}
