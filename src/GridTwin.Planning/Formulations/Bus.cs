namespace GridTwin.Planning;

/// <summary>What has been entered in one bus's power balance, step by step.</summary>
internal sealed class Bus(string name, LinearModel model, TimeGrid window)
{
    private readonly List<(Var Var, double Factor)>[] _draws = Lists<(Var, double)>(window);
    private readonly List<PartDraw>[] _partDraws = Lists<PartDraw>(window);
    private readonly List<Var>[] _reserves = Lists<Var>(window);
    private readonly double[] _fixedDrawKw = new double[window.Count];

    public IReadOnlyList<Var> ReservesIn(int step) => _reserves[step];

    /// <summary>The factor is positive for consumption.</summary>
    public void Draw(int step, Var? variable, double factor)
    {
        if (variable is { } present && factor != 0)
            _draws[step].Add((present, factor));
    }

    public void DrawFixed(int step, double kw) => _fixedDrawKw[step] += kw;

    public void NotePart(int step, PartDraw draw) => _partDraws[step].Add(draw);

    public void NoteReserve(int step, Var reserve) => _reserves[step].Add(reserve);

    /// <summary>What goes on within a step here, and the reserve that is held here, must fit through the bus that supplies this one too.</summary>
    public void PassOn(int step, Bus supplier, double factor)
    {
        supplier
            ._partDraws[step]
            .AddRange(_partDraws[step].Select(draw => draw with { Factor = draw.Factor * factor }));
        supplier._reserves[step].AddRange(_reserves[step]);
    }

    public Bus Copy()
    {
        var copy = new Bus(name, model, window);
        _fixedDrawKw.CopyTo(copy._fixedDrawKw, 0);
        for (var step = 0; step < window.Count; step++)
        {
            copy._draws[step].AddRange(_draws[step]);
            PassOn(step, copy, 1);
        }

        return copy;
    }

    public StepParts PartsOf(int step) => new(_partDraws[step], window.At(step), window.At(step + 1));

    /// <summary>The least and the most that the assets entered so far can draw in a step.</summary>
    public (double LowKw, double HighKw) DrawRange(int step) =>
        (
            _fixedDrawKw[step]
                + _draws[step]
                    .Sum(draw => draw.Factor * (draw.Factor > 0 ? model[draw.Var].Lower : model[draw.Var].Upper)),
            _fixedDrawKw[step]
                + _draws[step]
                    .Sum(draw => draw.Factor * (draw.Factor > 0 ? model[draw.Var].Upper : model[draw.Var].Lower))
        );

    /// <summary>Closes a step's balance: draws sum to zero, once the caller has added what supplies them.</summary>
    public Constraint PowerBalance(int step)
    {
        var balance = model.Equal(new("power_balance", name, step), -_fixedDrawKw[step]);
        balance.Terms.AddRange(_draws[step]);
        return balance;
    }

    private static List<T>[] Lists<T>(TimeGrid steps) =>
        [.. Enumerable.Range(0, steps.Count).Select(_ => new List<T>())];
}
