using System.Text;

namespace GridTwin.Files;

/// <summary>The cells of one row, and its line in the file. A cell beyond the row's end reads as empty.</summary>
/// <param name="line">Counted from 1.</param>
/// <param name="packed">The cells in UTF-8, each followed by <see cref="CellEnd"/>.</param>
internal sealed class TableRow(int line, ReadOnlyMemory<byte> packed)
{
    /// <summary>No text file holds this byte.</summary>
    public const byte CellEnd = 0;

    // In a wide row, it is quicker to count the cells in this many bytes than to step through them.
    private const int StrideBytes = 256;

    private string[]? _cells;

    public int Line => line;

    public ReadOnlySpan<byte> Packed => packed.Span;

    public string[] Cells => _cells ??= Encoding.UTF8.GetString(Packed).Split((char)CellEnd)[..^1];

    public int FilledCells => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last one that is filled.</summary>
    public int Width => WidthOf(Packed);

    private ReadOnlySpan<byte> UpToLastFilled => Packed.TrimEnd(CellEnd);

    public string this[int column] => Encoding.UTF8.GetString(Utf8(column));

    public static TableRow Of(int line, IEnumerable<string> cells) =>
        new(line, Encoding.UTF8.GetBytes(string.Concat(cells.Select(cell => cell + (char)CellEnd))));

    public static int WidthOf(ReadOnlySpan<byte> packed) =>
        packed.TrimEnd(CellEnd) is { IsEmpty: false } filled ? filled.Count(CellEnd) + 1 : 0;

    /// <summary>A cell without the cost of a string.</summary>
    public ReadOnlySpan<byte> Utf8(int column)
    {
        var rest = Packed;
        var cellsToSkip = column;
        while (rest.Length > StrideBytes && rest[..StrideBytes].Count(CellEnd) is var count && count < cellsToSkip)
        {
            cellsToSkip -= count;
            rest = rest[StrideBytes..];
        }

        for (; cellsToSkip > 0 && !rest.IsEmpty; cellsToSkip--)
            rest = rest[(rest.IndexOf(CellEnd) + 1)..];
        return rest.IsEmpty ? [] : rest[..rest.IndexOf(CellEnd)];
    }

    public bool HasSameCells(TableRow other) => UpToLastFilled.SequenceEqual(other.UpToLastFilled);
}
