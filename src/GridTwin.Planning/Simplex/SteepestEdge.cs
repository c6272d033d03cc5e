namespace GridTwin.Planning;

/// <summary>
/// Chooses the variable that leaves the basis, by the dual steepest edge: the one furthest beyond a bound, relative to
/// the length of its row of the basis's inverse. A variable's weight is the square of that length.
/// </summary>
internal sealed class SteepestEdge(StandardForm form, Basis basis, BasicSolution solution)
{
    public const double PrimalTolerance = 1e-9;

    // Rounding, or a start from another model's basis, can take an updated weight to zero and below.
    private const double MinWeight = 1e-4;

    private readonly double[] _weights = [.. Enumerable.Repeat(1.0, form.VariableCount)];

    // Only the positions whose variables are beyond a bound have a score.
    private readonly SparseVector _scores = new(form.RowCount);

    /// <summary>Null if all basic variables are within their bounds.</summary>
    public int? BestPosition()
    {
        var (best, bestScore) = (-1, 0.0);
        foreach (var position in _scores)
        {
            if (_scores[position] > bestScore)
                (best, bestScore) = (position, _scores[position]);
        }

        return best >= 0 ? best : null;
    }

    public void ScoreAll()
    {
        for (var position = 0; position < form.RowCount; position++)
            Score(position);
    }

    public void Score(int position)
    {
        var variable = basis.VariableAt(position);
        var value = solution.Values[variable];
        var excess = double.MaxNative(form.Lower[variable] - value, value - form.Upper[variable]);
        if (excess > PrimalTolerance)
            _scores[position] = excess * excess / _weights[variable];
        else
            _scores.Take(position);
    }

    /// <summary>The update of Forrest and Goldfarb. Call it before the basis changes.</summary>
    /// <param name="position">Where the pivot is.</param>
    /// <param name="entering">The variable that becomes basic there.</param>
    /// <param name="column">Its column, solved in the basis.</param>
    /// <param name="inverseRow">That position's row of the inverse. It is overwritten.</param>
    public void UpdateWeights(int position, int entering, SparseVector column, SparseVector inverseRow)
    {
        var pivotWeight = 0.0;
        foreach (var other in inverseRow)
            pivotWeight += inverseRow[other] * inverseRow[other];

        // This gives the product of that row with each other row of the inverse.
        basis.Solve(inverseRow);
        var pivot = column[position];
        foreach (var other in column)
        {
            var share = column[other] / pivot;
            ref var weight = ref _weights[basis.VariableAt(other)];
            weight = double.MaxNative(MinWeight, weight + (share * ((share * pivotWeight) - (2 * inverseRow[other]))));
        }

        _weights[entering] = Math.Max(MinWeight, pivotWeight / (pivot * pivot));
    }
}
