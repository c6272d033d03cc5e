namespace GridTwin.Planning;

/// <summary>
/// Makes the variable for each <see cref="ControlledPower"/>. Among equal plans, a power stays at what the previous
/// plan gave it, or else at zero.
/// </summary>
internal sealed class SetPointVariables(LinearModel model, PlanRequest request)
{
    // This is far below any price, and below the cost of a change.
    private const double EffortCostPerKwh = 1e-6;

    // A decision that comes from another solve is only as exact as that solver was.
    private const double FixedMarginKw = 5e-7;

    public Var Add(ControlledPower power)
    {
        var hours = request.Periods.Hours(power.Period) * power.ShareOfPeriod;
        var cost = power.CostPerKwh * hours;
        if (request.FixedDecisions is { } decisions)
            return AddFixed(power.Label, decisions.GetValueOrDefault(power.Label), cost);

        var fallbackKw = Math.Min(power.FallbackKw, power.MaxKw);
        var variable = model.AddDecision(power.Label, lower: 0, upper: power.MaxKw, cost, fallbackKw);
        if (request.Previous is { } previous && FollowsPrevious(power))
            PenaliseChange(variable, power, previous, hours);
        else
            model.AddTieBreak(variable, EffortCostPerKwh * hours);
        return variable;
    }

    /// <summary>
    /// Stores have an order of their own, which every plan keeps to. Only an iterated plan must hold them in place.
    /// </summary>
    private bool FollowsPrevious(ControlledPower power) =>
        request.Periods.IsInWindow(power.Period) && (power.Asset.StoreCount == 0 || request.OperatingKw is not null);

    private Var AddFixed(Label label, double fixedKw, double cost)
    {
        var lowerKw = Math.Max(0, fixedKw - FixedMarginKw);
        var upperKw = fixedKw > 0 ? fixedKw + FixedMarginKw : 0;
        return model.AddDecision(label, lowerKw, upperKw, cost, fallback: fixedKw);
    }

    /// <summary>
    /// Puts a small cost on |power − previous|. That is linear where the previous power lies on a bound. Elsewhere it
    /// is power − previous + 2 × drop, with a variable for drop = max(0, previous − power).
    /// </summary>
    private void PenaliseChange(Var variable, ControlledPower power, Plan previous, double hours)
    {
        var previousSetPoint = previous.SetPointAt(power.Label.Owner, request.Periods.At(power.Period));
        var previousKw = power.SetPointSign * (previousSetPoint?.PowerKw ?? 0);
        var changeCost = request.ChangeCostPerKwh * hours;
        if (previousKw >= power.MaxKw - Tolerance.Kw)
        {
            model.AddTieBreak(variable, -changeCost);
            return;
        }

        model.AddTieBreak(variable, changeCost);
        if (previousKw > Tolerance.Kw)
        {
            var drop = model.AddVariable(power.Label.WithSuffix("_drop"), upper: previousKw);
            model.AddTieBreak(drop, 2 * changeCost);
            model.AtLeast(power.Label with { Name = "keep_last_plan" }, previousKw).Plus(variable).Plus(drop);
        }
    }
}
