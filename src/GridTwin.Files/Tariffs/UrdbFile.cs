using System.Text;
using System.Text.Json;

namespace GridTwin.Files;

/// <summary>
/// Finds a record of the US Utility Rate Database in a JSON file: bare, in a list, or in the API's wrapper. Its keys
/// are put in lower case, and its nulls are dropped.
/// </summary>
internal sealed class UrdbFile(TextFile file)
{
    private const int MaxLabelsSuggested = 10;

    private readonly JsonText _json = new(file);

    public MapNode Record(Field? label)
    {
        var root = _json.Read(Parse, fix: "Use the tariff's JSON as it was downloaded.");
        var items = (root as MapNode)?.Find("items")?.Value ?? root;
        List<MapNode> records = items is ListNode list
            ? [.. list.Items.OfType<MapNode>()]
            : [.. new[] { items }.OfType<MapNode>()];
        if (records.Count == 0)
        {
            throw new InputException(
                file.At(1),
                "The file holds no tariff.",
                "Download the record again, by its label."
            );
        }

        var wanted = label?.AsText();
        var chosen = wanted is null ? records : records.FindAll(record => LabelOf(record) == wanted);
        if (chosen.Count == 1)
            return chosen[0];

        var labels = string.Join(", ", records.Select(LabelOf).OfType<string>().Take(MaxLabelsSuggested));
        var which = wanted is null ? "" : $" with the label {Spelling.Quote(wanted)}";
        throw new InputException(
            label?.Place ?? file.At(1),
            $"{file.Name} holds {Text.Count(chosen.Count, "tariff")}{which}.",
            labels.Length > 0
                ? $"Choose one with 'label' beside 'urdb'. Its labels include {labels}."
                : "Keep one tariff in it, and give no 'label'."
        );
    }

    private static string? LabelOf(MapNode record) => (record.Find("label")?.Value as ScalarNode)?.Text;

    private Node Parse()
    {
        var reader = _json.NewReader(allowsSeveralValues: false);
        reader.Read();
        var root = ReadValue(ref reader);

        // This throws if anything follows the value.
        reader.Read();
        return root;
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        var place = PlaceOf(ref reader);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                return new MapNode(place, ReadEntries(ref reader));
            case JsonTokenType.StartArray:
                var items = new List<Node>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader));
                return new ListNode(place, items);
            case JsonTokenType.String:
                return new ScalarNode(place, reader.GetString() ?? "", isQuoted: true);
            default:
                return new ScalarNode(place, Encoding.UTF8.GetString(reader.ValueSpan), isQuoted: false);
        }
    }

    private List<Entry> ReadEntries(ref Utf8JsonReader reader)
    {
        var entries = new List<Entry>();
        var keys = new HashSet<string>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var place = PlaceOf(ref reader);
            var key = (reader.GetString() ?? "").Trim().ToLowerInvariant();
            if (!keys.Add(key))
            {
                throw new InputException(
                    place,
                    $"The field {Spelling.Quote(key)} is given twice.",
                    "Remove one of the two."
                );
            }

            reader.Read();
            var value = ReadValue(ref reader);
            if (value is not ScalarNode { IsNull: true })
                entries.Add(new Entry(key, place, value));
        }

        return entries;
    }

    private SourceLocation PlaceOf(ref Utf8JsonReader reader) => file.At(_json.LineOf(ref reader));
}
