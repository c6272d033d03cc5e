using System.Text;
using System.Text.Json;

namespace GridTwin.Files;

/// <summary>Reads the first list of objects in a JSON file as a table. Of a list within an object, its first item's members count.</summary>
internal static class JsonRows
{
    public static bool LooksLikeJson(string content) =>
        content.AsSpan().TrimStart() is ['{' or '[', .. var rest] && rest.TrimStart() is ['"' or '{' or '}' or ']', ..];

    public static Table Read(TextFile file)
    {
        var bytes = Encoding.UTF8.GetBytes(file.Content);
        var (columns, rows) = (new OrderedDictionary<string, int>(), new List<TableRow>());
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { AllowTrailingCommas = true, MaxDepth = InputLimits.Nesting }
        );
        var (line, counted) = (1, 0);
        try
        {
            var before = JsonTokenType.None;
            while (
                reader.Read() && !(before == JsonTokenType.StartArray && reader.TokenType == JsonTokenType.StartObject)
            )
            {
                before = reader.TokenType;
            }

            for (; reader.TokenType == JsonTokenType.StartObject; reader.Read())
            {
                (line, counted) = (
                    line + bytes.AsSpan(counted, (int)reader.TokenStartIndex - counted).Count((byte)'\n'),
                    (int)reader.TokenStartIndex
                );
                var cells = new Dictionary<int, string>();
                Flatten(JsonElement.ParseValue(ref reader), columns, cells);
                if (columns.Count > InputLimits.Columns || (long)columns.Count * rows.Count > InputLimits.Bytes / 2)
                {
                    throw new InputException(
                        file.At(line),
                        "The objects have too many different keys to be a table.",
                        "Check that this is the right file."
                    );
                }

                rows.Add(
                    new(
                        line,
                        [.. Enumerable.Range(0, columns.Count).Select(column => cells.GetValueOrDefault(column, ""))]
                    )
                );
            }
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new InputException(
                file.At((int)((exception as JsonException)?.LineNumber + 1 ?? line)),
                "This is not valid JSON here.",
                "If the download was cut short, fetch it again, or close the last whole object with ']}'."
            );
        }

        return rows.Count > 0
            ? new(file, ',', new(1, [.. columns.Keys]), rows)
            : throw new InputException(
                file.At(1),
                "The JSON file holds no list of objects.",
                "Check that this is the right file, or export it as CSV."
            );
    }

    private static void Flatten(JsonElement item, OrderedDictionary<string, int> columns, Dictionary<int, string> cells)
    {
        foreach (var member in item.EnumerateObject())
        {
            var value =
                member.Value.ValueKind == JsonValueKind.Array
                    ? member.Value.EnumerateArray().FirstOrDefault()
                    : member.Value;
            if (value.ValueKind == JsonValueKind.Object)
                Flatten(value, columns, cells);
            if (
                value.ValueKind
                is JsonValueKind.Object
                    or JsonValueKind.Array
                    or JsonValueKind.Null
                    or JsonValueKind.Undefined
            )
            {
                continue;
            }

            columns.TryAdd(member.Name, columns.Count);
            cells.TryAdd(columns[member.Name], value.ToString().Trim());
        }
    }
}
