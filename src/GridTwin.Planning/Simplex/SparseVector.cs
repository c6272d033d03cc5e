using System.Numerics;
using System.Runtime.CompilerServices;

namespace GridTwin.Planning;

/// <summary>A vector with a bit for each entry in use, so that a walk through it skips 64 zeros at a time.</summary>
internal sealed class SparseVector(int length)
{
    private const int WordShift = 6;

    private readonly double[] _values = new double[length];
    private readonly ulong[] _used = new ulong[(length >> WordShift) + 1];

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values[index];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            _values[index] = value;
            _used[index >> WordShift] |= 1UL << index;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<SparseEntry> entries, double factor)
    {
        var (values, used) = (_values, _used);
        foreach (var (index, value) in entries)
        {
            values[index] += factor * value;
            used[index >> WordShift] |= 1UL << index;
        }
    }

    /// <summary>Returns an entry, and leaves a zero that is not in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int index)
    {
        var value = _values[index];
        _values[index] = 0;
        _used[index >> WordShift] &= ~(1UL << index);
        return value;
    }

    public void Clear()
    {
        foreach (var index in this)
            _values[index] = 0;
        Array.Clear(_used);
    }

    /// <summary>Clears the vector, writes its entries other than zero to a list, and returns their number.</summary>
    public int MoveTo(Span<SparseEntry> entries)
    {
        var values = _values;
        var count = 0;
        foreach (var index in this)
        {
            entries[count] = new SparseEntry(index, values[index]);
            count += values[index] != 0 ? 1 : 0;
            values[index] = 0;
        }

        Array.Clear(_used);
        return count;
    }

    /// <summary>The lowest index in use from this one on, or −1. Entries may be added between two calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFrom(int index)
    {
        var word = index >> WordShift;
        var bits = _used[word] & (ulong.MaxValue << index);
        while (bits == 0)
        {
            if (++word == _used.Length)
                return -1;
            bits = _used[word];
        }

        return (word << WordShift) + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>The highest index in use below this one, or −1. Entries may be added between two calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastBelow(int index)
    {
        var word = index >> WordShift;
        var bits = _used[word] & ~(ulong.MaxValue << index);
        while (bits == 0)
        {
            if (--word < 0)
                return -1;
            bits = _used[word];
        }

        return (word << WordShift) + BitOperations.Log2(bits);
    }

    public Indices GetEnumerator() => new(_used);

    /// <summary>The indices in use, in rising order.</summary>
    public struct Indices(ulong[] used)
    {
        private int _word = -1;
        private ulong _bits;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_bits == 0)
            {
                if (++_word == used.Length)
                    return false;
                _bits = used[_word];
            }

            Current = (_word << WordShift) + BitOperations.TrailingZeroCount(_bits);
            _bits &= _bits - 1;
            return true;
        }
    }
}
