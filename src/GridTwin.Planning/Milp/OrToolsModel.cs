using Google.OrTools.LinearSolver;

namespace GridTwin.Planning;

/// <summary>A <see cref="LinearModel"/> loaded into OR-Tools, to solve its relaxation or to export it.</summary>
internal sealed class OrToolsModel : IDisposable
{
    // With a thousand cars, CLP's barrier method is several times faster than any simplex.
    public const int MaxColumnsForSimplex = 20_000;

    private const double BarrierDualTolerance = 1e-8;

    // These are twice as fast as GLOP's defaults on small models. The tolerance tells
    // apart the tiny costs that put equal plans in order.
    private const string DualSimplexSettings =
        "use_dual_simplex: true use_preprocessing: false dual_feasibility_tolerance: 1e-11";
    private const string PrimalSimplexSettings = "use_preprocessing: false";

    private readonly Purpose _purpose;
    private readonly Solver _solver;
    private readonly ExportNames? _exportNames;
    private readonly List<Variable> _variables;

    private OrToolsModel(LinearModel model, Purpose purpose)
    {
        _purpose = purpose;
        _solver = CreateSolver(purpose);
        _exportNames = IsExport ? new ExportNames() : null;
        _variables = [.. model.Columns.Select(MakeVariable)];
        LoadObjective(model);
        LoadConstraints(model);
    }

    private enum Purpose
    {
        DualSimplex,
        PrimalSimplex,
        Barrier,
        LargeDualSimplex,
        Export,
    }

    private bool IsExport => _purpose == Purpose.Export;

    /// <summary>The linear relaxation: the model without its integers and lazy constraints.</summary>
    public static OrToolsModel Relaxed(LinearModel model, bool prefersSimplex = false)
    {
        var ofLargeModel = prefersSimplex ? Purpose.LargeDualSimplex : Purpose.Barrier;
        return new(model, model.Columns.Count > MaxColumnsForSimplex ? ofLargeModel : Purpose.DualSimplex);
    }

    /// <summary>
    /// The linear relaxation of a model that gains columns between solves. The primal simplex goes on from its last
    /// solution, which new columns leave feasible.
    /// </summary>
    public static OrToolsModel ForColumnGeneration(LinearModel model) => new(model, Purpose.PrimalSimplex);

    /// <summary>The whole model, with all its lazy constraints, so that any solver finds the same optimum.</summary>
    public static string Export(LinearModel model, ModelFormat format)
    {
        using var loaded = new OrToolsModel(model.WithBinariesFor(model.LazyConstraints), Purpose.Export);
        return format == ModelFormat.Lp
            ? loaded._solver.ExportModelAsLpFormat(obfuscated: false)
            : loaded._solver.ExportModelAsMpsFormat(fixed_format: false, obfuscated: false);
    }

    /// <summary>Adds a variable from zero upwards, with its factors in rows that exist already.</summary>
    public void AddColumn(double cost, IEnumerable<(int Row, double Factor)> entries)
    {
        var variable = _solver.MakeNumVar(0, double.PositiveInfinity, name: "");
        _variables.Add(variable);
        _solver.Objective().SetCoefficient(variable, cost);
        foreach (var (rowIndex, factor) in entries)
        {
            using var row = _solver.Constraint(rowIndex);
            row.SetCoefficient(variable, factor);
        }
    }

    public void Fix(IEnumerable<FixedValue> values)
    {
        foreach (var (variable, value) in values)
            _variables[variable.Index].SetBounds(value, value);
    }

    /// <summary>Undoes all fixing, given the model that was loaded.</summary>
    public void ResetBounds(LinearModel model)
    {
        foreach (var (column, variable) in model.Columns.Zip(_variables))
            variable.SetBounds(column.Lower, column.Upper);
    }

    /// <summary>Returns the optimum, or else null: a simplex that is stopped early has nothing of use.</summary>
    public Solution? SolveRelaxed(TimeSpan timeLimit)
    {
        // OR-Tools reads a limit of zero as no limit.
        if (timeLimit.TotalMilliseconds < 1)
            return null;

        _solver.SetTimeLimit((long)timeLimit.TotalMilliseconds);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.DUAL_TOLERANCE, BarrierDualTolerance);
        var status = _purpose is Purpose.Barrier or Purpose.LargeDualSimplex
            ? SolveByClp(parameters)
            : SolveBySimplex(parameters);
        if (status != Solver.ResultStatus.OPTIMAL)
            return null;

        var objective = _solver.Objective().Value();
        var values = new VariableValues([.. _variables.Select(variable => variable.SolutionValue())]);
        return new Solution(values, objective, Bound: objective, IsProven: true);
    }

    /// <summary>The dual value of each row in the last solve.</summary>
    public double[] RowPrices()
    {
        var prices = new double[_solver.NumConstraints()];
        for (var index = 0; index < prices.Length; index++)
        {
            using var row = _solver.Constraint(index);
            prices[index] = row.DualValue();
        }

        return prices;
    }

    public void Dispose()
    {
        foreach (var variable in _variables)
            variable.Dispose();
        _solver.Dispose();
    }

    private static Solver CreateSolver(Purpose purpose)
    {
        var solverId = purpose switch
        {
            Purpose.Barrier or Purpose.LargeDualSimplex => "CLP",
            Purpose.Export => "SCIP",
            _ => "GLOP",
        };
        try
        {
            return Solver.CreateSolver(solverId)
                ?? throw new OutsideFailureException($"This build of OR-Tools has no {solverId} solver.");
        }
        catch (Exception exception) when (exception is TypeInitializationException or DllNotFoundException)
        {
            var fix = OperatingSystem.IsWindows()
                ? " Install the Microsoft Visual C++ Redistributable for x64, which it needs."
                : "";
            throw new OutsideFailureException(
                $"OR-Tools' native library could not be loaded: {exception.GetBaseException().Message}{fix}",
                exception
            );
        }
    }

    private string NameOf(Label label) => _exportNames?.Of(label) ?? "";

    private Variable MakeVariable(Column column) =>
        _solver.MakeVar(column.Lower, column.Upper, integer: IsExport && column.IsInteger, NameOf(column.Label));

    private void LoadObjective(LinearModel model)
    {
        var objective = _solver.Objective();
        objective.SetMinimization();
        objective.SetOffset(model.ConstantCost);
        foreach (var (column, variable) in model.Columns.Zip(_variables))
        {
            var cost = IsExport ? column.Cost : column.CostWithTieBreak;
            if (cost != 0)
                objective.SetCoefficient(variable, cost);
        }
    }

    private void LoadConstraints(LinearModel model)
    {
        foreach (var constraint in model.Constraints)
        {
            using var row = _solver.MakeConstraint(constraint.Lower, constraint.Upper, NameOf(constraint.Label));
            foreach (var (variable, factor) in constraint.Terms)
                row.SetCoefficient(_variables[variable.Index], factor);
        }
    }

    private Solver.ResultStatus SolveByClp(MPSolverParameters parameters)
    {
        using var guard = new CtrlCGuard();
        var algorithm =
            _purpose == Purpose.Barrier
                ? MPSolverParameters.LpAlgorithmValues.BARRIER
                : MPSolverParameters.LpAlgorithmValues.DUAL;
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.LP_ALGORITHM, (int)algorithm);
        return _solver.Solve(parameters);
    }

    private Solver.ResultStatus SolveBySimplex(MPSolverParameters parameters)
    {
        var settings = _purpose == Purpose.PrimalSimplex ? PrimalSimplexSettings : DualSimplexSettings;
        _solver.SetSolverSpecificParametersAsString(settings);
        var status = _solver.Solve(parameters);
        if (status != Solver.ResultStatus.ABNORMAL)
            return status;

        // Numbers of very different sizes can defeat those settings. GLOP's defaults are slower, but more careful.
        _solver.SetSolverSpecificParametersAsString("");
        using var fromScratch = new MPSolverParameters();
        fromScratch.SetIntegerParam(
            MPSolverParameters.IntegerParam.INCREMENTALITY,
            (int)MPSolverParameters.IncrementalityValues.INCREMENTALITY_OFF
        );
        return _solver.Solve(fromScratch);
    }
}
