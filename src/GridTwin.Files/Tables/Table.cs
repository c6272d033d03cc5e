using CsvHelper;

namespace GridTwin.Files;

internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>A delimited text file: its header, found under any title rows, and the rows below it.</summary>
internal sealed record Table(TextFile File, char Separator, Row Header, IReadOnlyList<Row> Rows)
{
    private const int SampleRows = 200;

    // The comma is last, since it is also a decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static Table Read(TextFile file)
    {
        var (separator, rows) = Split(file);
        var filled = MostCommon(rows.Take(SampleRows).Select(row => row.Filled));
        var firstData = rows.FindIndex(row => row.Filled >= filled && IsData(row));
        if (firstData < 0) throw new InputException(file.At(1), "The file has no rows of data.", "Check that this is the right file, and that it was saved as CSV.");

        var titles = rows.Take(firstData).Where(row => !IsData(row) && row.Filled >= Math.Min(2, filled)).ToList();
        var header = titles.Count > 0
            ? titles.Last(row => row.Filled == titles.Max(title => title.Filled))
            : new Row(0, [.. rows[firstData].Cells.Select((_, index) => $"{index + 1}")]);

        // Files that were joined together repeat their header.
        var data = rows.Where(row => row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells)).SkipWhile(row => !IsData(row) && header.Line == 0).ToList();
        if (data.Find(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0)) is { } wide)
            throw new InputException(file.At(wide.Line), $"The row has {wide.Cells.Length} cells, but the header has {header.Cells.Length}.", "Put quotes around values that hold the separator, or write numbers with a decimal point.");
        return new(file, separator, header, data);
    }

    /// <summary>Every row that is neither blank nor a comment, with its cells trimmed.</summary>
    public static (char Separator, List<Row> Rows) Split(TextFile file)
    {
        var separator = DetectSeparator(file.Content);
        var options = new CsvReaderOptions { Separator = separator, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = separator != '\t' };
        using var reader = CsvReader.FromText(file.Content, options);
        var rows = new List<Row>();
        while (reader.Read())
        {
            var row = new Row((int)reader.LineNumber, new string[reader.FieldCount]);
            for (var column = 0; column < row.Cells.Length; column++) row.Cells[column] = reader.GetString(column).Trim();
            if (reader.RawRecord.Contains((byte)'\n') && reader.RawRecord.Count((byte)'"') % 2 == 1)
                throw new InputException(file.At(row.Line), "A quote opens here and is never closed.", "Close or remove the quote.");
            if (row.Filled > 0 && !(row[0].StartsWith('#') && row.Filled == 1) && !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)) rows.Add(row);
        }

        return (separator, rows);
    }

    public Place At(Row row) => File.At(row.Line);

    /// <summary>The column of that name. Letter case, spaces and punctuation matter only where they tell two columns apart.</summary>
    public int? Find(string name)
    {
        static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

        var matches = Columns(column => Header[column] == name);
        if (matches.Count == 0) matches = Columns(column => Bare(Header[column]) == Bare(name) && Header[column].Length > 0);
        if (matches.Count > 1) throw new InputException(At(Header), $"{matches.Count} columns are called {Spelling.Quote(name)}.", "Rename all but one.");
        return matches.Count == 1 ? matches[0] : null;
    }

    public int Column(string name, Place namedAt) => Find(name)
        ?? throw new InputException(namedAt, $"{File.Name} has no column {Spelling.Quote(name)}.", Spelling.Suggest(name, [.. Header.Cells.Where(cell => cell.Length > 0)]));

    public List<int> Columns(Func<int, bool> test) => [.. Enumerable.Range(0, Header.Cells.Length).Where(test)];

    public List<int> TimeColumns() => Columns(column => Mostly(column, cell => Stamp.Parse(cell) is not null));

    /// <summary>Whether most of the first filled cells of a column pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test)
    {
        var cells = Rows.Select(row => row[column]).Where(cell => !NumberColumn.IsMissing(cell)).Take(20).ToList();
        return cells.Count(test) * 2 > cells.Count;
    }

    private static bool IsData(Row row) => row.Cells.Any(cell => NumberColumn.LooksNumeric(cell) || Stamp.Parse(cell) is not null);

    private static int MostCommon(IEnumerable<int> counts) => counts.CountBy(count => count).OrderBy(group => (group.Value, group.Key)).LastOrDefault().Key;

    private static char DetectSeparator(string content)
    {
        var lines = content.Split('\n', SampleRows + 1).Take(SampleRows).Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => string.Concat(line.Split('"').Where((_, index) => index % 2 == 0))).ToList();
        return Separators.FirstOrDefault(separator => MostCommon(lines.Select(line => line.AsSpan().Count(separator))) > 0, ',');
    }
}
