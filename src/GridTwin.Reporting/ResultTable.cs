using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>A table that is defined once, and can then be displayed, or written as JSON or CSV.</summary>
internal sealed record ResultTable(
    string Key,
    DisplayTable Display,
    IReadOnlyList<string> Keys,
    IReadOnlyList<object?[]> Rows
)
{
    public static ResultTable Of<T>(
        string key,
        string title,
        IEnumerable<T> items,
        ResultColumn<T>[] columns,
        string note = "",
        Func<T, bool>? isMarked = null
    )
    {
        var allItems = items.ToList();
        var shownColumns = Array.FindAll(columns, column => column.Heading is not null);
        var headings = Array.ConvertAll(shownColumns, column => column.Heading ?? "");
        var shownRows = allItems.ConvertAll(item => DisplayRow(item, shownColumns, isMarked?.Invoke(item) ?? false));
        var textColumns = shownColumns
            .TakeWhile(column => allItems.Exists(item => column.Cell(item) is string))
            .Count();
        var display = new DisplayTable(title, headings, shownRows, note, textColumns);

        var keyedColumns = Array.FindAll(columns, column => column.Key is not null);
        var keys = Array.ConvertAll(keyedColumns, column => column.Key ?? "");
        var rows = allItems.ConvertAll(item => Array.ConvertAll(keyedColumns, column => column.Cell(item)));
        return new ResultTable(key, display, keys, rows);
    }

    /// <summary>Marks, row by row, those that fail.</summary>
    public ResultTable WithFailed(IEnumerable<bool> fails) =>
        this with
        {
            Display = Display with
            {
                Rows = [.. Display.Rows.Zip(fails, (row, isFailed) => row with { IsFailed = isFailed })],
            },
        };

    public JsonArray ToJson() => Json.Array(Rows, row => Json.Object(Keys.Zip(row.Select(CellToJson))));

    public OutputFile ToCsvFile() => new($"{Key}.csv", WriteCsv);

    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(Keys);
        foreach (var row in Rows)
        {
            foreach (var cell in row)
                WriteCell(csv, cell);
            csv.EndRow();
        }
    }

    private static DisplayTable.Row DisplayRow<T>(T item, ResultColumn<T>[] columns, bool isMarked) =>
        new([.. columns.Select(column => CellToText(column.Cell(item), column.Places))], IsTotal: isMarked);

    private static string CellToText(object? cell, int places) =>
        cell switch
        {
            string text => text,
            bool flag => flag ? "yes" : "",
            int integer => $"{integer}",
            double number => Figure.Format(number, places),
            _ => "–",
        };

    private static JsonNode? CellToJson(object? cell) =>
        cell switch
        {
            string text => text,
            bool flag => flag,
            _ => Json.Round(NumberIn(cell)),
        };

    private static void WriteCell(CsvFile csv, object? cell)
    {
        if (cell is string text)
            csv.Text(text);
        else if (cell is bool flag)
            csv.Text(flag ? "true" : "false");
        else
            csv.Number(NumberIn(cell));
    }

    private static double? NumberIn(object? cell) => cell is int integer ? integer : cell as double?;
}
