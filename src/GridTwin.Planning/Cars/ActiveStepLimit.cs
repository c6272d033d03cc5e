namespace GridTwin.Planning;

/// <summary>Limits the number of steps in which a car charges or discharges.</summary>
/// <param name="Label">Names the limit's row.</param>
/// <param name="Steps">For each step, the car's powers in its periods.</param>
/// <param name="MaxActiveSteps">The steps that are still allowed.</param>
internal sealed record ActiveStepLimit(Label Label, IReadOnlyList<StorePowers[]> Steps, int MaxActiveSteps)
    : LazyConstraint(Label)
{
    public override bool IsViolatedBy(VariableValues values) =>
        Steps.Count(step => IsActive(step, values)) > MaxActiveSteps;

    /// <summary>Keeps the steps with the most power, and gives up all the others.</summary>
    public override IEnumerable<Var> VariablesToZero(VariableValues values) =>
        Steps
            .OrderByDescending(step => step.Average(powers => values[powers.Charge] + values[powers.Discharge]))
            .Skip(MaxActiveSteps)
            .SelectMany(step => step.SelectMany(powers => powers.Variables()));

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var limit = model.AtMost(Label, MaxActiveSteps);
        foreach (var step in Steps)
        {
            Label Named(StorePowers powers) => new("car_active", Label.Owner, powers.Period);

            var isActive = model.AddBinary(Named(step[0]), fallback: start is not null && IsActive(step, start));
            foreach (var powers in step)
                model.AtMost(Named(powers), 0).Minus(isActive).PlusTerms(powers.SharesOfRating(model));
            limit.Plus(isActive);
        }
    }

    public override LazyConstraint Renumbered(Func<Var, Var> renumber) =>
        this with
        {
            Steps = [.. Steps.Select(step => Array.ConvertAll(step, powers => powers.Renumbered(renumber)))],
        };

    private static bool IsActive(StorePowers[] step, VariableValues values) =>
        Array.Exists(step, powers => powers.IsActive(values));
}
