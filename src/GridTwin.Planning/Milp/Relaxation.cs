using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// A model without its integers and lazy constraints, to be solved again as variables are fixed. A small one goes to
/// <see cref="DualSimplex"/>. OR-Tools takes the others, and any on which that gives up.
/// </summary>
internal sealed class Relaxation(LinearModel model, SolverOptions options) : IDisposable
{
    // Beyond this, GLOP is the faster of the two if both start from nothing.
    private const int MaxRowsFromNothing = 3000;

    private readonly List<FixedValue> _fixed = [];
    private DualSimplex? _simplex;
    private OrToolsModel? _orTools;

    /// <summary>A guess at the basic variables, numbered as in <see cref="StandardForm"/>, if there is one.</summary>
    public IEnumerable<int>? Start { get; init; }

    /// <summary>Whether <see cref="RowPrices"/> will be asked for, which only OR-Tools gives.</summary>
    public bool GivesRowPrices { get; init; }

    /// <summary>The basic variables of the last solution. It is empty if OR-Tools found that.</summary>
    public IReadOnlyList<int> BasicVariables => _simplex?.BasicVariables ?? [];

    private bool IsSmall =>
        model.Columns.Count <= OrToolsModel.MaxColumnsForSimplex
        && (Start is not null || model.Constraints.Count <= MaxRowsFromNothing);

    public void Fix(IEnumerable<FixedValue> values) => _fixed.AddRange(values);

    public void FixAtZero(IEnumerable<Var> variables) =>
        Fix(variables.Select(variable => new FixedValue(variable, Value: 0)));

    /// <summary>Gives every variable its bounds in the model again. The next solve goes on from the last.</summary>
    public void FreeAll()
    {
        _fixed.Clear();
        _orTools?.ResetBounds(model);
        if (_simplex is not null)
            _simplex = new DualSimplex(model, _simplex.BasicVariables);
    }

    /// <summary>Returns the optimum, or null if there is none or the time is up.</summary>
    public Solution? Solve(TimeSpan timeLimit)
    {
        if (timeLimit <= TimeSpan.Zero)
            return null;

        var clock = Stopwatch.StartNew();
        if (_orTools is null && !GivesRowPrices && IsSmall)
        {
            _simplex ??= new DualSimplex(model, Start ?? []);
            _fixed.ForEach(_simplex.Fix);
            if (_simplex.Solve(timeLimit) is { } optimum)
                return optimum;
            _simplex = null;
        }

        return SolveByOrTools(timeLimit - clock.Elapsed);
    }

    /// <summary>The dual value of each row in the last solve.</summary>
    public double[] RowPrices() =>
        _orTools?.RowPrices() ?? throw new InvalidOperationException("The relaxation has not been solved for prices.");

    public void Dispose() => _orTools?.Dispose();

    private Solution? SolveByOrTools(TimeSpan timeLimit)
    {
        _orTools ??= OrToolsModel.Relaxed(model, options.PrefersSimplex);
        _orTools.Fix(_fixed);
        _fixed.Clear();
        return _orTools.SolveRelaxed(timeLimit);
    }
}
