using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// A table whose rows are read like maps in the twin, with a column for each key. The keys beside <c>file</c> stand in
/// for cells that are absent or empty.
/// </summary>
/// <param name="RowName">What messages call a row.</param>
/// <param name="OtherNamesByKey">The names by which a column is found where it is not named after its key.</param>
internal sealed record KeyTable(string RowName, OrderedDictionary<string, string[]> OtherNamesByKey)
{
    /// <summary>The key that tells the rows apart. It has no common value, and no cell of it may be empty.</summary>
    public required string OwnKey { get; init; }

    public required string[] NumberKeys { get; init; }

    /// <summary>The keys whose cells hold several values.</summary>
    public string[] ListKeys { get; init; } = [];

    /// <summary>Of each of these groups, one key must have a column or a common value.</summary>
    public required string[][] RequiredKeys { get; init; }

    /// <summary>The key whose value a cell seems to be, so that an unread column of those is noticed.</summary>
    public Func<string, string?> KeyOfCell { get; init; } = _ => null;

    /// <summary>Hands each row to a reader, in order.</summary>
    public void Read(Field file, Section section, ReadContext context, Action<Field> readRow)
    {
        var source = DataFile.ReadUntimed(file, section, context);
        var named = section.Optional("columns")?.AsSection(ReadColumnNames) ?? [];
        var defaults = new MapNode(section.Self.Place, []);
        foreach (var key in OtherNamesByKey.Keys.Where(key => key != OwnKey))
        {
            if (section.Optional(key) is { Node: { } value } field)
                defaults = defaults.With(new Entry(key, field.Place, value));
        }

        context.Problems.Attempt(ReadRows);

        Table ReadRows()
        {
            var usualNames = OtherNamesByKey.SelectMany(names => names.Value.Append(names.Key));
            string[] names = [.. usualNames, .. named.Values.Select(name => name.AsText() ?? "")];
            var whole = context.OpenTable(source.File, source.Choice, names);
            var columns = FindColumns(whole, named, defaults, context.Problems);
            var table = source.Filter(UnitsRow.Remove(whole, columns));
            var numbers = NumberKeys
                .Where(columns.ContainsKey)
                .ToDictionary(key => key, key => new NumberColumn(table, columns[key], source.Format));

            foreach (var row in table.Rows)
            {
                var keys = new MapNode(table.At(row), defaults.Entries);
                foreach (var (key, column) in columns.Where(each => !NumberColumn.IsMissing(row[each.Value])))
                {
                    var number = numbers.GetValueOrDefault(key)?.Read(row, context.Problems);
                    keys = keys.With(new Entry(key, table.At(row), NodeOf(key, row[column], number, table.At(row))));
                }

                var field = new Field(keys, RowName, table.At(row), context.Problems);
                if (keys.Find(OwnKey) is null && columns.ContainsKey(OwnKey))
                    field.Error($"has no {OwnKey}.", $"Fill in its {OwnKey}, or remove the row.");
                else
                    readRow(field);
            }
            return table;
        }
    }

    private Dictionary<string, Field> ReadColumnNames(Section section)
    {
        var named = new Dictionary<string, Field>();
        foreach (var key in OtherNamesByKey.Keys)
        {
            if (section.Optional(key) is { } field && field.AsText() is not null)
                named[key] = field;
        }
        return named;
    }

    private Dictionary<string, int> FindColumns(
        Table table,
        Dictionary<string, Field> named,
        MapNode defaults,
        ProblemList problems
    )
    {
        var columns = new Dictionary<string, int>();
        foreach (var (key, otherNames) in OtherNamesByKey)
        {
            var column = named.TryGetValue(key, out var field)
                ? table.Column(field.AsText() ?? key, field.Place)
                : otherNames.Prepend(key).Select(table.Find).FirstOrDefault(found => found is not null);
            if (column is { } found)
                columns[key] = found;
        }

        bool IsGiven(string key) => columns.ContainsKey(key) || defaults.Find(key) is not null;

        var header = table.At(table.Header);
        if (Array.Find(RequiredKeys, keys => !keys.Any(IsGiven)) is [var missing, ..])
            throw new InputException(header, $"{table.File.Name} has no column for {missing}.", HowToGive(missing));

        var absentKeys = OtherNamesByKey.Keys.Where(key => !IsGiven(key)).ToList();
        foreach (var unused in table.Columns(column => table.IsNamed(column) && !columns.ContainsValue(column)))
        {
            var byCells = absentKeys.Find(absent => table.MostCellsMatch(unused, cell => KeyOfCell(cell) == absent));
            if ((Spelling.Nearest(table.Header[unused], absentKeys) ?? byCells) is { } key)
            {
                problems.Warn(
                    header,
                    $"The column {Spelling.Quote(table.Header[unused])} is not read.",
                    HowToGive(key)
                );
            }
        }
        return columns;
    }

    private string HowToGive(string key)
    {
        var byColumn = $"Name its column with 'columns: {{{key}: …}}'";
        return key == OwnKey ? $"{byColumn}." : $"{byColumn}, or give one value for all with '{key}: …' beside 'file'.";
    }

    private Node NodeOf(string key, string cell, double? number, SourceLocation place)
    {
        ScalarNode Scalar(string text) => new(place, text, isQuoted: true);

        // A cell that is no number has been reported, and a valid one stands in for it.
        if (number is { } value)
            return Scalar(double.IsNaN(value) ? "1" : value.ToString(CultureInfo.InvariantCulture));
        if (!ListKeys.Contains(key))
            return Scalar(cell);

        var items = cell.Trim('[', ']').Split([' ', ',', ';', '/', '|'], StringSplitOptions.RemoveEmptyEntries);
        return new ListNode(place, [.. items.Select(Scalar)]);
    }
}
