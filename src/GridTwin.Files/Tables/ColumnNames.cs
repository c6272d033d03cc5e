namespace GridTwin.Files;

/// <summary>Finds a table's columns by name. Those that share a name are told apart as <c>Usage #2</c>.</summary>
internal static class ColumnNames
{
    // Each value is rounded, so the totals of one quantity at two intervals differ a little.
    private const double MaxRelativeDifference = 0.005;

    /// <summary>
    /// The column of that name, or null. Letter case, spaces, punctuation and a unit in brackets matter only where
    /// they tell two columns apart.
    /// </summary>
    public static int? Find(Table table, string name)
    {
        var headers = table.Header.Cells;
        var normalised = Table.NormaliseName(name);
        List<int> Matching(Func<string, string> shorten) =>
            table.Columns(column =>
                table.IsNamed(column) && Table.NormaliseName(shorten(headers[column])) == normalised
            );

        var matches = table.Columns(column => headers[column] == name);
        if (matches.Count == 0 && name.Contains('#', StringComparison.Ordinal))
            matches = table.Columns(column => UniqueName(table, column) == name);
        if (matches.Count == 0)
            matches = Matching(header => header);
        if (matches.Count > 1)
            return FullestOfOneQuantity(table, matches) ?? throw Ambiguous(table, name, matches);

        if (matches.Count == 0)
            matches = Matching(WithoutLastBracket);
        if (matches.Count == 0)
            matches = Matching(Table.WithoutUnit);
        if (matches is [var only])
            return only;

        var aliases = table.Aliases.Where(alias => Table.NormaliseName(alias.Key) == normalised);
        return aliases.Select(alias => (int?)alias.Value).FirstOrDefault();
    }

    /// <summary>A column's header, with its number among those of the same name if there are several.</summary>
    public static string UniqueName(Table table, int column)
    {
        var headers = table.Header.Cells.AsSpan();
        var name = headers[column];
        return headers.Count(name) == 1 ? name : $"{name} #{headers[..column].Count(name) + 1}";
    }

    /// <summary>
    /// Some files give one quantity twice: in copies of a column, or by the hour beside the quarter-hour. Any of these
    /// columns is then right, and the one with the most values is best. Null if the columns differ.
    /// </summary>
    public static int? FullestOfOneQuantity(Table table, List<int> columns)
    {
        int ValueCount(int column) => table.Rows.Count(row => !NumberColumn.IsMissing(row.Utf8(column)));

        var fullest = columns.MaxBy(ValueCount);
        bool IsCopy(int column) => table.Rows.All(row => row.Utf8(column).SequenceEqual(row.Utf8(fullest)));
        bool IsCoarser(int column) =>
            ValueCount(column) * 2 <= ValueCount(fullest) + 1 && SumsAgree(table, column, fullest);

        return columns.TrueForAll(column => IsCopy(column) || IsCoarser(column)) ? fullest : null;
    }

    private static bool SumsAgree(Table table, int one, int other) =>
        NumberColumn.DecimalMarks.Any(mark =>
        {
            var sum = NumberColumn.Sum(table.Rows, one, mark);
            var otherSum = NumberColumn.Sum(table.Rows, other, mark);
            return Math.Abs(sum - otherSum) < MaxRelativeDifference * Math.Abs(sum);
        });

    private static string WithoutLastBracket(string name)
    {
        var bracket = name.AsSpan().LastIndexOfAny('[', '(');
        return bracket > 0 ? name[..bracket] : name;
    }

    private static InputException Ambiguous(Table table, string name, List<int> columns)
    {
        var names = columns.Take(Table.MaxColumnsListed).Select(column => Spelling.Quote(UniqueName(table, column)));
        return new InputException(
            table.At(table.Header),
            $"{columns.Count} columns are called {Spelling.Quote(name)}.",
            $"Name the one that you want as one of {string.Join(", ", names)}, or rename all but one."
        );
    }
}
