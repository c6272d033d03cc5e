using System.Collections;
using System.Text;

namespace GridTwin.Files;

/// <summary>All rows of a <see cref="RowStore"/>, or a selection of them.</summary>
internal sealed class TableRows(RowStore store, List<int>? selection = null) : IReadOnlyList<TableRow>
{
    private const int SampleCells = 20;

    private List<List<string>>? _samples;

    public int Count => selection?.Count ?? store.Count;

    public IEnumerable<int> Indices => Enumerable.Range(0, Count);

    public TableRow this[int index] => store[IndexInStore(index)];

    public static TableRows Of(TextFile file, IEnumerable<TableRow> rows)
    {
        var store = new RowStore(file);
        foreach (var row in rows)
            store.Add(row.Line, row.Packed);
        return new TableRows(store);
    }

    public TableRows At(List<int> indices) =>
        new(store, selection is null ? indices : indices.ConvertAll(IndexInStore));

    /// <summary>The rows from an index on. Unlike <c>Skip</c>, this does not pass through those before it.</summary>
    public IEnumerable<TableRow> From(int index) => Indices.Skip(index).Select(each => this[each]);

    /// <summary>The first row that is wider than this, or null.</summary>
    public TableRow? FirstWiderThan(int width) =>
        store.MaxWidth > width ? this.FirstOrDefault(row => row.Width > width) : null;

    /// <summary>The first cells of a column that hold a value.</summary>
    public IReadOnlyList<string> SampleOf(int column) => (_samples ??= TakeSamples()).ElementAtOrDefault(column) ?? [];

    public IEnumerator<TableRow> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int IndexInStore(int index) => selection?[index] ?? index;

    /// <summary>One pass serves all columns, since a column that is nearly empty needs the whole table.</summary>
    private List<List<string>> TakeSamples()
    {
        var samples = new List<List<string>>();
        var fullSamples = 0;
        foreach (var row in this)
        {
            if (fullSamples == store.MaxWidth)
                break;

            var column = 0;
            foreach (var range in row.Packed.TrimEnd(TableRow.CellEnd).Split(TableRow.CellEnd))
            {
                if (column == samples.Count)
                    samples.Add([]);
                var sample = samples[column++];
                if (sample.Count == SampleCells || NumberColumn.IsMissing(row.Packed[range]))
                    continue;
                sample.Add(Encoding.UTF8.GetString(row.Packed[range]));
                if (sample.Count == SampleCells)
                    fullSamples++;
            }
        }

        return samples;
    }
}
