using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// The revised dual simplex method, for the small and sparse models of which a run or a study solves hundreds. Unlike
/// the solvers of OR-Tools, it can start from the basis of another model, and has no native library to load. It gives
/// up on a model that troubles it, and returns only an optimum that it has checked.
/// </summary>
internal sealed class DualSimplex
{
    private const int PivotsPerFactorisation = 64;

    // A solve takes about one pivot for each row, in one round. These limits end one that goes in circles.
    private const int MaxPivotsPerRow = 30;
    private const int MaxRounds = 6;

    // The pivot is worked out from its row and from its column, which may differ by this share.
    private const double MaxPivotError = 1e-6;

    private readonly StandardForm _form;
    private readonly double _constantCost;
    private readonly Basis _basis;
    private readonly BasicSolution _solution;
    private readonly SteepestEdge _steepestEdge;
    private readonly RatioTest _ratioTest;
    private readonly SparseVector _inverseRow;
    private readonly SparseVector _column;

    /// <param name="model">The model whose linear relaxation is to be solved.</param>
    /// <param name="start">A guess at the basic variables, numbered as in <see cref="StandardForm"/>.</param>
    public DualSimplex(LinearModel model, IEnumerable<int> start)
    {
        _form = new StandardForm(model);
        _constantCost = model.ConstantCost;
        _basis = new Basis(_form);
        _solution = new BasicSolution(_form, _basis);
        _steepestEdge = new SteepestEdge(_form, _basis, _solution);
        _ratioTest = new RatioTest(_form, _basis, _solution);
        _inverseRow = new SparseVector(_form.RowCount);
        _column = new SparseVector(_form.RowCount);
        _basis.Factorise(start);
    }

    public IReadOnlyList<int> BasicVariables => _basis.Variables;

    /// <summary>The number of pivots in all solves so far.</summary>
    public int Pivots { get; private set; }

    /// <summary>Holds a variable at a value. The next solve goes on from the last basis.</summary>
    public void Fix(FixedValue held) =>
        _form.Lower[held.Variable.Index] = _form.Upper[held.Variable.Index] = held.Value;

    /// <summary>Returns the optimum, or null if it has found none. There may still be one.</summary>
    public Solution? Solve(TimeSpan timeLimit)
    {
        var clock = Stopwatch.StartNew();
        var maxPivots = Pivots + (MaxPivotsPerRow * _form.RowCount);
        bool MayGoOn() => Pivots < maxPivots && clock.Elapsed < timeLimit;

        for (var round = 0; round < MaxRounds; round++)
        {
            _solution.Recompute();
            _steepestEdge.ScoreAll();
            if (_steepestEdge.BestPosition() is null)
                return _solution.IsProven() ? Optimum() : null;
            if (!TryReachBounds(MayGoOn))
                return null;
            _basis.Factorise(_basis.Variables);
        }

        return null;
    }

    /// <summary>Pivots until all basic variables are within their bounds.</summary>
    private bool TryReachBounds(Func<bool> mayGoOn)
    {
        while (_steepestEdge.BestPosition() is { } position)
        {
            if (!TryPivot(position))
                return false;
            if (++Pivots % PivotsPerFactorisation != 0)
                continue;

            if (!mayGoOn() || !_basis.Factorise(_basis.Variables))
                return false;
            _steepestEdge.ScoreAll();
        }

        return true;
    }

    private bool TryPivot(int position)
    {
        var values = _solution.Values;
        var leaving = _basis.VariableAt(position);
        var isAbove = values[leaving] > _form.Upper[leaving];
        var bound = isAbove ? _form.Upper[leaving] : _form.Lower[leaving];

        _inverseRow.Clear();
        _inverseRow[position] = 1;
        _basis.SolveTransposed(_inverseRow);
        if (_ratioTest.Choose(_inverseRow, excess: values[leaving] - bound) is not { } chosen)
            return false;

        var (entering, pivot) = chosen;
        _ratioTest.UpdateReducedCosts(chosen, leaving);
        Flip(_ratioTest.Flips);

        _column.Clear();
        _basis.AddColumn(entering, 1, _column);
        _basis.Solve(_column);
        if (Math.Abs(_column[position] - pivot) > MaxPivotError * Math.Abs(pivot))
            return false;

        _steepestEdge.UpdateWeights(position, entering, _column, _inverseRow);
        var step = (values[leaving] - bound) / pivot;
        MoveAlongColumn(step);
        values[entering] += step;
        _solution.Directions[entering] = 0;
        _solution.Rest(leaving, isAbove);
        _basis.Exchange(position, entering, _column);
        _steepestEdge.Score(position);
        return true;
    }

    /// <summary>Moves nonbasic variables to their other bounds.</summary>
    private void Flip(List<int> variables)
    {
        if (variables.Count == 0)
            return;

        _column.Clear();
        foreach (var variable in variables)
        {
            var direction = _solution.Directions[variable];
            _basis.AddColumn(variable, direction * _form.Range(variable), _column);
            _solution.Rest(variable, atUpper: direction > 0);
        }

        _basis.Solve(_column);
        MoveAlongColumn(step: 1);
    }

    /// <summary>The basic variables make up for a step in the nonbasic ones.</summary>
    private void MoveAlongColumn(double step)
    {
        foreach (var position in _column)
        {
            _solution.Values[_basis.VariableAt(position)] -= step * _column[position];
            _steepestEdge.Score(position);
        }
    }

    private Solution Optimum()
    {
        var values = _solution.Values[.._form.FirstLogical];
        var objective = _constantCost;
        for (var variable = 0; variable < values.Length; variable++)
            objective += _form.Cost[variable] * values[variable];
        return new Solution(new VariableValues(values), objective, Bound: objective, IsProven: true);
    }
}
