namespace GridTwin.Planning;

/// <summary>
/// Orders the rows and the variables of a basis so that its matrix is lower triangular. A site's model is nearly a
/// network, so only a few variables do not fit. These are the spikes, and a logical variable stands in for each.
/// </summary>
internal sealed class TriangularOrder(StandardForm form)
{
    private readonly SparseMatrix _columns = new(form.RowCount);
    private readonly SparseMatrix _rows = new(form.RowCount);
    private readonly int[] _entriesLeftInRow = new int[form.RowCount];
    private readonly bool[] _isRowPlaced = new bool[form.RowCount];
    private readonly Stack<int> _singletons = [];

    // By column, which is a variable's index among those to be ordered.
    private int[] _variables = [];
    private int[] _entriesLeftInColumn = [];
    private bool[] _isColumnPlaced = [];

    // The positions from the first up to the last are still free.
    private int _firstFree;
    private int _lastFree;

    public int[] RowAt { get; } = new int[form.RowCount];

    public int[] PositionOfRow { get; } = new int[form.RowCount];

    /// <summary>The basic variable at each position.</summary>
    public int[] VariableAt { get; } = new int[form.RowCount];

    public List<int> Spikes { get; } = [];

    /// <summary>The positions at which logical variables stand in for the spikes.</summary>
    public List<int> StandIns { get; } = [];

    /// <summary>Orders these variables. They may be more or fewer than the rows.</summary>
    public void Arrange(int[] variables)
    {
        Load(variables);
        PlaceColumnSingletons();
        if (_firstFree <= _lastFree)
            PlaceRowSingletons();
        for (var row = 0; row < form.RowCount; row++)
        {
            if (_isRowPlaced[row])
                continue;
            StandIns.Add(_firstFree);
            Place(row, form.FirstLogical + row, _firstFree++);
        }
    }

    private void Load(int[] variables)
    {
        _variables = variables;
        _entriesLeftInColumn = new int[variables.Length];
        _isColumnPlaced = new bool[variables.Length];
        _columns.Clear();
        foreach (var variable in variables)
        {
            foreach (var (row, value) in form.Columns[variable])
                _columns.Add(row, value);
            _columns.EndLine();
        }

        _rows.Transpose(_columns, form.RowCount);
        Array.Clear(_isRowPlaced);
        Spikes.Clear();
        StandIns.Clear();
        (_firstFree, _lastFree) = (0, form.RowCount - 1);
    }

    /// <summary>A column with one entry in the rows that are left goes to the back.</summary>
    private void PlaceColumnSingletons()
    {
        CountEntries(_columns, _entriesLeftInColumn);
        while (_singletons.TryPop(out var column))
        {
            if (FirstLeft(_columns[column], _isRowPlaced) is not { } row)
                continue;
            _isColumnPlaced[column] = true;
            Place(row, _variables[column], _lastFree--);
            Remove(_rows[row], _entriesLeftInColumn);
        }
    }

    /// <summary>
    /// A row with one entry in the columns that are left goes to the front. If there is none, the fullest column
    /// becomes a spike.
    /// </summary>
    private void PlaceRowSingletons()
    {
        CountEntries(_rows, _entriesLeftInRow);
        PlaceWaitingRows();
        var columnsLeft = Enumerable.Range(0, _variables.Length).Where(column => !_isColumnPlaced[column]);
        foreach (var column in columnsLeft.OrderByDescending(column => _entriesLeftInColumn[column]))
        {
            if (_isColumnPlaced[column])
                continue;
            _isColumnPlaced[column] = true;
            Spikes.Add(_variables[column]);
            Remove(_columns[column], _entriesLeftInRow);
            PlaceWaitingRows();
        }
    }

    private void PlaceWaitingRows()
    {
        while (_singletons.TryPop(out var row))
        {
            if (_isRowPlaced[row] || FirstLeft(_rows[row], _isColumnPlaced) is not { } column)
                continue;
            _isColumnPlaced[column] = true;
            Place(row, _variables[column], _firstFree++);
            Remove(_columns[column], _entriesLeftInRow);
        }
    }

    private void Place(int row, int variable, int position)
    {
        _isRowPlaced[row] = true;
        RowAt[position] = row;
        PositionOfRow[row] = position;
        VariableAt[position] = variable;
    }

    private void CountEntries(SparseMatrix lines, int[] counts)
    {
        for (var line = 0; line < counts.Length; line++)
        {
            counts[line] = lines[line].Length;
            if (counts[line] == 1)
                _singletons.Push(line);
        }
    }

    /// <summary>Takes a line's entries off the counts of the lines that cross it.</summary>
    private void Remove(ReadOnlySpan<SparseEntry> line, int[] counts)
    {
        foreach (var entry in line)
        {
            if (--counts[entry.Index] == 1)
                _singletons.Push(entry.Index);
        }
    }

    private static int? FirstLeft(ReadOnlySpan<SparseEntry> line, bool[] isPlaced)
    {
        foreach (var entry in line)
        {
            if (!isPlaced[entry.Index])
                return entry.Index;
        }

        return null;
    }
}
