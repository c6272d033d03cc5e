namespace GridTwin.Planning;

/// <summary>Limits the number of steps in which a car charges or discharges.</summary>
internal sealed record ActiveStepLimit(Label Label, IReadOnlyList<StoreStep> Steps, int MaxActiveSteps)
    : LazyConstraint(Label)
{
    public override bool IsViolatedBy(VariableValues values) =>
        Steps.Count(step => step.IsActive(values)) > MaxActiveSteps;

    /// <summary>Keeps the steps with the most power, and gives up all the others.</summary>
    public override IEnumerable<Var> VariablesToZero(VariableValues values) =>
        Steps
            .OrderByDescending(step => values[step.Charge] + values[step.Discharge])
            .Skip(MaxActiveSteps)
            .SelectMany(step => step.Powers());

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var limit = model.AtMost(Label, MaxActiveSteps);
        foreach (var step in Steps)
        {
            var label = new Label("car_active", Label.Owner, step.Step);
            var isActive = model.AddBinary(label, fallback: start is not null && step.IsActive(start));
            model.AtMost(label, 0).Minus(isActive).PlusTerms(step.SharesOfRating(model));
            limit.Plus(isActive);
        }
    }

    public override LazyConstraint Renumbered(Func<Var, Var> renumber) =>
        new ActiveStepLimit(Label, [.. Steps.Select(step => step.Renumbered(renumber))], MaxActiveSteps);
}
