namespace GridTwin.Files;

/// <summary>The header and the data rows of a delimited text file, or of what a JSON or XML file holds.</summary>
internal sealed record Table(TextFile File, char Separator, TableRow Header, TableRows Rows)
{
    /// <summary>How many of the first rows are examined to detect a file's conventions.</summary>
    public const int SampleRows = 200;

    public const int MaxColumnsListed = 60;

    /// <summary>As many as the largest CSV file can hold, at two bytes a cell.</summary>
    public const long MaxCells = InputLimits.MaxBytes / 2;

    /// <summary>How much of a file's start shows its format.</summary>
    private const int SignatureCharacters = 4096;

    /// <summary>The rows above the header.</summary>
    public IReadOnlyList<TableRow> Titles { get; init; } = [];

    /// <summary>The lines on which the header stands again, each of which starts a block of rows.</summary>
    public IReadOnlyList<int> RepeatedHeaderLines { get; init; } = [];

    /// <summary>Further names by which a column is found, such as the path of a nested value.</summary>
    public IReadOnlyDictionary<string, int> Aliases { get; init; } = new Dictionary<string, int>();

    /// <summary>
    /// The name of the standard that the file follows, if its columns are those of <see cref="IntervalTable"/>.
    /// </summary>
    public string? Standard { get; init; }

    /// <summary>Null for a table from no known publisher.</summary>
    public MarketFormat? Market { get; private init; }

    /// <summary>
    /// The column of values, where the file's layout leaves no doubt. The other columns are then labels.
    /// </summary>
    public int? ValueColumn { get; init; }

    /// <summary>Warnings about what was left out or chosen in reading it.</summary>
    public IReadOnlyList<Problem> Notes { get; init; } = [];

    /// <summary>False if the file has no header, and its columns are named 1, 2, 3 and so on.</summary>
    public bool HasHeader => Header.Line > 0;

    /// <param name="file">Its text.</param>
    /// <param name="choice">Which table to take from it.</param>
    /// <param name="columnNames">For a table whose rows may hold only text: names by which to find its header.</param>
    public static Table Read(TextFile file, TableChoice choice, IReadOnlyList<string>? columnNames = null)
    {
        var table = ReadInItsFormat(file, choice, columnNames ?? []);
        return table with { Market = MarketFormat.Recognise(table) };
    }

    /// <summary>A name's letters and digits in upper case, for comparing it with others.</summary>
    public static string NormaliseName(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>A column's name up to the bracket that opens its unit.</summary>
    public static string WithoutUnit(string name)
    {
        var bracket = name.AsSpan().IndexOfAny('[', '(');
        return bracket > 0 ? name[..bracket].TrimEnd() : name;
    }

    public SourceLocation At(TableRow row) => File.At(row.Line);

    public SourceLocation At(int row) => At(Rows[row]);

    /// <summary>The number of the block that holds a row, counted from 1.</summary>
    public int BlockOf(TableRow row) => RepeatedHeaderLines.Count(line => line < row.Line) + 1;

    /// <inheritdoc cref="ColumnNames.Find"/>
    public int? Find(string name) => ColumnNames.Find(this, name);

    /// <inheritdoc cref="ColumnNames.UniqueName"/>
    public string NameOf(int column) => ColumnNames.UniqueName(this, column);

    /// <summary>As <see cref="Find"/>, but a missing column is an error at <paramref name="namedAt"/>.</summary>
    public int Column(string name, SourceLocation namedAt)
    {
        if (Find(name) is { } column)
            return column;

        var names = Columns(IsNamed).Take(MaxColumnsListed).Select(NameOf).ToList();
        throw new InputException(
            namedAt,
            $"{File.Name} has no column {Spelling.Quote(name)}.",
            Spelling.Suggest(name, names)
        );
    }

    public bool IsNamed(int column) => Header[column].Length > 0;

    public List<int> Columns(Func<int, bool> predicate) =>
        [.. Enumerable.Range(0, Header.Cells.Length).Where(predicate)];

    public List<int> TimeColumns() => Columns(column => MostCellsMatch(column, WrittenTimestamp.IsTimestamp));

    public List<string> DistinctValues(int column, int maxCount) =>
        [.. Rows.Select(row => row[column]).Distinct().Take(maxCount)];

    /// <summary>Judges a column by its first cells that hold a value.</summary>
    public bool MostCellsMatch(int column, Func<string, bool> predicate)
    {
        var sample = Rows.SampleOf(column);
        return sample.Count(predicate) * 2 > sample.Count;
    }

    private static Table ReadInItsFormat(TextFile file, TableChoice choice, IReadOnlyList<string> columnNames)
    {
        var start = file.ReadStart(SignatureCharacters).AsSpan().TrimStart();
        var isJson = JsonTable.Recognises(start);
        var isXml = XmlTable.Recognises(start);
        choice.RequireFits(file, isJson, isXml);
        if (isJson)
            return JsonTable.Read(file, choice);
        if (isXml)
            return XmlTable.Read(file);

        var (separator, rows) = DelimitedText.Split(file);
        if (choice.MayBeEmpty && rows is [var header] && !TableLayout.IsData(header))
            return new Table(file, separator, header, rows.At([]));
        return Nem12Format.Recognises(rows)
            ? Nem12Format.Read(file, rows)
            : TableLayout.Find(file, separator, rows, choice, columnNames);
    }
}
