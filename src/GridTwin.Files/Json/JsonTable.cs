using System.Text.Json;

namespace GridTwin.Files;

/// <summary>
/// Reads a list in a JSON file as a table, with a row for each item and a column for each key. Nested objects are
/// flattened, and a nested list is represented by its first item. A list within the items of another also gets their
/// values as columns.
/// </summary>
internal sealed class JsonTable
{
    private const string FixIfInvalid =
        "If the download was cut short, fetch it again, or close the brackets after the last complete object, "
        + "as in ']}'.";

    private static readonly string[] KeysOfUnits = ["unit", "units", "uom", "currency"];

    private readonly TextFile _file;
    private readonly JsonText _json;
    private readonly JsonList _list;
    private readonly List<JsonOutline> _path;
    private readonly RowStore _store;
    private readonly OrderedDictionary<JsonOutline, int> _columns = [];
    private readonly List<string?> _cells = [];

    private JsonTable(TextFile file, JsonText json, JsonList list)
    {
        _file = file;
        _json = json;
        _list = list;
        _path = list.Place.FromRoot();
        _store = new RowStore(file, expectedRows: Math.Min(list.Place.Count, InputLimits.MaxRows));
    }

    public static bool Recognises(ReadOnlySpan<char> start) =>
        start is ['{' or '[', .. var rest] && rest.TrimStart() is ['"' or '{' or '[' or '}' or ']', ..];

    public static Table Read(TextFile file, TableChoice choice)
    {
        var json = new JsonText(file);
        var outline = json.Read(() => JsonOutline.Survey(json), FixIfInvalid);
        var (list, doubt) = JsonList.Choose(outline, file, choice);
        var table = json.Read(new JsonTable(file, json, list).ReadRows, FixIfInvalid);
        return doubt is null ? table : table with { Notes = [doubt] };
    }

    private Table ReadRows()
    {
        var reader = _json.NewReader(allowsSeveralValues: true);
        while (reader.Read())
            Descend(ref reader, depth: 0);
        if (_store.Count == 0)
        {
            throw new InputException(
                _file.At(1),
                "The JSON file's list has no rows.",
                "Check that this is the right file."
            );
        }

        var (header, aliases) = NameColumns();
        return new Table(_file, Separator: ',', header, new TableRows(_store))
        {
            Aliases = aliases,
            Titles = [.. UnitsAroundList()],
        };
    }

    /// <summary>
    /// Follows the path to the list through the value at the reader, and leaves the reader at its end.
    /// </summary>
    private void Descend(ref Utf8JsonReader reader, int depth)
    {
        if (depth == _path.Count - 1)
        {
            ReadTarget(ref reader);
        }
        else if (_path[depth + 1].IsItem && reader.TokenType == JsonTokenType.StartArray)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                Descend(ref reader, depth + 1);
        }
        else if (!_path[depth + 1].IsItem && reader.TokenType == JsonTokenType.StartObject)
        {
            DescendIntoObject(ref reader, depth);
        }
        else
        {
            reader.Skip();
        }
    }

    private void DescendIntoObject(ref Utf8JsonReader reader, int depth)
    {
        string?[] outerCells = [.. _cells];
        if (_path[depth].IsItem)
        {
            // The item's own values may come after its list, so a copy of the reader goes ahead.
            var ahead = reader;
            Flatten(ref ahead, _path[depth], entersLists: false);
        }

        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var isOnPath = reader.ValueTextEquals(_path[depth + 1].Name);
            reader.Read();
            if (isOnPath)
                Descend(ref reader, depth + 1);
            else
                reader.Skip();
        }

        RestoreCells(outerCells);
    }

    private void ReadTarget(ref Utf8JsonReader reader)
    {
        var line = _json.LineOf(ref reader);
        string?[] outerCells = _cells.Count == 0 ? [] : [.. _cells];
        if (_list.IsByColumn && reader.TokenType == JsonTokenType.StartObject)
        {
            ReadColumns(ref reader, line, outerCells);
        }
        else if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            if (reader.TokenType == JsonTokenType.StartObject)
                Flatten(ref reader, _list.Place, entersLists: true);
            else
                ReadNumberedCells(ref reader);
            EndRow(line, outerCells);
        }
    }

    private void ReadNumberedCells(ref Utf8JsonReader reader)
    {
        for (var number = 1; reader.Read() && reader.TokenType != JsonTokenType.EndArray; number++)
            Flatten(ref reader, _list.Place.Member($"{number}"), entersLists: true);
    }

    /// <summary>Reads an object that has a list for each column.</summary>
    private void ReadColumns(ref Utf8JsonReader reader, int line, string?[] outerCells)
    {
        var wanted = JsonList.ColumnsOf(_list.Place).Select(items => items.Parent).ToHashSet();
        var lists = new List<(JsonOutline Place, List<string?> Cells)>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var member = _list.Place.Member(reader.GetString() ?? "");
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartArray && wanted.Contains(member))
                lists.Add((member, ReadTexts(ref reader)));
            else
                reader.Skip();
        }

        // A list of another length cannot be lined up with the rest.
        var rowCount = lists.Select(list => list.Cells.Count).DefaultIfEmpty().Max();
        lists.RemoveAll(list => list.Cells.Count != rowCount);
        for (var row = 0; row < rowCount; row++)
        {
            foreach (var (place, cells) in lists)
                SetCell(place, cells[row]);
            EndRow(line, outerCells);
        }
    }

    private static List<string?> ReadTexts(ref Utf8JsonReader reader)
    {
        var texts = new List<string?>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            texts.Add(JsonOutline.TextOf(ref reader));
            reader.Skip();
        }

        return texts;
    }

    private void Flatten(ref Utf8JsonReader reader, JsonOutline place, bool entersLists)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
            {
                var member = place.Member(reader.GetString() ?? "");
                reader.Read();
                Flatten(ref reader, member, entersLists);
            }
        }
        else if (reader.TokenType == JsonTokenType.StartArray)
        {
            for (var index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
            {
                if (index == 0 && entersLists)
                    Flatten(ref reader, place, entersLists);
                else
                    reader.Skip();
            }
        }
        else
        {
            SetCell(place, JsonOutline.TextOf(ref reader));
        }
    }

    private void SetCell(JsonOutline place, string? text)
    {
        if (text is null)
            return;

        _columns.TryAdd(place, _columns.Count);
        var column = _columns[place];
        while (_cells.Count <= column)
            _cells.Add(null);
        _cells[column] ??= text;
    }

    private void EndRow(int line, string?[] outerCells)
    {
        if (_columns.Count > InputLimits.MaxColumns || (long)_columns.Count * _store.Count > Table.MaxCells)
        {
            throw new InputException(
                _file.At(line),
                "The objects have too many different keys to be a table.",
                "Check that this is the right file."
            );
        }

        foreach (var cell in _cells)
            _store.AddCell(cell ?? "");
        _store.EndRow(line);
        RestoreCells(outerCells);
    }

    private void RestoreCells(string?[] cells)
    {
        _cells.Clear();
        _cells.AddRange(cells);
    }

    /// <summary>
    /// A column is named by its key, or by its path if it is nested and the key occurs elsewhere too.
    /// </summary>
    private (TableRow Header, Dictionary<string, int> Aliases) NameColumns()
    {
        var byKey = _columns.Keys.ToLookup(place => place.Name);
        var names = new List<string>();
        var aliases = new Dictionary<string, int>();
        foreach (var (place, column) in _columns)
        {
            var isOwnKey = place.Parent == _list.Place;
            var isUnique = byKey[place.Name].Count() == 1;
            names.Add(isOwnKey || isUnique ? place.Name : PathFromRow(place));
            aliases.TryAdd(PathFromRow(place), column);
            aliases.TryAdd(place.Name, column);
        }

        return (TableRow.Of(line: 1, names.Select(name => name.Replace((char)TableRow.CellEnd, ' '))), aliases);
    }

    private string PathFromRow(JsonOutline place) =>
        place.FromRoot().Contains(_list.Place) ? place.Path[_list.Place.Path.Length..].TrimStart('.') : place.Path;

    private IEnumerable<TableRow> UnitsAroundList()
    {
        var around = _list.IsByColumn ? _path : _path[..^1];
        foreach (var member in around.SelectMany(outer => outer.Members))
        {
            var isUnit = KeysOfUnits.Contains(member.Name, StringComparer.OrdinalIgnoreCase);
            if (isUnit && member is { Count: 1, FirstText: { } text })
                yield return TableRow.Of(line: 1, [member.Name, text]);
        }
    }
}
