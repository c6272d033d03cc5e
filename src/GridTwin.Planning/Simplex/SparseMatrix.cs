using System.Runtime.CompilerServices;

namespace GridTwin.Planning;

internal readonly record struct SparseEntry(int Index, double Value);

/// <summary>The rows or the columns of a matrix, one line after another in one array.</summary>
internal sealed class SparseMatrix(int capacity)
{
    private SparseEntry[] _entries = new SparseEntry[Math.Max(1, capacity)];
    private int[] _starts = new int[2];

    public int LineCount { get; private set; }

    public int EntryCount { get; private set; }

    public Span<SparseEntry> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_entries, _starts[line], _starts[line + 1] - _starts[line]);
    }

    /// <summary>Adds an entry to the line that is not yet ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        if (EntryCount == _entries.Length)
            Array.Resize(ref _entries, 2 * EntryCount);
        _entries[EntryCount++] = new SparseEntry(index, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndLine()
    {
        if (++LineCount == _starts.Length)
            Array.Resize(ref _starts, 2 * LineCount);
        _starts[LineCount] = EntryCount;
    }

    public void Clear() => (LineCount, EntryCount) = (0, 0);

    /// <summary>Replaces this matrix with the transpose of another, whose indices are below a count.</summary>
    public void Transpose(SparseMatrix other, int lineCount)
    {
        (LineCount, EntryCount) = (lineCount, other.EntryCount);
        if (_entries.Length < EntryCount)
            _entries = new SparseEntry[other._entries.Length];
        if (_starts.Length <= lineCount)
            _starts = new int[lineCount + 1];

        // Each line's start is first put at its end, and moves down as the line is filled from the back.
        Array.Clear(_starts);
        foreach (var entry in other._entries.AsSpan(0, EntryCount))
            _starts[entry.Index]++;
        for (var line = 1; line <= lineCount; line++)
            _starts[line] += _starts[line - 1];
        for (var otherLine = other.LineCount - 1; otherLine >= 0; otherLine--)
        {
            foreach (var (line, value) in other[otherLine])
                _entries[--_starts[line]] = new SparseEntry(otherLine, value);
        }
    }
}
