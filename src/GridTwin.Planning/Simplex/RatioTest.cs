namespace GridTwin.Planning;

/// <summary>
/// Chooses the variable that enters the basis, by the bound-flipping ratio test. The variables that can bring the
/// leaving one back to its bound do so in order of cost. Each goes to its other bound, until one is enough to finish.
/// </summary>
internal sealed class RatioTest(StandardForm form, Basis basis, BasicSolution solution)
{
    private const double MinPivot = 1e-9;

    // A reduced cost may get this much of the wrong sign, for the sake of a larger pivot.
    private const double HarrisTolerance = 1e-13;

    private readonly SparseVector _sum = new(form.VariableCount);
    private readonly PriorityQueue<int, double> _candidatesByRatio = new();

    // The pivot row: how much the leaving variable falls as each nonbasic one rises.
    private readonly SparseEntry[] _row = new SparseEntry[form.VariableCount];
    private int _rowLength;

    /// <summary>The variables that go to their other bounds in this pivot.</summary>
    public List<int> Flips { get; } = [];

    /// <summary>Returns the entering variable and its pivot, or null if the bound is out of reach.</summary>
    /// <param name="inverseRow">The leaving variable's row of the basis's inverse.</param>
    /// <param name="excess">Its value less the bound that it is beyond.</param>
    public SparseEntry? Choose(SparseVector inverseRow, double excess)
    {
        var distance = Math.Abs(excess) - SteepestEdge.PrimalTolerance;
        ComputeRow(inverseRow);
        QueueCandidates(Math.Sign(excess), distance);

        Flips.Clear();
        while (_candidatesByRatio.TryDequeue(out var index, out var ratio))
        {
            var (variable, factor) = _row[index];
            distance -= Math.Abs(factor) * form.Range(variable);
            if (distance <= 0)
                return LargestPivotAmongTies(_row[index], ratio);
            Flips.Add(variable);
        }

        return null;
    }

    /// <summary>Moves the reduced costs along the pivot row, until that of the entering variable is zero.</summary>
    public void UpdateReducedCosts(SparseEntry entering, int leaving)
    {
        var costs = solution.ReducedCosts;
        var step = solution.Directions[entering.Index] * Room(entering.Index) / entering.Value;
        foreach (var (variable, factor) in _row.AsSpan(0, _rowLength))
            costs[variable] -= step * factor;
        costs[leaving] = -step;
    }

    /// <summary>How far a variable's reduced cost is from changing its sign.</summary>
    private double Room(int variable) =>
        double.MaxNative(0, solution.Directions[variable] * solution.ReducedCosts[variable]);

    private void ComputeRow(SparseVector inverseRow)
    {
        foreach (var position in inverseRow)
            _sum.Add(basis.RowAt(position), inverseRow[position]);
        _rowLength = _sum.MoveTo(_row);
    }

    private void QueueCandidates(int sign, double distance)
    {
        // No ratio counts beyond that of a variable which is enough by itself.
        var maxRatio = double.MaxValue;
        var (directions, costs) = (solution.Directions, solution.ReducedCosts);
        var row = _row.AsSpan(0, _rowLength);
        _candidatesByRatio.Clear();
        for (var index = 0; index < row.Length; index++)
        {
            var (variable, factor) = row[index];
            var rate = sign * directions[variable] * factor;
            var room = double.MaxNative(0, directions[variable] * costs[variable]);
            if (room >= maxRatio * rate || rate < MinPivot)
                continue;

            _candidatesByRatio.Enqueue(index, room / rate);
            if (rate * form.Range(variable) >= distance)
                maxRatio = Math.Min(maxRatio, (room + HarrisTolerance) / rate);
        }
    }

    private SparseEntry LargestPivotAmongTies(SparseEntry best, double ratio)
    {
        var maxRatio = ratio + (HarrisTolerance / Math.Abs(best.Value));
        while (_candidatesByRatio.TryDequeue(out var index, out ratio) && ratio <= maxRatio)
        {
            var tied = _row[index];
            maxRatio = Math.Min(maxRatio, ratio + (HarrisTolerance / Math.Abs(tied.Value)));
            if (Math.Abs(tied.Value) > Math.Abs(best.Value))
                best = tied;
        }

        return best;
    }
}
