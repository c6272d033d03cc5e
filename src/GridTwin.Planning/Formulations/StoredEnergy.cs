namespace GridTwin.Planning;

/// <summary>
/// The energy in a store at some time. Before the first period it is a known constant, and after that a variable. A row
/// that uses it takes <see cref="Variable"/> as a term and moves <see cref="KnownKwh"/> to its bound.
/// </summary>
internal readonly record struct StoredEnergy(Var? Variable, double KnownKwh)
{
    public static StoredEnergy Known(double kwh) => new(Variable: null, kwh);

    public static StoredEnergy Of(Var variable) => new(variable, KnownKwh: 0);

    /// <summary>Adds the row that takes this energy to the next, less the losses. The caller adds the powers.</summary>
    /// <param name="model">The model that gets the row.</param>
    /// <param name="label">The row's name.</param>
    /// <param name="after">The next energy.</param>
    /// <param name="atStepStart">The energy when the step began, which sets the rate of the proportional loss.</param>
    /// <param name="lostShare">The share of that energy that is lost in between.</param>
    /// <param name="lostKwh">What is lost besides.</param>
    public Constraint AddBalance(
        LinearModel model,
        Label label,
        Var after,
        StoredEnergy atStepStart,
        double lostShare,
        double lostKwh
    )
    {
        var balance = model.Equal(label, KnownKwh - lostKwh - (lostShare * atStepStart.KnownKwh)).Plus(after);
        return atStepStart == this
            ? balance.Minus(Variable, 1 - lostShare)
            : balance.Minus(Variable).Plus(atStepStart.Variable, lostShare);
    }
}
