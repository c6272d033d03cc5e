using System.Collections;

namespace GridTwin.Model;

/// <summary>A list that grows in blocks. A plain list of millions would be copied, and held twice over.</summary>
internal sealed class GrowingList<T> : IReadOnlyList<T>
{
    private const int BlockLength = 512;

    private List<T[]> _blocks = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref _blocks[index / BlockLength][index % BlockLength];

    T IReadOnlyList<T>.this[int index] =>
        index < Count ? this[index] : throw new ArgumentOutOfRangeException(nameof(index));

    public void Add(T item)
    {
        if (Count % BlockLength == 0)
            _blocks.Add(new T[BlockLength]);
        this[Count] = item;
        Count++;
    }

    /// <summary>The first items, which are not copied. Another thread may read them while the list grows.</summary>
    public IReadOnlyList<T> First(int count) => new GrowingList<T> { _blocks = [.. _blocks], Count = count };

    public IEnumerator<T> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
