using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>
/// The JSON Schema of a twin. It is found by offering the readers a value, a list and a map at every key, and noting what they
/// ask of each, so it cannot fall behind them.
/// </summary>
internal sealed class TwinSchema
{
    public const string FileName = "gridtwin.schema.json";

    private const string KindKey = "type";
    private readonly Dictionary<(object Reader, string Scalar), string> _names = [];
    private readonly JsonObject _definitions = [];
    private string _defining = "";

    /// <summary>Puts a node where the key under study is, and returns the whole twin.</summary>
    private delegate Node Embed(Node node);

    public static JsonObject Build()
    {
        var schema = new TwinSchema();
        var root = schema.OfKeys(node => node);
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root["definitions"] = schema._definitions;
        return root;
    }

    private static MapNode Map(params Entry[] entries) => new(default, entries);

    private static T? Ask<T>(Embed embed, Node probe)
        where T : ValueShape
    {
        T? first = null;
        var problems = new ProblemList { Listener = (node, asked) => first ??= node == probe ? asked as T : null };
        if (embed(probe) is MapNode twin)
            problems.Attempt(() => TwinFile.Probe(twin, problems));
        return first;
    }

    private static IEnumerable<string> WordsOf(JsonNode? schema) =>
        schema?["enum"]?.AsArray().Select(word => (string?)word ?? "")
        ?? schema?["anyOf"]?.AsArray().SelectMany(WordsOf)
        ?? [];

    private JsonObject Of(Embed embed, string name)
    {
        var scalar = Ask<ValueShape.Scalar>(embed, ScalarNode.Of("1"))?.Schema();
        List<JsonObject> forms = scalar is null ? [] : [scalar];
        if (Ask<ValueShape.List>(embed, new ListNode(default, [])) is not null)
            forms.Add(new() { ["type"] = "array", ["items"] = Of(node => embed(new ListNode(default, [node])), name) });
        // One reader may allow other ranges elsewhere. The plain value in its place tells which, or else the map around it.
        if (Ask<ValueShape.Keys>(embed, Map()) is { } keys)
        {
            forms.Add(
                new()
                {
                    ["$ref"] =
                        $"#/definitions/{Define(embed, (keys.Reader, scalar?.ToJsonString() ?? _defining), name)}",
                }
            );
        }
        else if (Ask<ValueShape.Named>(embed, Map()) is not null)
        {
            forms.Add(
                new()
                {
                    ["type"] = "object",
                    ["additionalProperties"] = Of(node => embed(Map(new Entry("x", default, node))), name),
                }
            );
        }

        return forms.Count > 1 ? new() { ["anyOf"] = new JsonArray([.. forms]) } : forms.FirstOrDefault() ?? [];
    }

    private string Define(Embed embed, (object, string) identity, string key)
    {
        if (_names.TryGetValue(identity, out var known))
            return known;
        var name = _names[identity] = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? key : $"{key}_{number}")
            .First(free => !_names.ContainsValue(free));
        (var outer, _defining) = (_defining, name);
        _definitions[name] =
            Ask<ValueShape.Keys>(embed, Map())?.Missing.Contains(KindKey) == true ? OfKinds(embed) : OfKeys(embed);
        _defining = outer;
        return name;
    }

    /// <summary>A map whose keys depend on its type.</summary>
    private JsonObject OfKinds(Embed embed)
    {
        var kinds = Of(node => embed(Map(new Entry(KindKey, default, node))), KindKey);
        JsonObject Having(JsonObject kind) =>
            new()
            {
                ["properties"] = new JsonObject { [KindKey] = kind },
                ["required"] = new JsonArray(KindKey),
            };
        var cases = WordsOf(kinds)
            .Select(word => new JsonObject
            {
                ["if"] = Having(new() { ["const"] = word }),
                ["then"] = OfKeys(embed, new Entry(KindKey, default, ScalarNode.Of(word))),
            })
            .ToList();
        var schema = Having(kinds);
        (schema["type"], schema["allOf"]) = ("object", new JsonArray([.. cases]));
        return schema;
    }

    /// <summary>Some keys are read only beside another, so each key, and each of its words, is also tried as company for the rest.</summary>
    private JsonObject OfKeys(Embed embed, params Entry[] given)
    {
        var (properties, companies, defaults) = (
            new JsonObject(),
            new Queue<MapNode>([Map(given)]),
            new Dictionary<string, double>()
        );
        HashSet<string>? required = null;
        while (companies.TryDequeue(out var company))
        {
            if (Ask<ValueShape.Keys>(embed, company) is not { } keys)
                continue;
            (required ??= [.. keys.Missing]).IntersectWith(
                keys.Missing.Concat(company.Entries.Select(entry => entry.Key))
            );
            foreach (var (key, value) in keys.Defaults)
                defaults.TryAdd(key, value);
            foreach (var key in keys.Known.Where(key => properties[key] is not JsonObject { Count: > 0 }).ToList())
            {
                var isNew = !properties.ContainsKey(key);
                properties[key] = Of(node => embed(company.With(new(key, default, node))), key);
                if (!isNew || company.Find(key) is not null)
                    continue;
                foreach (var word in WordsOf(properties[key]).DefaultIfEmpty("1"))
                    companies.Enqueue(company.With(new(key, default, ScalarNode.Of(word))));
            }
        }

        var map = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray([.. (required ?? []).Select(key => (JsonNode)key)]),
            ["additionalProperties"] = false,
        };
        if (
            KeyTopic.Of(
                given is [{ Value: ScalarNode type }] ? type.Text : null,
                properties.Select(property => property.Key)
            )
            is not { } topic
        )
        {
            return map;
        }

        (map["title"], map["description"]) = (topic.Name, topic.About);
        foreach (var (key, form) in properties)
        {
            // A default that is told in words depends on other keys.
            var meaning = topic.PartWith(key).OwnKeys[key];
            form?["description"] = meaning.Default is null or "required"
                ? $"{meaning.Text}."
                : $"{meaning.Text}. Default: {meaning.Default}.";
            if (meaning.Default is null && defaults.TryGetValue(key, out var number))
                form?["default"] = number;
        }

        return map;
    }
}
