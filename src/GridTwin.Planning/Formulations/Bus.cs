namespace GridTwin.Planning;

/// <summary>Collects what the assets on one bus draw in each step, until its supply closes the power balance.</summary>
/// <param name="owner">What the balance rows are named after.</param>
/// <param name="model">The model that gets those rows.</param>
/// <param name="window">The steps of the plan.</param>
internal sealed class Bus(string owner, LinearModel model, TimeGrid window)
{
    private readonly List<LinearTerm>[] _draws = ListPerStep<LinearTerm>(window);
    private readonly List<PartialDraw>[] _partialDraws = ListPerStep<PartialDraw>(window);
    private readonly List<Var>[] _reserves = ListPerStep<Var>(window);
    private readonly double[] _fixedDrawKw = new double[window.Count];

    /// <summary>The factor is the mean kW drawn for each unit of the variable. It is negative for a supply.</summary>
    public void AddDraw(int step, Var variable, double factor)
    {
        if (factor != 0)
            _draws[step].Add(new LinearTerm(variable, factor));
    }

    public void AddFixedDraw(int step, double kw) => _fixedDrawKw[step] += kw;

    /// <summary>Notes when within the step a draw flows. Its mean is added by <see cref="AddDraw"/>.</summary>
    public void AddPartialDraw(int step, PartialDraw draw) => _partialDraws[step].Add(draw);

    public void AddReserve(int step, Var reserve) => _reserves[step].Add(reserve);

    /// <summary>
    /// Hands the partial draws and the reserve to the bus that supplies this one, since they must fit within its
    /// limits too. The factor is the kW there for each kW here.
    /// </summary>
    public void PassUpstream(int step, Bus supplier, double factor)
    {
        foreach (var draw in _partialDraws[step])
            supplier.AddPartialDraw(step, draw with { Factor = draw.Factor * factor });
        supplier._reserves[step].AddRange(_reserves[step]);
    }

    public Bus Copy()
    {
        var copy = new Bus(owner, model, window);
        for (var step = 0; step < window.Count; step++)
        {
            copy._fixedDrawKw[step] = _fixedDrawKw[step];
            copy._draws[step].AddRange(_draws[step]);
            copy._partialDraws[step].AddRange(_partialDraws[step]);
            copy._reserves[step].AddRange(_reserves[step]);
        }

        return copy;
    }

    public IReadOnlyList<Var> ReservesIn(int step) => _reserves[step];

    public StepParts PartsOf(int step) => new(_partialDraws[step], window.At(step), window.At(step + 1));

    /// <summary>The least and the most that the assets added so far can draw in a step.</summary>
    public (double MinKw, double MaxKw) DrawRange(int step)
    {
        var minKw = 0.0;
        var maxKw = 0.0;
        foreach (var (variable, factor) in _draws[step])
        {
            var atLowerKw = factor * model[variable].Lower;
            var atUpperKw = factor * model[variable].Upper;
            minKw += Math.Min(atLowerKw, atUpperKw);
            maxKw += Math.Max(atLowerKw, atUpperKw);
        }

        return (_fixedDrawKw[step] + minKw, _fixedDrawKw[step] + maxKw);
    }

    /// <summary>Adds the row that makes a step's draws sum to zero. The caller adds what supplies them.</summary>
    public Constraint AddPowerBalance(int step) =>
        model.Equal(new Label("power_balance", owner, step), -_fixedDrawKw[step]).PlusTerms(_draws[step]);

    private static List<T>[] ListPerStep<T>(TimeGrid steps) =>
        [.. Enumerable.Range(0, steps.Count).Select(_ => new List<T>())];
}
