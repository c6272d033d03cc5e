using System.Buffers;
using System.Text;

namespace GridTwin.Files;

/// <summary>
/// Collects rows as a reader streams them, and keeps them as packed bytes. A table so takes little more memory than its
/// file, where a string for each cell would take ten times as much.
/// </summary>
internal sealed class RowStore(TextFile file, int expectedRows = 0)
{
    private const int FirstBlockBytes = 4096;
    private const int MaxBlockBytes = 4 << 20;

    private readonly List<byte[]> _blocks = [];
    private readonly List<Entry> _entries = new(expectedRows);
    private readonly ArrayBufferWriter<byte> _row = new();
    private int _usedOfBlock;
    private long _totalBytes;

    public int Count => _entries.Count;

    /// <summary>The greatest <see cref="TableRow.Width"/> of any row.</summary>
    public int MaxWidth { get; private set; }

    public TableRow this[int index]
    {
        get
        {
            var entry = _entries[index];
            return new TableRow(entry.Line, _blocks[entry.Block].AsMemory(entry.Start, entry.Length));
        }
    }

    public static InputException TooManyRows(SourceLocation place) =>
        new(
            place,
            $"The file has more than {InputLimits.MaxRows:N0} rows.",
            "Cut it down to the period that you need."
        );

    public void AddCell(ReadOnlySpan<byte> utf8)
    {
        var target = _row.GetSpan(utf8.Length + 1);
        utf8.CopyTo(target);
        target[utf8.Length] = TableRow.CellEnd;
        _row.Advance(utf8.Length + 1);
    }

    public void AddCell(string text) => AddCell(Encoding.UTF8.GetBytes(text.Replace((char)TableRow.CellEnd, ' ')));

    /// <summary>Makes a row of the cells that were added since the last one.</summary>
    public void EndRow(int line)
    {
        Add(line, _row.WrittenSpan);
        DropRow();
    }

    public void DropRow() => _row.ResetWrittenCount();

    public void Add(int line, ReadOnlySpan<byte> packed)
    {
        // Some layouts give many rows for each line, so the size of the file does not bound that of the table.
        if (Count == InputLimits.MaxRows)
            throw TooManyRows(file.At(line));
        _totalBytes += packed.Length;
        if (_totalBytes > 2 * InputLimits.MaxBytes)
            throw ArchiveExtractor.TooLarge(file.Name, file.At(line));

        if (_blocks.Count == 0 || _usedOfBlock + packed.Length > _blocks[^1].Length)
        {
            var usualBytes = (int)Math.Clamp(_totalBytes, FirstBlockBytes, MaxBlockBytes);
            _blocks.Add(new byte[Math.Max(usualBytes, packed.Length)]);
            _usedOfBlock = 0;
        }

        MaxWidth = Math.Max(MaxWidth, TableRow.WidthOf(packed));
        packed.CopyTo(_blocks[^1].AsSpan(_usedOfBlock));
        _entries.Add(new Entry(line, _blocks.Count - 1, _usedOfBlock, packed.Length));
        _usedOfBlock += packed.Length;
    }

    private readonly record struct Entry(int Line, int Block, int Start, int Length);
}
