namespace GridTwin.Planning;

/// <summary>One period of a car, with the bounds and rows that the model has now, and at some costs.</summary>
/// <param name="Model">The whole model.</param>
/// <param name="Car">The car.</param>
/// <param name="Index">The period's position in the stay.</param>
/// <param name="Costs">The cost of each variable of the model.</param>
/// <param name="Stopped">Powers that are held at zero, if any are.</param>
internal readonly record struct CarPeriodView(
    LinearModel Model,
    CarSubproblem Car,
    int Index,
    double[] Costs,
    HashSet<Var>? Stopped
)
{
    public ref readonly PeriodLimits Limits => ref Car.Limits.Periods[Index];

    private ref readonly CarSubproblemPeriod Powers => ref Car.Periods[Index];

    public double CostOf(Var? variable) => variable is { } present ? Costs[present.Index] : 0;

    public Var? Power(BusDirection direction) =>
        direction switch
        {
            BusDirection.Draw => Powers.Charge,
            BusDirection.Supply => Powers.Discharge,
            _ => null,
        };

    public double StoredKwhPerKw(BusDirection direction) =>
        direction == BusDirection.Supply ? -Powers.RemovedKwhPerKw : Powers.StoredKwhPerKw;

    public double MaxKw(BusDirection direction) =>
        Power(direction) is { } power && Stopped?.Contains(power) != true ? Model[power].Upper : 0;

    public double MinKw(BusDirection direction) =>
        Math.Min(MaxKw(direction), direction == BusDirection.Supply ? Limits.MinDischargeKw : Limits.MinChargeKw);

    /// <summary>
    /// How far a row of the period is from its bound, without reserve and for each kW of it. The opposite power is
    /// zero, and so are the variables that only let an idle car satisfy the row.
    /// </summary>
    public (EnergyForm Slack, double PerKwHeld) SlackOf(int rowIndex, Var? power, EnergyForm powerKw)
    {
        var row = Model.Constraints[rowIndex];
        var sum = default(EnergyForm);
        var perKwHeld = 0.0;
        foreach (var (variable, factor) in row.Terms)
        {
            if (variable == power)
                sum += powerKw * factor;
            else if (variable == Car.Stored[Index])
                sum += EnergyForm.After * factor;
            else if (Index > 0 && variable == Car.Stored[Index - 1])
                sum += EnergyForm.Before * factor;
            else if (variable == Limits.Reserve)
                perKwHeld = factor;
        }

        return double.IsFinite(row.Upper)
            ? (EnergyForm.Of(row.Upper) - sum, -perKwHeld)
            : (sum - EnergyForm.Of(row.Lower), perKwHeld);
    }
}
