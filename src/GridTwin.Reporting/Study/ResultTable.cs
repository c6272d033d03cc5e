using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>One column of a sheet. One without a heading is left out of the terminal and the report.</summary>
internal sealed record ResultColumn<T>(string Key, string? Heading, Func<T, object?> Cell, int Places = 2);

/// <summary>A table that is written once, and comes out as a listing, as JSON and as CSV. A cell is text, a number, a truth value or null.</summary>
internal sealed record ResultTable(
    string Key,
    DisplayTable Listing,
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
        var (all, shown) = (items.ToList(), Array.FindAll(columns, column => column.Heading is not null));
        var rows = all.ConvertAll(item => new DisplayTable.Row(
            [.. shown.Select(column => Show(column.Cell(item), column.Places))],
            isMarked?.Invoke(item) ?? false
        ));
        var textColumns = shown.TakeWhile(column => all.Exists(item => column.Cell(item) is string)).Count();
        return new(
            key,
            new(title, [.. shown.Select(column => column.Heading ?? "")], rows, note, textColumns),
            [.. columns.Select(column => column.Key)],
            all.ConvertAll(item => Array.ConvertAll(columns, column => column.Cell(item)))
        );
    }

    public JsonArray ToJson() => Json.Array(Rows, row => Json.Object(Keys.Zip(row, (key, cell) => (
                        key,
                        cell switch
                        {
                            string text => (JsonNode?)text,
                            bool truth => truth,
                            _ => Json.Round(NumberIn(cell)),
                        }
                    ))));

    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(Keys);
        foreach (var row in Rows)
        {
            foreach (var cell in row)
            {
                _ = cell is string or bool
                    ? csv.Text(cell as string ?? (cell is true ? "true" : "false"))
                    : csv.Number(NumberIn(cell));
            }

            csv.EndRow();
        }
    }

    private static double? NumberIn(object? cell) => cell is int whole ? whole : cell as double?;

    private static string Show(object? cell, int places) =>
        cell switch
        {
            string text => text,
            bool truth => truth ? "yes" : "",
            int whole => $"{whole}",
            double number => (Math.Round(number, places) + 0.0).ToString(
                $"N{places}",
                System.Globalization.CultureInfo.InvariantCulture
            ),
            _ => "–",
        };
}
