namespace GridTwin.Planning;

/// <summary>
/// The values and reduced costs that belong to a basis. Each nonbasic variable rests on the bound that its reduced cost
/// favours, so the solution is optimal as soon as the basic variables are within their bounds too.
/// </summary>
internal sealed class BasicSolution(StandardForm form, Basis basis)
{
    // This tells apart the tiny costs that put equal plans in order, unless a large penalty drowns them.
    private const double MinDualTolerance = 1e-11;
    private const double DualToleranceShare = 1e-14;

    // An equation may be off by this share of its terms, and the optimum still counts as proven.
    private const double MaxResidualShare = 1e-10;

    // A variable whose favoured bound is infinite rests here until it becomes basic. From further out, its rounding
    // errors would exceed the primal tolerance.
    private const double FarAway = 1e4;

    private readonly SparseVector _prices = new(form.RowCount);
    private readonly SparseVector _basicValues = new(form.RowCount);
    private double _maxPrice;

    public double[] Values { get; } = new double[form.VariableCount];

    public double[] ReducedCosts { get; } = new double[form.VariableCount];

    /// <summary>The way in which each variable can leave its bound: 1, −1, or 0 if it is basic or fixed.</summary>
    public sbyte[] Directions { get; } = new sbyte[form.VariableCount];

    /// <summary>Works everything out from the basis, which clears the rounding errors of earlier pivots.</summary>
    public void Recompute()
    {
        ComputeReducedCosts();
        var tolerance = Math.Max(MinDualTolerance, DualToleranceShare * _maxPrice);
        for (var variable = 0; variable < Values.Length; variable++)
        {
            var cost = ReducedCosts[variable];
            var staysAtUpper = Directions[variable] < 0 || double.IsInfinity(form.Lower[variable]);
            var isIndifferent = Math.Abs(cost) <= tolerance;
            Rest(variable, atUpper: isIndifferent ? staysAtUpper && double.IsFinite(form.Upper[variable]) : cost < 0);
        }

        foreach (var variable in basis.Variables)
            (Values[variable], Directions[variable]) = (0, 0);
        ComputeBasicValues();
    }

    /// <summary>Makes a variable nonbasic at one of its bounds.</summary>
    public void Rest(int variable, bool atUpper)
    {
        var bound = atUpper ? form.Upper[variable] : form.Lower[variable];
        var direction = atUpper ? -1 : 1;
        Values[variable] = double.IsFinite(bound) ? bound : -direction * FarAway;
        Directions[variable] = (sbyte)(form.Range(variable) == 0 ? 0 : direction);
    }

    /// <summary>
    /// Checks a recomputed solution, whose basic variables are within their bounds, against the model itself: the rows
    /// hold, no basic variable has a reduced cost, and no other rests far away. That proves the optimum.
    /// </summary>
    public bool IsProven()
    {
        var maxReducedCost = MaxResidualShare * Math.Max(1, _maxPrice);
        for (var row = 0; row < form.RowCount; row++)
        {
            if (!HoldsRow(row) || Math.Abs(ReducedCosts[basis.VariableAt(row)]) > maxReducedCost)
                return false;
        }

        for (var variable = 0; variable < form.VariableCount; variable++)
        {
            if (!IsBasicOrOnBound(variable))
                return false;
        }

        return true;
    }

    private bool HoldsRow(int row)
    {
        var (sum, size) = (0.0, 1.0);
        foreach (var (variable, factor) in form.Rows[row])
        {
            sum += factor * Values[variable];
            size += Math.Abs(factor * Values[variable]);
        }

        return Math.Abs(sum) <= MaxResidualShare * size;
    }

    private bool IsBasicOrOnBound(int variable) =>
        Directions[variable] switch
        {
            > 0 => double.IsFinite(form.Lower[variable]) && form.Range(variable) > 0,
            < 0 => double.IsFinite(form.Upper[variable]) && form.Range(variable) > 0,
            _ => true,
        };

    private void ComputeReducedCosts()
    {
        _prices.Clear();
        for (var position = 0; position < form.RowCount; position++)
            _prices[position] = form.Cost[basis.VariableAt(position)];
        basis.SolveTransposed(_prices);

        form.Cost.CopyTo(ReducedCosts, 0);
        _maxPrice = 0;
        foreach (var position in _prices)
        {
            var price = _prices[position];
            _maxPrice = Math.Max(_maxPrice, Math.Abs(price));
            foreach (var (variable, factor) in basis.RowAt(position))
                ReducedCosts[variable] -= price * factor;
        }
    }

    private void ComputeBasicValues()
    {
        _basicValues.Clear();
        for (var variable = 0; variable < Values.Length; variable++)
        {
            if (Values[variable] != 0)
                basis.AddColumn(variable, -Values[variable], _basicValues);
        }

        basis.Solve(_basicValues);
        foreach (var position in _basicValues)
            Values[basis.VariableAt(position)] = _basicValues[position];
    }
}
