namespace GridTwin.Files;

/// <summary>One entry of <c>where</c>: keeps the rows that have any of these values in a column.</summary>
internal sealed record RowFilter(string Column, IReadOnlyList<string> Values, SourceLocation Place)
{
    private const int MaxValuesSuggested = 30;

    public static RowFilter Read(string column, Field values) => new(column, values.AsTextOrList(), values.Place);

    /// <summary>The index among <see cref="Values"/> of a cell, or -1.</summary>
    public int IndexOf(string cell)
    {
        for (var index = 0; index < Values.Count; index++)
        {
            if (cell.Equals(Values[index], StringComparison.OrdinalIgnoreCase))
                return index;
        }

        return -1;
    }

    public Table Apply(Table table)
    {
        var column = table.Column(Column, Place);
        var kept = new List<int>();
        var found = new HashSet<int>();
        foreach (var row in table.Rows.Indices)
        {
            var match = IndexOf(table.Rows[row][column]);
            if (match < 0)
                continue;
            kept.Add(row);
            found.Add(match);
        }

        if (Values.FirstOrDefault(value => !found.Contains(IndexOf(value))) is not { } absent)
            return table with { Rows = table.Rows.At(kept) };

        throw new InputException(
            Place,
            $"No row of {table.File.Name} has {Spelling.Quote(absent)} in {Spelling.Quote(Column)}.",
            Spelling.Suggest(absent, table.DistinctValues(column, MaxValuesSuggested))
        );
    }
}
