using Google.OrTools.LinearSolver;

namespace GridTwin.Planning;

/// <summary>A solution, its cost, and a bound that no solution can beat.</summary>
internal sealed record Solution(VariableValues Values, double Objective, double Bound, bool IsProven);

/// <summary>A <see cref="LinearModel"/> loaded into OR-Tools, to solve its relaxation or to export it.</summary>
internal sealed class OrToolsModel : IDisposable
{
    // With a thousand cars CLP's barrier method is several times faster than any simplex.
    private const int BarrierFromColumns = 20_000;

    // Twice as fast as the defaults on the small models that mpc solves.
    private const string GlopSettings = "use_dual_simplex: true use_preprocessing: false";

    private readonly Solver _solver;
    private readonly List<Variable> _variables;

    private OrToolsModel(LinearModel model, string solverId, bool keepsIntegers, Func<Label, string>? names = null)
    {
        var name = names ?? (_ => "");
        _solver = Create(solverId);
        _variables =
        [
            .. model.Columns.Select(column =>
                _solver.MakeVar(column.Lower, column.Upper, keepsIntegers && column.IsInteger, name(column.Label))
            ),
        ];

        var objective = _solver.Objective();
        objective.SetMinimization();
        objective.SetOffset(model.ConstantCost);
        foreach (var (column, variable) in model.Columns.Zip(_variables))
        {
            if (column.Cost + (names is null ? column.TieBreak : 0) is not 0 and var cost)
                objective.SetCoefficient(variable, cost);
        }

        foreach (var constraint in model.Constraints)
        {
            using var row = _solver.MakeConstraint(constraint.Lower, constraint.Upper, name(constraint.Label));
            foreach (var (variable, factor) in constraint.Terms)
                row.SetCoefficient(_variables[variable.Index], factor);
        }
    }

    private bool IsBarrier { get; init; }

    private string Settings { get; init; } = GlopSettings;

    /// <summary>Without integers and without either/or rules.</summary>
    public static OrToolsModel Relaxed(LinearModel model) =>
        model.Columns.Count > BarrierFromColumns
            ? new(model, "CLP", keepsIntegers: false) { IsBarrier = true }
            : new(model, "GLOP", keepsIntegers: false);

    /// <summary>The same, for a model that gains columns between solves. The primal simplex then goes on from where it was.</summary>
    public static OrToolsModel Growing(LinearModel model) =>
        new(model, "GLOP", keepsIntegers: false) { Settings = "use_preprocessing: false" };

    /// <summary>The whole model, with a binary for every either/or, so that any solver finds the same optimum.</summary>
    public static string Export(LinearModel model, ModelFormat format)
    {
        using var loaded = new OrToolsModel(
            model.WithBinariesFor(model.Rules),
            "SCIP",
            keepsIntegers: true,
            new ExportNames().Of
        );
        return format == ModelFormat.Lp
            ? loaded._solver.ExportModelAsLpFormat(obfuscated: false)
            : loaded._solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    /// <summary>A variable from zero upwards.</summary>
    public void AddColumn(double cost, IEnumerable<(int Row, double Factor)> terms)
    {
        _variables.Add(_solver.MakeNumVar(0, double.PositiveInfinity, ""));
        _solver.Objective().SetCoefficient(_variables[^1], cost);
        foreach (var (index, factor) in terms)
        {
            using var row = _solver.Constraint(index);
            row.SetCoefficient(_variables[^1], factor);
        }
    }

    public void Fix(Var variable, double value) => _variables[variable.Index].SetBounds(value, value);

    /// <summary>Null unless solved to the end: a simplex that is stopped early has nothing of use.</summary>
    public Solution? SolveRelaxed(TimeSpan timeLimit)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.DUAL_TOLERANCE, 1e-8);
        using var guard = IsBarrier ? new CtrlCGuard() : null;
        if (guard is not null)
        {
            parameters.SetIntegerParam(
                MPSolverParameters.IntegerParam.LP_ALGORITHM,
                (int)MPSolverParameters.LpAlgorithmValues.BARRIER
            );
        }
        else
        {
            _solver.SetSolverSpecificParametersAsString(Settings);
        }

        if (Run(timeLimit, parameters) != Solver.ResultStatus.OPTIMAL)
            return null;
        var objective = _solver.Objective().Value();
        return new(ReadValues(), objective, objective, IsProven: true);
    }

    /// <summary>The duals of the last solve.</summary>
    public double[] RowPrices() =>
        [
            .. Enumerable
                .Range(0, _solver.NumConstraints())
                .Select(index =>
                {
                    using var row = _solver.Constraint(index);
                    return row.DualValue();
                }),
        ];

    public void Dispose()
    {
        foreach (var variable in _variables)
            variable.Dispose();
        _solver.Dispose();
    }

    private static Solver Create(string solverId)
    {
        try
        {
            return Solver.CreateSolver(solverId)
                ?? throw new OutsideFailureException($"This build of OR-Tools has no {solverId} solver.");
        }
        catch (Exception exception) when (exception is TypeInitializationException or DllNotFoundException)
        {
            throw new OutsideFailureException(
                $"OR-Tools' native library could not be loaded: {exception.GetBaseException().Message}",
                exception
            );
        }
    }

    private Solver.ResultStatus Run(TimeSpan timeLimit, MPSolverParameters parameters)
    {
        // OR-Tools reads a limit of zero as no limit.
        if (timeLimit.TotalMilliseconds < 1)
            return Solver.ResultStatus.NOT_SOLVED;
        _solver.SetTimeLimit((long)timeLimit.TotalMilliseconds);
        return _solver.Solve(parameters);
    }

    private VariableValues ReadValues() => new([.. _variables.Select(variable => variable.SolutionValue())]);
}
