namespace GridTwin.Planning;

/// <summary>The two powers of a battery or a car in one period. A car that cannot discharge has only one.</summary>
internal readonly record struct StorePowers(int Period, Var Charge, Var? Discharge)
{
    public Var[] Variables() => Discharge is { } discharge ? [Charge, discharge] : [Charge];

    /// <summary>Charging less discharging, under a solution.</summary>
    public double NetKw(VariableValues values) => values[Charge] - values[Discharge];

    public bool IsActive(VariableValues values) => values.IsPositive(Charge) || values.IsPositive(Discharge);

    /// <summary>Each power as a share of its upper bound. A store that runs one way keeps their sum within 1.</summary>
    public IEnumerable<LinearTerm> SharesOfRating(LinearModel model) =>
        Variables()
            .Where(power => model[power].Upper > 0)
            .Select(power => new LinearTerm(power, 1 / model[power].Upper));

    public StorePowers Renumbered(Func<Var, Var> renumber) =>
        new(Period, renumber(Charge), Discharge is { } discharge ? renumber(discharge) : null);
}
