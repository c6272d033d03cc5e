using System.Text;
using System.Text.Json;

namespace GridTwin.Files;

/// <summary>
/// Reads the first list of objects in a JSON file as a table, with a row for each object and a column for each key.
/// Nested objects are flattened, and a nested list is represented by its first item.
/// </summary>
internal static class JsonRows
{
    public static bool LooksLikeJson(string content) =>
        content.AsSpan().TrimStart() is ['{' or '[', .. var rest] && rest.TrimStart() is ['"' or '{' or '}' or ']', ..];

    public static Table Read(TextFile file)
    {
        var columns = new OrderedDictionary<string, int>();
        var rows = ReadRows(file, columns);
        if (rows.Count == 0)
        {
            throw new InputException(
                file.At(1),
                "The JSON file holds no list of objects.",
                "Check that this is the right file, or export it as CSV."
            );
        }

        var header = new TableRow(Line: 1, [.. columns.Keys]);
        return new Table(file, Separator: ',', header, rows);
    }

    /// <summary>Adds each key to <paramref name="columns"/>, with its index, when it first appears.</summary>
    private static List<TableRow> ReadRows(TextFile file, OrderedDictionary<string, int> columns)
    {
        var bytes = Encoding.UTF8.GetBytes(file.Content);
        var options = new JsonReaderOptions { AllowTrailingCommas = true, MaxDepth = InputLimits.MaxNesting };
        var reader = new Utf8JsonReader(bytes, options);
        var rows = new List<TableRow>();
        var line = 1;
        var previousStart = 0;
        try
        {
            MoveToFirstObjectInList(ref reader);
            while (reader.TokenType == JsonTokenType.StartObject)
            {
                var start = (int)reader.TokenStartIndex;
                line += bytes.AsSpan(previousStart..start).Count((byte)'\n');
                previousStart = start;

                var cells = new Dictionary<int, string>();
                Flatten(JsonElement.ParseValue(ref reader), columns, cells);
                RequireTableSize(columns.Count, rows.Count, file.At(line));
                var ordered = Enumerable.Range(0, columns.Count).Select(column => cells.GetValueOrDefault(column, ""));
                rows.Add(new TableRow(line, [.. ordered]));
                reader.Read();
            }
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            var errorLine = exception is JsonException { LineNumber: { } fromZero } ? (int)fromZero + 1 : line;
            throw new InputException(
                file.At(errorLine),
                "The JSON is not valid on this line.",
                "If the download was cut short, fetch it again, or add ']}' after the last complete object."
            );
        }

        return rows;
    }

    private static void MoveToFirstObjectInList(ref Utf8JsonReader reader)
    {
        var previous = JsonTokenType.None;
        while (reader.Read())
        {
            if (previous == JsonTokenType.StartArray && reader.TokenType == JsonTokenType.StartObject)
                return;
            previous = reader.TokenType;
        }
    }

    private static void RequireTableSize(int columnCount, int rowCount, SourceLocation location)
    {
        if (columnCount > InputLimits.MaxColumns || (long)columnCount * rowCount > Table.MaxCells)
        {
            throw new InputException(
                location,
                "The objects have too many different keys to be a table.",
                "Check that this is the right file."
            );
        }
    }

    private static void Flatten(JsonElement item, OrderedDictionary<string, int> columns, Dictionary<int, string> cells)
    {
        foreach (var member in item.EnumerateObject())
        {
            var isList = member.Value.ValueKind == JsonValueKind.Array;
            var value = isList ? member.Value.EnumerateArray().FirstOrDefault() : member.Value;
            switch (value.ValueKind)
            {
                case JsonValueKind.Object:
                    Flatten(value, columns, cells);
                    break;
                case JsonValueKind.String or JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False:
                    columns.TryAdd(member.Name, columns.Count);
                    cells.TryAdd(columns[member.Name], value.ToString().Trim());
                    break;
            }
        }
    }
}
