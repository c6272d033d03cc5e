using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Finds the titles, header and units of a delimited file. It looks for the first row of data, and takes the row of
/// text above it that names the most columns as the header.
/// </summary>
internal static partial class TableLayout
{
    private const int MaxDatedTitles = 2;

    // A row of units may also have a label, and a format under the time.
    private const int MaxOtherCellsAmongUnits = 2;

    // The shortest day has this many hours.
    private const int MinNumberedColumns = 23;

    public static Table Find(
        TextFile file,
        char separator,
        TableRows rows,
        TableChoice choice,
        IReadOnlyList<string> columnNames
    )
    {
        var head = choice.HeaderLine is { } line
            ? HeadOnLine(file, rows, line, hasTextRows: columnNames.Count > 0)
            : HeadWith(columnNames, rows) ?? DetectHead(file, rows);

        // Rows that may hold only text are never told from titles by their lack of a date.
        if (columnNames.Count == 0)
            head = head with { DateColumn = DateColumn(rows.From(head.FirstData)) };

        var titles = rows.TakeWhile(row => row.Line < head.Header.Line).ToList();
        var header = head.Units is null ? head.Header : WithUnits(head.Header, head.Units);
        var table = new Table(file, separator, header, rows) { Titles = titles };
        return new TableBody(table, head, choice).Select();
    }

    /// <summary>The count that occurs most often. A tie goes to the larger, and no counts give 0.</summary>
    public static int MostCommon(IEnumerable<int> counts) =>
        counts.CountBy(count => count).OrderBy(group => (group.Value, group.Key)).LastOrDefault().Key;

    public static bool HasDate(TableRow row) => row.Cells.Any(WrittenTimestamp.IsTimestamp);

    public static bool IsData(TableRow row) =>
        HasDate(row) || (row.Cells.Any(NumberColumn.LooksNumeric) && !NumbersItsColumns(row));

    /// <summary>Whether a row counts up from 0 or 1, as the header above the hours of a day does.</summary>
    private static bool NumbersItsColumns(TableRow row)
    {
        var numbers = row.Cells.Where(NumberColumn.LooksNumeric).Select(SplitTimestamps.ParseCount).ToList();
        return numbers is [0 or 1, ..] and { Count: >= MinNumberedColumns }
            && numbers.Index().All(each => each.Item == numbers[0] + each.Index);
    }

    /// <summary>The column in which most of the first rows of data have their first date, or -1.</summary>
    private static int DateColumn(IEnumerable<TableRow> rows)
    {
        // Titles come first and may have dates too, so a tie goes to the later rows.
        var data = rows.Take(Table.SampleRows).Where(IsData).Reverse();
        var columns = data.Select(row => Array.FindIndex(row.Cells, WrittenTimestamp.IsTimestamp)).DefaultIfEmpty(-1);
        return columns.CountBy(column => column).MaxBy(group => (group.Value, IsDated: group.Key >= 0)).Key;
    }

    private static TableHead HeadOnLine(TextFile file, TableRows rows, int line, bool hasTextRows)
    {
        var index = rows.TakeWhile(row => row.Line < line).Count();
        if (index == rows.Count || rows[index].Line != line)
        {
            throw new InputException(
                file.At(line),
                "There is no header on this line: it is blank, a comment, or beyond the file's end.",
                $"Set '{TableChoice.HeaderLineKey}' to the line that names the columns, counted from 1."
            );
        }

        var textRows = hasTextRows ? [] : rows.From(index + 1).TakeWhile(row => !IsData(row)).ToList();
        return new TableHead(rows[index], textRows.Find(IsUnits), FirstData: index + 1 + textRows.Count);
    }

    /// <summary>The first row that has the most of these names, or null if none has any.</summary>
    private static TableHead? HeadWith(IReadOnlyList<string> columnNames, TableRows rows)
    {
        if (columnNames.Count == 0 || rows.Count == 0)
            return null;

        var names = columnNames.Select(Table.NormaliseName).ToHashSet();
        int NamesIn(int index) =>
            rows[index].Cells.Count(cell => names.Contains(Table.NormaliseName(Table.WithoutUnit(cell))));
        var best = rows.Indices.Take(Table.SampleRows).MaxBy(NamesIn);
        return NamesIn(best) > 0 ? new TableHead(rows[best], Units: null, FirstData: best + 1) : null;
    }

    private static TableHead DetectHead(TextFile file, TableRows rows)
    {
        var firstData = FindFirstData(rows);
        if (firstData < 0)
        {
            throw new InputException(
                file.At(1),
                "The file has no rows of data.",
                "Check that this is the right file, and that it was saved as CSV."
            );
        }

        var data = rows[firstData];
        var width = rows.From(firstData).Take(Table.SampleRows).Max(row => row.Width);
        var minFilled = Math.Min(2, data.FilledCells);
        var candidates = rows.Take(firstData).Where(row => !IsData(row) && row.FilledCells >= minFilled).ToList();
        if (candidates.Count == 0)
            return new TableHead(NumberedHeader(data.Cells.Length), Units: null, firstData);

        // The titles may be a small table of their own, whose header is then not that of the data.
        var lastTitleWithValues = rows.Take(firstData).LastOrDefault(IsData);
        var belowTitles = candidates.FindAll(row => row.Line > lastTitleWithValues?.Line);
        if (belowTitles.Exists(row => !IsUnits(row) && NameCount(row, width) >= data.FilledCells))
            candidates = belowTitles;

        var above = rows[firstData - 1];
        var namesAboveUnits = BestHeader(candidates.Where(row => row.Line != above.Line), width);
        if (namesAboveUnits is not null && IsUnits(above) && NamesAllColumns(namesAboveUnits, data))
            return new TableHead(namesAboveUnits, above, firstData);
        return new TableHead(BestHeader(candidates, width)!, Units: null, firstData);
    }

    /// <summary>The last of the rows that give the most columns of the data a name of their own.</summary>
    private static TableRow? BestHeader(IEnumerable<TableRow> candidates, int width) =>
        candidates.Reverse().MaxBy(row => NameCount(row, width));

    private static int NameCount(TableRow row, int width) =>
        row.Cells.Take(width).Where(cell => cell.Length > 0).Distinct().Count();

    /// <summary>The first column may go without a name, as the times or an index often do.</summary>
    private static bool NamesAllColumns(TableRow header, TableRow data) =>
        header.FilledCells + (header[0].Length == 0 ? 1 : 0) >= data.FilledCells;

    /// <summary>The index of the first row of data, or -1 if there is none.</summary>
    private static int FindFirstData(TableRows rows)
    {
        var sample = rows.Take(Table.SampleRows).ToList();
        var dateColumn = DateColumn(sample);
        var usualRows = dateColumn < 0 ? sample : sample.FindAll(HasDate);
        var usualWidth = MostCommon(usualRows.Select(row => row.FilledCells));
        var firstFullData = rows.Indices.FirstOrDefault(
            index => rows[index] is var row && row.FilledCells >= usualWidth && IsData(row),
            defaultValue: -1
        );
        if (dateColumn < 0 || firstFullData < 0)
            return firstFullData;

        // A title with numbers or dates looks like data. The true header is then further down, above a dated row.
        var header = FindHeaderAboveDate(sample, usualWidth, dateColumn);
        if (header < firstFullData)
            return firstFullData;

        var datedTitles = sample.Take(header).Count(row => WrittenTimestamp.IsTimestamp(row[dateColumn]));
        var hasEarlierHeader = sample.Take(firstFullData).Any(row => row.FilledCells >= usualWidth);
        var areTitles = datedTitles == 0 || (datedTitles <= MaxDatedTitles && !hasEarlierHeader);
        return areTitles ? header + 1 : firstFullData;
    }

    /// <summary>The last full row of text that stands above a dated row and repeats no earlier row, or -1.</summary>
    private static int FindHeaderAboveDate(List<TableRow> sample, int usualWidth, int dateColumn)
    {
        for (var index = sample.Count - 2; index >= 0; index--)
        {
            var row = sample[index];
            if (IsData(row) || row.FilledCells < usualWidth)
                continue;
            var isAboveDate = WrittenTimestamp.IsTimestamp(sample[index + 1][dateColumn]);
            if (isAboveDate && !sample.Take(index).Any(row.HasSameCells))
                return index;
        }

        return -1;
    }

    private static TableRow NumberedHeader(int columnCount) =>
        TableRow.Of(line: 0, Enumerable.Range(1, columnCount).Select(number => $"{number}"));

    private static TableRow WithUnits(TableRow header, TableRow units)
    {
        string NameWithUnit(string name, int column)
        {
            var unit = WithoutBrackets(units[column]);
            return IsUnit(units[column]) ? $"{name} [{unit}]" : name;
        }

        return TableRow.Of(header.Line, header.Cells.Select(NameWithUnit));
    }

    private static bool IsUnits(TableRow row)
    {
        var unitCount = row.Cells.Count(IsUnit);
        return unitCount > 0 && row.FilledCells - unitCount <= MaxOtherCellsAmongUnits && !IsData(row);
    }

    private static bool IsUnit(string cell) =>
        PhysicalDimension.IsUnit(WithoutBrackets(cell)) || OtherUnit().IsMatch(cell);

    private static string WithoutBrackets(string cell) => cell.Trim('[', ']', '(', ')');

    [GeneratedRegex(@"^(?:\[.{1,12}\]|\(.{1,12}\)|W|k?V|m?A|Hz|%|k?VAh?|(?i:[km]?varh?)|m[3³])$")]
    private static partial Regex OtherUnit();
}

/// <summary>The top of a delimited table.</summary>
/// <param name="Header">The row of names, as it is written. Its line is 0 if the file has none.</param>
/// <param name="Units">The row of units below it, if there is one.</param>
/// <param name="FirstData">The index of the first full row of data.</param>
internal sealed record TableHead(TableRow Header, TableRow? Units, int FirstData)
{
    /// <summary>The column in which a row of data has its first date, or -1.</summary>
    public int DateColumn { get; init; } = -1;
}
