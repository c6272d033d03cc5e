using System.Runtime.CompilerServices;

namespace GridTwin.Planning;

/// <summary>
/// The basic variables of a simplex method, and the means to solve equations in their matrix B. It is held in product
/// form: a triangular matrix, and an eta vector for each variable that has been exchanged since. Vectors are indexed by
/// position, and each position has a row and a basic variable.
/// </summary>
internal sealed class Basis(StandardForm form)
{
    // What is left of an entry that has cancelled out.
    private const double Noise = 1e-14;

    private const double MinSpikePivot = 1e-9;

    private readonly TriangularOrder _order = new(form);
    private readonly double[] _diagonal = new double[form.RowCount];
    private readonly SparseMatrix _columnsBelowDiagonal = new(form.RowCount);
    private readonly SparseMatrix _rowsBelowDiagonal = new(form.RowCount);
    private readonly SparseMatrix _etas = new(form.RowCount);
    private readonly List<SparseEntry> _etaPivots = [];
    private readonly SparseVector _spike = new(form.RowCount);

    /// <summary>The basic variables, by position.</summary>
    public int[] Variables => _order.VariableAt;

    public int VariableAt(int position) => _order.VariableAt[position];

    /// <summary>The entries of the row at a position, by variable.</summary>
    public ReadOnlySpan<SparseEntry> RowAt(int position) => form.Rows[_order.RowAt[position]];

    /// <summary>
    /// Starts afresh from these variables, and gives each a position. One that depends on the others is left out, and
    /// logical variables fill the gaps. Returns whether the basis holds just those that were given.
    /// </summary>
    public bool Factorise(IEnumerable<int> variables)
    {
        int[] given = [.. variables];
        _order.Arrange(given);
        _columnsBelowDiagonal.Clear();
        for (var position = 0; position < form.RowCount; position++)
        {
            foreach (var (row, value) in form.Columns[VariableAt(position)])
            {
                if (row == _order.RowAt[position])
                    _diagonal[position] = value;
                else
                    _columnsBelowDiagonal.Add(_order.PositionOfRow[row], value);
            }

            _columnsBelowDiagonal.EndLine();
        }

        _rowsBelowDiagonal.Transpose(_columnsBelowDiagonal, form.RowCount);
        _etas.Clear();
        _etaPivots.Clear();
        foreach (var spike in _order.Spikes)
            BringIn(spike);
        return given.Length == form.RowCount && _order.StandIns.Count == 0;
    }

    /// <summary>Adds a multiple of a variable's column to a vector.</summary>
    public void AddColumn(int variable, double factor, SparseVector vector)
    {
        foreach (var (row, value) in form.Columns[variable])
            vector[_order.PositionOfRow[row]] += factor * value;
    }

    /// <summary>Replaces a vector v with the x for which B x = v.</summary>
    public void Solve(SparseVector vector)
    {
        for (var position = vector.FirstFrom(0); position >= 0; position = vector.FirstFrom(position + 1))
            Eliminate(vector, position, _diagonal[position], _columnsBelowDiagonal[position]);

        for (var eta = 0; eta < _etaPivots.Count; eta++)
        {
            var (position, pivot) = _etaPivots[eta];
            if (vector[position] != 0)
                Eliminate(vector, position, pivot, _etas[eta]);
        }
    }

    /// <summary>Replaces a vector v with the y for which y B = v.</summary>
    public void SolveTransposed(SparseVector vector)
    {
        for (var eta = _etaPivots.Count - 1; eta >= 0; eta--)
        {
            var (position, pivot) = _etaPivots[eta];
            var sum = vector[position];
            foreach (var (other, value) in _etas[eta])
                sum -= value * vector[other];
            if (sum != 0 || vector[position] != 0)
                vector[position] = sum / pivot;
        }

        for (var position = vector.LastBelow(form.RowCount); position >= 0; position = vector.LastBelow(position))
            Eliminate(vector, position, _diagonal[position], _rowsBelowDiagonal[position]);
    }

    /// <summary>Makes a variable basic at a position, given its column after <see cref="Solve"/>.</summary>
    public void Exchange(int position, int variable, SparseVector solvedColumn)
    {
        foreach (var other in solvedColumn)
        {
            if (other != position && Math.Abs(solvedColumn[other]) > Noise)
                _etas.Add(other, solvedColumn[other]);
        }

        _etas.EndLine();
        _etaPivots.Add(new SparseEntry(position, solvedColumn[position]));
        _order.VariableAt[position] = variable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(SparseVector vector, int position, double pivot, ReadOnlySpan<SparseEntry> others)
    {
        var value = vector.Take(position);
        if (Math.Abs(value) <= Noise)
            return;

        value /= pivot;
        vector[position] = value;
        vector.Add(others, -value);
    }

    /// <summary>A spike replaces the stand-in that gives the largest pivot.</summary>
    private void BringIn(int spike)
    {
        if (_order.StandIns.Count == 0)
            return;

        _spike.Clear();
        AddColumn(spike, 1, _spike);
        Solve(_spike);
        var position = _order.StandIns.MaxBy(standIn => Math.Abs(_spike[standIn]));
        if (Math.Abs(_spike[position]) < MinSpikePivot)
            return;

        _order.StandIns.Remove(position);
        Exchange(position, spike, _spike);
    }
}
