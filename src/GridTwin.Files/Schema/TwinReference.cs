using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace GridTwin.Files;

/// <summary>The manual's page of all keys, as Markdown, made from the JSON Schema.</summary>
internal sealed class TwinReference
{
    private const string Preface = """
        # Twin reference

        Every key of a [twin file](twin.md). `gridtwin schema --markdown` makes this page from the twin's schema.
        No number may be beyond ±1e9. A key with no default is optional, unless its meaning says when it is needed.

        """;

    private readonly JsonObject _schema;
    private readonly List<(KeyTopic Topic, JsonObject Map)> _maps = [];

    private TwinReference(JsonObject schema) => Collect(_schema = schema);

    public static string Markdown(JsonObject schema) => new TwinReference(schema).Write();

    private static KeyTopic TopicOf(JsonNode map) =>
        KeyTopic.All.FirstOrDefault(topic => topic.Name == (string?)map["title"])
        ?? throw new InvalidOperationException(
            $"No topic has just the keys {string.Join(", ", map["properties"]?.AsObject().Select(key => key.Key) ?? [])}."
        );

    private static string Link(KeyTopic topic) => $"[{topic.Name}](#{topic.Name})";

    private static IEnumerable<JsonNode> Items(JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    private static string Range(JsonNode number) =>
        ((double?)number["minimum"], (double?)number["maximum"]) switch
        {
            (null, _) => " above 0",
            (< -1e8, _) => "",
            (var least, > 1e8) => $" from {least}",
            var (least, most) => $" from {least} to {most}",
        };

    private JsonNode? Target(JsonNode node) =>
        (string?)node["$ref"] is { } reference ? _schema["definitions"]?[reference.Split('/')[^1]] : null;

    /// <summary>Maps in the order in which a reader of the twin meets them.</summary>
    private void Collect(JsonNode? node)
    {
        if (node is not JsonObject form || _maps.Exists(known => known.Map == form))
            return;
        foreach (var kind in Items(form["allOf"]))
            Collect(kind["then"]);
        foreach (
            var inner in Items(form["anyOf"])
                .Append(Target(form))
                .Append(form["items"])
                .Append(form["additionalProperties"])
        )
        {
            Collect(inner);
        }

        if (form["allOf"] is not null || form["properties"] is not JsonObject keys)
            return;
        _maps.Add((TopicOf(form), form));
        foreach (var key in keys)
            Collect(key.Value);
    }

    private string Write()
    {
        var page = new StringBuilder(Preface);
        var topics = _maps.SelectMany(each => each.Topic.Parts).Distinct().ToList();
        var types = _maps
            .Where(each => each.Map["properties"]?["type"] is not null)
            .Select(each => each.Topic)
            .ToList();
        page.Append(
            CultureInfo.InvariantCulture,
            $"\nThe types of asset are {string.Join(", ", types.Select(Link))}.\n"
        );
        foreach (var topic in topics.Take(1).Union(types).Union(topics))
        {
            var includes = topic.Includes.Select(name => Link(topic.Parts.First(part => part.Name == name))).ToList();
            page.Append(
                CultureInfo.InvariantCulture,
                $"\n## {topic.Name}\n\n{topic.About}{(includes.Count > 0 ? $" It has the keys of {string.Join(" and ", includes)}." : "")}\n"
            );
            if (topic.OwnKeys.Count > 0)
                page.Append("\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n");
            foreach (var (key, meaning) in topic.OwnKeys)
                page.Append(Row(topic, key, meaning));
        }

        return page.ToString();
    }

    /// <summary>Where the maps that share a key disagree on its range or its default, neither is given.</summary>
    private string Row(KeyTopic topic, string key, KeyDescription meaning)
    {
        var maps = _maps
            .Where(each => each.Topic.Parts.Contains(topic) && each.Topic.PartWith(key) == topic)
            .Select(each => each.Map)
            .ToList();
        var forms = maps.Select(map => map["properties"]?[key]).OfType<JsonNode>().ToList();
        var takes = forms.Select(form => string.Join(" or ", Takes(form, withRanges: true))).Distinct().ToList()
            is [var only]
            ? only
            : string.Join(" or ", forms.SelectMany(form => Takes(form, withRanges: false)).Distinct());
        var fallback = maps.TrueForAll(map => Items(map["required"]).Any(name => (string?)name == key))
            ? "required"
            : meaning.Default
                ?? (
                    forms.Select(form => $"{(double?)form["default"]}").Distinct().ToList() is [var number]
                        ? number
                        : ""
                );
        return $"| `{key}` | {(key == "type" ? "text" : takes)} | {fallback} | {meaning.Text} |\n";
    }

    private IEnumerable<string> Takes(JsonNode form, bool withRanges)
    {
        string Inner(JsonNode inner) => string.Join(" or ", Takes(inner, withRanges));
        if (form["anyOf"] is { } forms)
        {
            List<string> each = [.. Items(forms).SelectMany(one => Takes(one, withRanges))];
            return each[^1].StartsWith("[profile]", StringComparison.Ordinal) ? [each[^1]] : each;
        }

        return form switch
        {
            _ when Target(form) is { } map => [map["allOf"] is null ? Link(TopicOf(map)) : "[asset](#asset)"],
            _ when form["enum"] is { } words => [string.Join(", ", Items(words).Select(word => $"`{word}`"))],
            _ when form["items"] is { } item => [$"list of {Inner(item)}"],
            _ when form["additionalProperties"] is { } value => [$"names, each with {Inner(value)}"],
            _ when (string?)form["title"] is { } title => [title],
            _ when form["maximum"] is not null => [$"{form["type"]}{(withRanges ? Range(form) : "")}"],
            _ => [form["type"] is null ? "anything" : "text"],
        };
    }
}
