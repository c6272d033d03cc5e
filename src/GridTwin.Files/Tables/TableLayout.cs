namespace GridTwin.Files;

/// <summary>Finds the header of a delimited file: under its title rows, and above any row of units.</summary>
internal static class TableLayout
{
    public const int SampleRows = 200;

    public static Table Find(TextFile file, char separator, List<TableRow> rows)
    {
        var firstData = FirstData(rows);
        if (firstData < 0)
        {
            throw new InputException(
                file.At(1),
                "The file has no rows of data.",
                "Check that this is the right file, and that it was saved as CSV."
            );
        }

        var titles = rows.Take(firstData)
            .Where(row => !IsData(row) && row.Filled >= Math.Min(2, rows[firstData].Filled))
            .ToList();
        var units =
            firstData > 1
            && titles.Count > 0
            && IsUnits(rows[firstData - 1])
            && !IsData(rows[firstData - 2])
            && rows[firstData - 2].Filled >= rows[firstData].Filled
                ? rows[firstData - 1]
                : null;
        if (units is not null)
            titles.Remove(units);
        var header =
            titles.Count > 0
                ? titles.Last(row => row.Filled == titles.Max(title => title.Filled))
                : new TableRow(0, [.. rows[firstData].Cells.Select((_, index) => $"{index + 1}")]);

        // Files that were joined together repeat their header. Notes may follow the last row.
        var end = rows.FindLastIndex(row => row.Filled > 1 || header.Cells.Length == 1 || IsData(row)) + 1;
        var data = rows.Take(end)
            .Skip(header.Line == 0 ? firstData : 0)
            .Where(row => row.Line > (units ?? header).Line && !row.Cells.AsSpan().SequenceEqual(header.Cells))
            .ToList();
        if (
            data.Find(row =>
                row.Cells.Length > header.Cells.Length
                && row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0)
            ) is
            { } wide
        )
        {
            throw new InputException(
                file.At(wide.Line),
                $"The row has {wide.Cells.Length} cells, but the header has {header.Cells.Length}.",
                "Put quotes around values that hold the separator, or write numbers with a decimal point."
            );
        }

        if (data.Count == 0)
        {
            throw new InputException(
                file.At(header.Line),
                "The file has no rows of data.",
                "Check that this is the right file."
            );
        }

        var names = units is null
            ? header.Cells
            :
            [
                .. header.Cells.Select(
                    (name, column) =>
                        PhysicalDimension.IsUnit(units[column].Trim('[', ']', '(', ')'))
                            ? $"{name} [{units[column].Trim('[', ']', '(', ')')}]"
                            : name
                ),
            ];
        return new(file, separator, header with { Cells = names }, data)
        {
            Titles = [.. rows.TakeWhile(row => row.Line < header.Line)],
        };
    }

    public static int MostCommon(IEnumerable<int> counts) =>
        counts.CountBy(count => count).OrderBy(group => (group.Value, group.Key)).LastOrDefault().Key;

    /// <summary>A title may hold numbers and dates too. Where most rows have a date in one column, the data start with that.</summary>
    private static int FirstData(List<TableRow> rows)
    {
        var sample = rows.Take(SampleRows).ToList();
        var filled = MostCommon(sample.Select(row => row.Filled));
        var dated = MostCommon(
            sample.Select(row => Array.FindIndex(row.Cells, cell => WrittenTimestamp.Parse(cell) is not null))
        );
        var byShape = rows.FindIndex(row => row.Filled >= filled && IsData(row));
        if (dated < 0 || byShape < 0)
            return byShape;

        var names = sample.FindLastIndex(row =>
            !IsData(row)
            && row.Filled >= filled
            && sample.Skip(sample.IndexOf(row) + 1).Take(1).Any(next => WrittenTimestamp.Parse(next[dated]) is not null)
            && !sample.TakeWhile(other => other != row).Any(other => other.Cells.SequenceEqual(row.Cells))
        );
        return
            names >= byShape
            && sample.Take(names).Count(row => WrittenTimestamp.Parse(row[dated]) is not null) <= 2
            && !sample.Take(byShape).Any(row => row.Filled >= filled)
            ? names + 1
            : byShape;
    }

    private static bool IsData(TableRow row) =>
        row.Cells.Any(cell => NumberColumn.LooksNumeric(cell) || WrittenTimestamp.Parse(cell) is not null);

    private static bool IsUnits(TableRow row) =>
        row.Cells.Count(cell => PhysicalDimension.IsUnit(cell.Trim('[', ']', '(', ')'))) is > 0 and var units
        && units >= row.Filled - 2;
}
