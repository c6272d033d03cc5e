namespace GridTwin.Files;

/// <summary>
/// Notices when only part of a quantity is read. Meters with a day and a night register give each its own column or
/// rows, and fill only one of them at a time.
/// </summary>
internal static class SeriesParts
{
    private const int MaxValuesExamined = 20;

    public static IEnumerable<Problem> LeftOut(SeriesFile file, Table whole, List<RowFilter> filters)
    {
        if (file.Times is not { } times)
            yield break;

        if (ColumnsThatTakeTurns(file) is [var first, ..] columns)
        {
            var names = $"[{file.Table.NameOf(file.Columns[0])}, {file.Table.NameOf(first)}]";
            yield return Warning(
                file,
                "The columns",
                columns.Select(file.Table.NameOf),
                file.Format.HowToState("column", names)
            );
        }

        foreach (var filter in filters.Where(filter => filter.Values.Count == 1))
        {
            var values = ValuesThatTakeTurns(whole, times, filter);
            if (values.Count == 0)
                continue;
            var both = file.Format.HowToState("where", $"{{{filter.Column}: [{filter.Values[0]}, {values[0]}]}}");
            yield return Warning(file, "The rows with", values, both);
        }
    }

    private static Problem Warning(SeriesFile file, string what, IEnumerable<string> names, string example) =>
        new(
            file.Table.At(file.Table.Header),
            $"{what} {string.Join(", ", names.Select(Spelling.Quote))} have values only at the times that this "
                + "series lacks, "
                + "so it may be only one register of a meter.",
            $"To add registers up, name them all, as in {example}.",
            IsWarning: true
        );

    private static List<int> ColumnsThatTakeTurns(SeriesFile file)
    {
        var table = file.Table;
        if (file.Columns is not [var chosen] || !file.Readings.Rows.Exists(reading => reading.IsMissing))
            return [];

        bool IsFilled(TableRow row, int column) => !NumberColumn.IsMissing(row.Utf8(column));
        return table.Columns(column =>
            column != chosen
            && StartAlike(table.Header[column], table.Header[chosen])
            && table.MostCellsMatch(column, NumberColumn.LooksNumeric)
            && !table.Rows.Any(row => IsFilled(row, column) && IsFilled(row, chosen))
        );
    }

    private static List<string> ValuesThatTakeTurns(Table whole, TimeColumn times, RowFilter filter)
    {
        var column = whole.Column(filter.Column, filter.Place);
        var others = whole
            .DistinctValues(column, MaxValuesExamined)
            .FindAll(value => filter.IndexOf(value) < 0 && StartAlike(value, filter.Values[0]));
        if (others.Count == 0)
            return [];

        // Registers change over within a day, so the first rows show whether two share any time.
        var firstRows = whole
            .Rows.Take(Table.SampleRows * MaxValuesExamined)
            .ToLookup(row => row[column], StringComparer.OrdinalIgnoreCase);
        var chosenTimes = firstRows[filter.Values[0]].Select(times.TextOf).ToHashSet();
        return others.FindAll(value =>
            chosenTimes.Count > 0
            && firstRows[value].Any()
            && !firstRows[value].Select(times.TextOf).Any(chosenTimes.Contains)
        );
    }

    /// <summary>Whether two names of several words have the same first word.</summary>
    private static bool StartAlike(string one, string other)
    {
        var words = one.Split(' ', '_');
        return words.Length > 1 && words[0].Equals(other.Split(' ', '_')[0], StringComparison.OrdinalIgnoreCase);
    }
}
