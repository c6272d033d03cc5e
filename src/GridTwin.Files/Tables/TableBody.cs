using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Picks the rows of data from below a header. It leaves out totals and footnotes, and the titles and headers that
/// stand between the blocks of a file or between files that were joined.
/// </summary>
internal sealed partial class TableBody(Table whole, TableHead head, TableChoice choice)
{
    private const double MaxRoundingShare = 0.005;
    private const int MinRowsInSum = 2;

    private readonly TableRows _rows = whole.Rows;
    private readonly int _dateColumn = head.DateColumn;
    private readonly List<int> _data = new(whole.Rows.Count);
    private readonly List<int> _headerLines = [];
    private readonly List<int> _totalsLines = [];
    private int _blockStart;

    private bool IsDated => _dateColumn >= 0;

    public Table Select()
    {
        var subheaders = Subheaders();
        var hasHeader = whole.HasHeader;
        for (var index = hasHeader ? whole.Titles.Count + 1 : head.FirstData; index < _rows.Count; index++)
        {
            var row = _rows[index];
            if (hasHeader && row.HasSameCells(head.Header))
                StartBlock(row);
            else if (IsDated && IsLabelledTotal(row))
                _totalsLines.Add(row.Line);
            else if (subheaders.Length == 0 || !subheaders.Any(row.HasSameCells))
                _data.Add(index);
        }

        EndBlock();
        var table = whole with { Rows = _rows.At(_data), RepeatedHeaderLines = _headerLines, Notes = [.. Notes()] };
        table = choice.Block is { } block ? OnlyBlock(table, block) : table;
        RequireNoExtraCells(table);
        if (table.Rows.Count == 0)
        {
            throw new InputException(
                table.At(table.Header),
                "The file has no rows of data.",
                "Check that this is the right file."
            );
        }

        return table;
    }

    /// <summary>The rows of text between the header and the data, such as units.</summary>
    private TableRow[] Subheaders()
    {
        var between = _rows.Take(head.FirstData).Where(row => whole.HasHeader && row.Line > head.Header.Line);
        var isTextExpected = IsDated || head.Units is not null || choice.HeaderLine is not null;
        return isTextExpected ? [.. between.Where(row => !TableLayout.IsData(row))] : [];
    }

    private void StartBlock(TableRow header)
    {
        EndBlock();
        _headerLines.Add(header.Line);
        _blockStart = _data.Count;
    }

    private void EndBlock()
    {
        while (_data.Count > _blockStart)
        {
            var row = _rows[_data[^1]];
            if (!IsRemark(row))
            {
                if (!IsSumOfBlock(row))
                    return;
                _totalsLines.Add(row.Line);
            }

            _data.RemoveAt(_data.Count - 1);
        }
    }

    /// <summary>A footnote, or a title of the next block.</summary>
    private bool IsRemark(TableRow row)
    {
        if (IsDated && WrittenTimestamp.IsTimestamp(row[_dateColumn]) && _dateColumn == 0)
            return false;
        if (!TableLayout.IsData(row) && (IsDated || (row.FilledCells <= 1 && head.Header.Cells.Length != 1)))
            return true;
        return IsDated && whole.Titles.Any(title => title.HasSameCells(row) || StartsLikeTitle(row, title));
    }

    private bool StartsLikeTitle(TableRow row, TableRow title) =>
        title[0].Length > 0
        && title[0] == row[0]
        && (_dateColumn == 0 || row.FilledCells < head.Header.FilledCells - 1);

    private bool IsLabelledTotal(TableRow row) =>
        !row.Utf8(_dateColumn).ContainsAnyInRange((byte)'0', (byte)'9')
        && HasTotalsLabel(row)
        && !TableLayout.HasDate(row);

    private static bool HasTotalsLabel(TableRow row) => TotalsLabel().IsMatch(row.Cells.First(cell => cell.Length > 0));

    /// <summary>Without a label, or without dates to lack, only the sum itself shows that a row holds totals.</summary>
    private bool IsSumOfBlock(TableRow row)
    {
        var mayBeTotals = IsDated ? row[_dateColumn].Length == 0 && !TableLayout.HasDate(row) : HasTotalsLabel(row);
        if (!mayBeTotals || _data.Count - _blockStart <= MinRowsInSum)
            return false;

        // A row of units may still be among them.
        var above = _rows.At(_data[_blockStart..^1]).SkipWhile(each => !TableLayout.IsData(each));
        bool IsSum(int column, char mark)
        {
            var stated = NumberColumn.Sum([row], column, mark);
            return Math.Abs(NumberColumn.Sum(above, column, mark) - stated) < MaxRoundingShare * Math.Abs(stated);
        }

        var numbers = Enumerable.Range(0, row.Width).Where(column => NumberColumn.LooksNumeric(row[column]));
        return numbers.Any(column => NumberColumn.DecimalMarks.Any(mark => IsSum(column, mark)));
    }

    private IEnumerable<Problem> Notes()
    {
        if (_totalsLines.Count == 0)
            yield break;

        _totalsLines.Sort();
        yield return new Problem(
            whole.File.At(_totalsLines[0]),
            $"{Text.Count(_totalsLines.Count, "row")} of totals left out: {LineList.Of(_totalsLines)}.",
            "Remove the totals to remove this warning.",
            IsWarning: true
        );
    }

    private Table OnlyBlock(Table table, int block)
    {
        var blockCount = _headerLines.Count + 1;
        if (block > blockCount)
        {
            throw new InputException(
                table.At(table.Header),
                $"The file has {Text.Count(blockCount, "block")} of rows under this header, and so no block {block}.",
                $"Choose from 1 to {blockCount}."
            );
        }

        var fromLine = block == 1 ? 0 : _headerLines[block - 2];
        var untilLine = block == blockCount ? int.MaxValue : _headerLines[block - 1];
        var rows = table.Rows;
        return table with
        {
            Rows = rows.At([
                .. rows.Indices.Where(index => rows[index].Line > fromLine && rows[index].Line < untilLine),
            ]),
        };
    }

    private void RequireNoExtraCells(Table table)
    {
        var width = table.Header.Cells.Length;
        if (table.Rows.FirstWiderThan(width) is not { } tooWide)
            return;

        var otherHeader =
            $" If the header is not on line {table.Header.Line}, "
            + $"add {choice.HowToState(TableChoice.HeaderLineKey, "N")}.";
        throw new InputException(
            table.At(tooWide),
            $"The row has {tooWide.Cells.Length} cells, but the header has {width}.",
            "Put quotes around values that hold the separator, or write numbers with a decimal point."
                + (table.Header.Line > 1 || choice.HeaderLine is not null ? otherHeader : "")
        );
    }

    [GeneratedRegex(
        @"^(?:(?:sub|grand\s)?-?tota+l(?:s|e|en|es)?|totaux|sum|summe|somme|summa|suma|som|gesamt\w*|razem|celkem"
            + @"|average|mean|min(?:imum)?|max(?:imum)?)(?![\w-])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalsLabel();
}
