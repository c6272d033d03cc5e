namespace GridTwin.Planning;

/// <summary>The two powers of a battery or a car in one step. A car that cannot discharge has only one.</summary>
internal readonly record struct StoreStep(int Step, Var Charge, Var? Discharge)
{
    public Var[] Powers() => Discharge is { } discharge ? [Charge, discharge] : [Charge];

    /// <summary>Charging less discharging, under a solution.</summary>
    public double NetKw(VariableValues values) => values[Charge] - values[Discharge];

    public bool IsActive(VariableValues values) => values.IsPositive(Charge) || values.IsPositive(Discharge);

    /// <summary>Each power as a share of its upper bound. A store that runs one way keeps their sum within 1.</summary>
    public IEnumerable<LinearTerm> SharesOfRating(LinearModel model) =>
        Powers().Where(power => model[power].Upper > 0).Select(power => new LinearTerm(power, 1 / model[power].Upper));

    public StoreStep Renumbered(Func<Var, Var> renumber) =>
        new(Step, renumber(Charge), Discharge is { } discharge ? renumber(discharge) : null);
}

/// <summary>
/// The energy in a store at some time. Before the first step it is a known constant, and after that a variable. A row
/// that uses it takes <see cref="Variable"/> as a term and moves <see cref="KnownKwh"/> to its bound.
/// </summary>
internal readonly record struct StoredEnergy(Var? Variable, double KnownKwh)
{
    public static StoredEnergy Known(double kwh) => new(Variable: null, kwh);

    public static StoredEnergy Of(Var variable) => new(variable, KnownKwh: 0);
}
