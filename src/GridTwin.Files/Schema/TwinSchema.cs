using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>
/// Builds the JSON Schema of a twin by probing the readers. At every key it tries a single value, a list and a map,
/// and notes what the readers ask of each. So the schema cannot fall behind the readers.
/// </summary>
internal sealed class TwinSchema
{
    public const string FileName = "gridtwin.schema.json";

    private const string TypeKey = "type";

    // It passes as a number, a truth value and text.
    private const string TrialValue = "1";
    private const string TrialName = "x";

    private readonly Dictionary<MapIdentity, string> _definitionNames = [];
    private readonly JsonObject _definitions = [];
    private string _enclosingDefinition = "";

    public static JsonObject Build()
    {
        var builder = new TwinSchema();
        var root = builder.SchemaOfMap(SchemaProbe.Root, assetType: null);
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root["definitions"] = builder._definitions;
        return root;
    }

    /// <summary>The words among which a schema offers a choice.</summary>
    private static IEnumerable<string> WordsOf(JsonNode? schema)
    {
        if (schema?["enum"] is JsonArray words)
            return words.Select(word => (string?)word ?? "");
        if (schema?["anyOf"] is JsonArray forms)
            return forms.SelectMany(WordsOf);
        return [];
    }

    private static MapNode WithValue(MapNode map, string key, string value) =>
        map.With(new Entry(key, Place: default, ScalarNode.Of(value)));

    private static JsonObject RequireType(JsonObject typeSchema) =>
        new()
        {
            ["properties"] = new JsonObject { [TypeKey] = typeSchema },
            ["required"] = new JsonArray(TypeKey),
        };

    private static void AddDescriptions(JsonObject map, FoundKeys keys, KeyTopic topic)
    {
        map["title"] = topic.Name;
        map["description"] = topic.About;
        foreach (var (key, schema) in keys.Schemas)
        {
            var description = topic.PartWith(key).OwnKeys[key];
            schema?["description"] = description.Default is null or "required"
                ? description.Text
                : $"{description.Text} Default: {description.Default}.";

            // A default that is given in words may depend on other keys, so the number seen here could mislead.
            if (description.Default is null && keys.Defaults.TryGetValue(key, out var number))
                schema?["default"] = number;
        }
    }

    /// <summary>The schema of every form that the readers accept at one position.</summary>
    private JsonObject SchemaOfValue(SchemaProbe probe, string key)
    {
        var forms = new List<JsonObject>();
        var scalar = probe.Ask<ValueShape.Scalar>(ScalarNode.Of(TrialValue))?.Schema();
        if (scalar is not null)
            forms.Add(scalar);

        if (probe.Ask<ValueShape.List>(new ListNode(place: default, [])) is not null)
            forms.Add(new JsonObject { ["type"] = "array", ["items"] = SchemaOfValue(probe.AtItem(), key) });

        if (probe.Ask<ValueShape.Keys>(SchemaProbe.EmptyMap()) is { } shape)
        {
            var identity = new MapIdentity(shape.Reader, scalar?.ToJsonString() ?? _enclosingDefinition);
            var name = _definitionNames.GetValueOrDefault(identity) ?? Define(probe, shape, identity, key);
            forms.Add(new JsonObject { ["$ref"] = $"#/definitions/{name}" });
        }
        else if (probe.Ask<ValueShape.Named>(SchemaProbe.EmptyMap()) is not null)
        {
            var values = SchemaOfValue(probe.AtKey(TrialName), key);
            forms.Add(new JsonObject { ["type"] = "object", ["additionalProperties"] = values });
        }

        return forms switch
        {
            [] => [],
            [var only] => only,
            _ => new JsonObject { ["anyOf"] = new JsonArray([.. forms]) },
        };
    }

    /// <summary>Adds a map's schema to the definitions, and returns its name there.</summary>
    private string Define(SchemaProbe probe, ValueShape.Keys shape, MapIdentity identity, string key)
    {
        var name = key;
        for (var number = 2; _definitionNames.ContainsValue(name); number++)
            name = $"{key}_{number}";
        _definitionNames[identity] = name;

        var outerDefinition = _enclosingDefinition;
        _enclosingDefinition = name;
        var isAsset = shape.Missing.Contains(TypeKey);
        _definitions[name] = isAsset ? SchemaOfAsset(probe) : SchemaOfMap(probe, assetType: null);
        _enclosingDefinition = outerDefinition;
        return name;
    }

    /// <summary>An asset's keys depend on its type, so its schema has a branch for each type.</summary>
    private JsonObject SchemaOfAsset(SchemaProbe probe)
    {
        var typeSchema = SchemaOfValue(probe.AtKey(TypeKey), TypeKey);
        var branches = new JsonArray();
        foreach (var type in WordsOf(typeSchema))
        {
            var condition = RequireType(new JsonObject { ["const"] = type });
            branches.Add(new JsonObject { ["if"] = condition, ["then"] = SchemaOfMap(probe, type) });
        }

        var schema = RequireType(typeSchema);
        schema["type"] = "object";
        schema["allOf"] = branches;
        return schema;
    }

    private JsonObject SchemaOfMap(SchemaProbe probe, string? assetType)
    {
        var emptyMap = SchemaProbe.EmptyMap();
        var keys = FindKeys(probe, assetType is null ? emptyMap : WithValue(emptyMap, TypeKey, assetType));
        var map = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = keys.Schemas,
            ["required"] = new JsonArray([.. keys.Required.Select(key => (JsonNode)key)]),
            ["additionalProperties"] = false,
        };
        if (KeyTopic.Find(assetType, keys.Schemas.Select(property => property.Key)) is { } topic)
            AddDescriptions(map, keys, topic);
        return map;
    }

    /// <summary>
    /// Searches breadth first for all the keys of a map. Some keys are read only beside another, so each new key is
    /// added to a further trial map, once for each word that it accepts.
    /// </summary>
    private FoundKeys FindKeys(SchemaProbe probe, MapNode firstTrial)
    {
        var found = new FoundKeys();
        var trials = new Queue<MapNode>([firstTrial]);
        while (trials.TryDequeue(out var trial))
        {
            if (probe.Ask<ValueShape.Keys>(trial) is not { } shape)
                continue;

            found.Note(shape, trial);
            var keysToProbe = shape.Known.Where(key => !found.HasSchema(key)).ToList();
            foreach (var key in keysToProbe)
            {
                var isNew = !found.Schemas.ContainsKey(key) && trial.Find(key) is null;
                var schema = SchemaOfValue(probe.AtKey(key, trial), key);
                found.Schemas[key] = schema;
                if (!isNew)
                    continue;
                foreach (var value in WordsOf(schema).DefaultIfEmpty(TrialValue))
                    trials.Enqueue(WithValue(trial, key, value));
            }
        }

        return found;
    }

    /// <summary>Tells which maps can share a definition.</summary>
    /// <param name="Reader">The method that reads the map.</param>
    /// <param name="Context">
    /// One reader may allow different ranges at different keys. This tells them apart: it is the schema of the single
    /// value that may stand in place of the map, or else the name of the definition around it.
    /// </param>
    private readonly record struct MapIdentity(object Reader, string Context);

    /// <summary>What the trials of one map have shown so far.</summary>
    private sealed class FoundKeys
    {
        private HashSet<string>? _required;

        public JsonObject Schemas { get; } = [];

        public Dictionary<string, double> Defaults { get; } = [];

        /// <summary>The keys that were reported missing in every trial that did not give them.</summary>
        public IEnumerable<string> Required => _required ?? [];

        /// <summary>A key that was forbidden in earlier trials has only an empty schema, and is tried again.</summary>
        public bool HasSchema(string key) => Schemas[key] is JsonObject { Count: > 0 };

        public void Note(ValueShape.Keys shape, MapNode trial)
        {
            var givenKeys = trial.Entries.Select(entry => entry.Key);
            _required ??= [.. shape.Missing];
            _required.IntersectWith(shape.Missing.Concat(givenKeys));
            foreach (var (key, value) in shape.Defaults)
                Defaults.TryAdd(key, value);
        }
    }
}
