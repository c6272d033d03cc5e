using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// Builds the table of a file that follows a standard for interval data. Each row has a start, a length, a value, its
/// unit, and the labels that tell the file's series apart.
/// </summary>
internal sealed class IntervalTable(TextFile file, string standard, string[] labelNames)
{
    public const int SecondsColumn = 1;

    private const int ValueColumn = 2;

    private static readonly string[] FixedNames = ["start", "duration_s", "value", "unit"];
    private static readonly Instant Earliest = Instant.FromUtc(WrittenTimestamp.MinYear, 1, 1, 0, 0);
    private static readonly Instant Latest = Instant.FromUtc(WrittenTimestamp.MaxYear, 1, 1, 0, 0);
    private static readonly Duration MaxWidth = Duration.FromDays(400);

    private readonly RowStore _store = new(file);

    /// <summary>How long the value of a row holds.</summary>
    public static Duration WidthOf(TableRow row) =>
        Duration.FromSeconds(long.Parse(row.Utf8(SecondsColumn), CultureInfo.InvariantCulture));

    /// <param name="line">The line that holds the value.</param>
    /// <param name="start">The start of its interval.</param>
    /// <param name="width">A whole number of seconds.</param>
    /// <param name="value">The text of a number. It is empty if the value is missing.</param>
    /// <param name="unitAndLabels">The unit, followed by the labels.</param>
    public void Add(int line, Instant start, Duration width, string value, string[] unitAndLabels)
    {
        if (start < Earliest || start > Latest || width < Duration.FromSeconds(1) || width > MaxWidth)
            throw Invalid(line, "The interval has an impossible start or length.");

        _store.AddCell(start.ToDateTimeUtc().ToString("s", CultureInfo.InvariantCulture) + "Z");
        _store.AddCell(((long)width.TotalSeconds).ToString(CultureInfo.InvariantCulture));
        _store.AddCell(value);
        foreach (var cell in unitAndLabels)
            _store.AddCell(cell);
        _store.EndRow(line);
    }

    public InputException Invalid(int line, string cause) =>
        new(
            file.At(line),
            $"This is not valid {standard} data. {cause}",
            "Download the file again, and do not edit it."
        );

    public Table ToTable()
    {
        if (_store.Count == 0)
        {
            throw new InputException(
                file.At(1),
                $"The {standard} file has no intervals with values.",
                "Check the period and the kind of data that were asked for, and download it again."
            );
        }

        var header = TableRow.Of(line: 1, [.. FixedNames, .. labelNames]);
        return new Table(file, Separator: ',', header, new TableRows(_store))
        {
            Standard = standard,
            ValueColumn = ValueColumn,
        };
    }
}
