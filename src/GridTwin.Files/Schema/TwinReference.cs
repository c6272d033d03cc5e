using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>Writes the manual's reference of all keys as Markdown, from the twin's JSON Schema.</summary>
internal sealed class TwinReference
{
    private const string TypeKey = "type";

    private readonly JsonObject _schema;

    // In the order in which someone who reads a twin from the top meets them.
    private readonly List<DescribedMap> _maps = [];

    private TwinReference(JsonObject schema)
    {
        _schema = schema;
        CollectMaps(schema);
    }

    public static string Markdown(JsonObject schema) => string.Join('\n', new TwinReference(schema).Lines()) + "\n";

    private static KeyTopic TopicOf(JsonNode map)
    {
        if (KeyTopic.All.FirstOrDefault(topic => topic.Name == (string?)map["title"]) is { } topic)
            return topic;
        var keys = map["properties"]?.AsObject().Select(property => property.Key) ?? [];
        throw new InvalidOperationException($"No topic has exactly the keys {string.Join(", ", keys)}.");
    }

    private static string Link(KeyTopic topic) => $"[{topic.Name}](#{topic.Name})";

    private static string LinkAll(List<KeyTopic> topics)
    {
        var links = topics.ConvertAll(Link);
        return links is [var only] ? only : $"{string.Join(", ", links[..^1])} and {links[^1]}";
    }

    private static IEnumerable<JsonNode> Items(JsonNode? array) => array?.AsArray().OfType<JsonNode>() ?? [];

    private static string Either(IEnumerable<string> alternatives) => string.Join(" or ", alternatives);

    private static string Introduction(KeyTopic topic)
    {
        var included = topic.Parts.Skip(1).Distinct().ToList();
        if (included.Count == 0)
            return topic.About;
        var lead = topic.OwnKeys.Count > 0 ? "Further keys are in" : "Its keys are in";
        return $"{topic.About}\n\n{lead} {LinkAll(included)}.";
    }

    /// <summary>The range of a number, without the limit that holds for all numbers.</summary>
    private static string Range(JsonNode number)
    {
        var min = (double?)number["minimum"];
        var max = (double?)number["maximum"];
        if (min is null)
            return " > 0";
        if (min <= -Bounds.MaxMagnitude)
            return "";
        return max >= Bounds.MaxMagnitude ? $" ≥ {min}" : $" from {min} to {max}";
    }

    /// <summary>The default, if all the maps that share the key agree on it.</summary>
    private static string DefaultCell(string key, KeyDescription description, List<DescribedMap> maps)
    {
        if (maps.TrueForAll(map => map.Requires(key)))
            return "required";
        if (description.Default is not null)
            return description.Default;
        var numbers = SchemasOf(key, maps).Select(schema => $"{(double?)schema["default"]}").Distinct().ToList();
        return numbers is [var only] ? only : "";
    }

    private static List<JsonNode> SchemasOf(string key, List<DescribedMap> maps) =>
        [.. maps.Select(map => map.SchemaOf(key)).OfType<JsonNode>()];

    private JsonNode? ReferencedDefinition(JsonNode schema) =>
        (string?)schema["$ref"] is { } reference ? _schema["definitions"]?[reference.Split('/')[^1]] : null;

    private void CollectMaps(JsonNode? node)
    {
        if (node is not JsonObject schema || _maps.Exists(known => known.Schema == schema))
            return;

        foreach (var assetBranch in Items(schema["allOf"]))
            CollectMaps(assetBranch["then"]);
        foreach (var form in Items(schema["anyOf"]))
            CollectMaps(form);
        CollectMaps(ReferencedDefinition(schema));
        CollectMaps(schema["items"]);
        CollectMaps(schema["additionalProperties"]);

        if (schema["allOf"] is null && schema["properties"] is JsonObject properties)
        {
            _maps.Add(new DescribedMap(TopicOf(schema), schema));
            foreach (var property in properties)
                CollectMaps(property.Value);
        }
    }

    private List<string> Lines()
    {
        var assetTopics = _maps.Where(map => map.SchemaOf(TypeKey) is not null).Select(map => map.Topic).ToList();
        var allTopics = _maps.SelectMany(map => map.Topic.Parts).Distinct().ToList();
        List<string> lines = [ReferencePreface.Markdown, "", $"An asset's `type` is one of {LinkAll(assetTopics)}."];

        // The top level of the twin comes first, then the assets, then the rest.
        foreach (var topic in allTopics.Take(1).Union(assetTopics).Union(allTopics))
        {
            lines.AddRange("", $"## {topic.Name}", "", Introduction(topic));
            if (topic.OwnKeys.Count > 0)
                lines.AddRange("", "| Key | Takes | Default | Meaning |", "|---|---|---|---|");
            foreach (var (key, description) in topic.OwnKeys)
                lines.Add(Row(topic, key, description));
        }

        return lines;
    }

    private string Row(KeyTopic topic, string key, KeyDescription description)
    {
        var maps = _maps.FindAll(map => map.Topic.Parts.Contains(topic) && map.Topic.PartWith(key) == topic);
        var takes = key == TypeKey ? "text" : TakesCell(SchemasOf(key, maps));
        return $"| `{key}` | {takes} | {DefaultCell(key, description, maps)} | {description.Text} |";
    }

    /// <summary>What a key accepts. Ranges are given only if all the maps that share the key agree on them.</summary>
    private string TakesCell(List<JsonNode> schemas)
    {
        var withRanges = schemas.Select(schema => Either(Forms(schema, withRanges: true))).Distinct().ToList();
        if (withRanges is [var only])
            return only;
        return Either(schemas.SelectMany(schema => Forms(schema, withRanges: false)).Distinct());
    }

    /// <summary>A phrase for each form that a schema allows.</summary>
    private List<string> Forms(JsonNode schema, bool withRanges)
    {
        if (schema["anyOf"] is not { } alternatives)
            return [Form(schema, withRanges)];

        // The section on profiles explains that a number or a list will do as well.
        List<string> forms = [.. Items(alternatives).SelectMany(form => Forms(form, withRanges))];
        var isProfile = forms[^1].StartsWith("[profile]", StringComparison.Ordinal);
        return isProfile ? [forms[^1]] : forms;
    }

    private string Form(JsonNode schema, bool withRanges)
    {
        if (ReferencedDefinition(schema) is { } map)
            return map["allOf"] is null ? Link(TopicOf(map)) : "[asset](#asset)";
        if (schema["enum"] is { } words)
            return string.Join(", ", Items(words).Select(word => $"`{word}`"));
        if (schema["items"] is { } item)
            return $"list of {Either(Forms(item, withRanges))}";
        if (schema["additionalProperties"] is { } value)
            return $"map of names to {Either(Forms(value, withRanges))}";
        if ((string?)schema["title"] is { } title)
            return title;
        if (schema["maximum"] is not null)
            return $"{schema["type"]}{(withRanges ? Range(schema) : "")}";
        return schema["type"] is null ? "anything" : "text";
    }

    /// <summary>The schema of a map with fixed keys, and the topic that documents it.</summary>
    private sealed record DescribedMap(KeyTopic Topic, JsonObject Schema)
    {
        public JsonNode? SchemaOf(string key) => Schema["properties"]?[key];

        public bool Requires(string key) => Items(Schema["required"]).Any(name => (string?)name == key);
    }
}
