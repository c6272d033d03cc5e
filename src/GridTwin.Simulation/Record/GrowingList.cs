using System.Collections;

namespace GridTwin.Simulation;

/// <summary>
/// A list that grows in blocks. A long run has millions of rows, which a plain list would copy and hold twice over.
/// </summary>
internal sealed class GrowingList<T>
{
    private const int BlockLength = 1024;

    private readonly List<T[]> _blocks = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref _blocks[index / BlockLength][index % BlockLength];

    public void Add(T item)
    {
        if (Count % BlockLength == 0)
            _blocks.Add(new T[BlockLength]);
        this[Count] = item;
        Count++;
    }

    /// <summary>The first items, which are not copied. Another thread may read them while the list grows.</summary>
    public IReadOnlyList<T> First(int count) => new Head([.. _blocks], count);

    private sealed class Head(T[][] blocks, int count) : IReadOnlyList<T>
    {
        public int Count => count;

        public T this[int index] =>
            index < count
                ? blocks[index / BlockLength][index % BlockLength]
                : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<T> GetEnumerator()
        {
            for (var index = 0; index < count; index++)
                yield return this[index];
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
