using CsvHelper;

namespace GridTwin.Files;

internal sealed record TableRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>A delimited text file: its header, found under any title rows, and the rows below it.</summary>
internal sealed record Table(TextFile File, char Separator, TableRow Header, IReadOnlyList<TableRow> Rows)
{
    private const int SampleRows = TableLayout.SampleRows;

    // The comma is last, since it is also a decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>The rows above the header.</summary>
    public IReadOnlyList<TableRow> Titles { get; init; } = [];

    public static Table Read(TextFile file)
    {
        if (JsonRows.LooksLikeJson(file.Content))
            return JsonRows.Read(file);
        var (separator, rows) = Split(file);
        return TableLayout.Find(file, separator, rows);
    }

    public static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>A column's name, less a unit in brackets and all that follows it.</summary>
    public static string WithoutUnit(string name) =>
        name.AsSpan().IndexOfAny('[', '(') is > 0 and var bracket ? name[..bracket].TrimEnd() : name;

    /// <summary>Every row that is neither blank nor a comment, with its cells trimmed.</summary>
    public static (char Separator, List<TableRow> Rows) Split(TextFile file)
    {
        if (file.Content.AsSpan().Count('\n') > InputLimits.Rows)
        {
            throw new InputException(
                file.At(InputLimits.Rows),
                $"The file has more than {InputLimits.Rows:N0} rows.",
                "Cut it down to the period that you need."
            );
        }

        var separator = DetectSeparator(file.Content);
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = separator != '\t',
        };
        using var reader = CsvReader.FromText(file.Content, options);
        var rows = new List<TableRow>();
        while (reader.Read())
        {
            if (reader.FieldCount > InputLimits.Columns)
            {
                throw new InputException(
                    file.At((int)reader.LineNumber),
                    $"The row has more than {InputLimits.Columns:N0} cells.",
                    "Check the line breaks, or leave out the columns that you do not need."
                );
            }

            var row = new TableRow((int)reader.LineNumber, new string[reader.FieldCount]);
            for (var column = 0; column < row.Cells.Length; column++)
                row.Cells[column] = reader.GetString(column).Trim();
            if (reader.RawRecord.Contains((byte)'\n') && reader.RawRecord.Count((byte)'"') % 2 == 1)
            {
                throw new InputException(
                    file.At(row.Line),
                    "A quote opens here and is never closed.",
                    "Close or remove the quote."
                );
            }

            if (
                row.Filled > 0
                && !(row[0].StartsWith('#') && row.Filled == 1)
                && !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            )
            {
                rows.Add(row);
            }
        }

        return (separator, rows);
    }

    public SourceLocation At(TableRow row) => File.At(row.Line);

    /// <summary>The column of that name. Letter case, spaces, punctuation and a unit in brackets matter only where they tell two columns apart.</summary>
    public int? Find(string name)
    {
        var matches = Columns(column => Header[column] == name);
        if (matches.Count == 0)
            matches = Columns(column => Bare(Header[column]) == Bare(name) && Header[column].Length > 0);
        if (
            matches.Count == 0
            && Columns(column => Bare(WithoutUnit(Header[column])) == Bare(name) && Header[column].Length > 0)
                is [var only]
        )
        {
            return only;
        }

        if (matches.Count > 1)
        {
            throw new InputException(
                At(Header),
                $"{matches.Count} columns are called {Spelling.Quote(name)}.",
                "Rename all but one."
            );
        }

        return matches.Count == 1 ? matches[0] : null;
    }

    public int Column(string name, SourceLocation namedAt) =>
        Find(name)
        ?? throw new InputException(
            namedAt,
            $"{File.Name} has no column {Spelling.Quote(name)}.",
            Spelling.Suggest(name, [.. Header.Cells.Where(cell => cell.Length > 0).Take(60)])
        );

    public List<int> Columns(Func<int, bool> test) => [.. Enumerable.Range(0, Header.Cells.Length).Where(test)];

    public List<int> TimeColumns() =>
        Columns(column => Mostly(column, cell => WrittenTimestamp.Parse(cell) is not null));

    /// <summary>Whether most of the first filled cells of a column pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test)
    {
        var cells = Rows.Select(row => row[column]).Where(cell => !NumberColumn.IsMissing(cell)).Take(20).ToList();
        return cells.Count(test) * 2 > cells.Count;
    }

    private static char DetectSeparator(string content)
    {
        var lines = content
            .Split('\n', SampleRows + 1)
            .Take(SampleRows)
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => string.Concat(line.Split('"').Where((_, index) => index % 2 == 0)))
            .ToList();
        int Usual(char separator) => TableLayout.MostCommon(lines.Select(line => line.AsSpan().Count(separator)));

        // Every row of a file with commas may have a semicolon in its text. Its header then has the commas, and no semicolon.
        bool IsInText(char separator) =>
            lines.FindIndex(line => line.Contains(separator, StringComparison.Ordinal)) is > 0 and var first
            && Usual(',') > 0
            && lines[(first - 1)..(first + 1)].TrueForAll(line => line.AsSpan().Count(',') == Usual(','))
            && lines[first].Split(',').Any(cell => WrittenTimestamp.Parse(cell.Trim()) is not null);
        return Separators.FirstOrDefault(separator => Usual(separator) > 0 && !IsInText(separator), ',');
    }
}
