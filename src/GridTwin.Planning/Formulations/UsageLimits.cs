namespace GridTwin.Planning;

/// <summary>One step of a store: its two powers.</summary>
internal readonly record struct StoreStep(int Step, Var Charge, Var? Discharge)
{
    public StoreStep Renamed(Func<Var, Var> rename) =>
        new(Step, rename(Charge), Discharge is { } discharge ? rename(discharge) : null);
}

/// <summary>At most so many changes between charging and discharging. Idle steps between them change nothing.</summary>
/// <param name="Label">The limit's row.</param>
/// <param name="Steps">Each has both powers.</param>
/// <param name="Most">The changes that are left.</param>
/// <param name="Direction">What the store last did before these steps, or 0.</param>
internal sealed record ReversalLimit(Label Label, IReadOnlyList<StoreStep> Steps, int Most, int Direction)
    : LazyConstraint(Label)
{
    public override bool IsBrokenBy(VariableValues values) => Reversals(Directions(values)) > Most;

    /// <summary>Gives up the smallest runs of discharging, each with the steps around it so that it cannot just move.</summary>
    public override IEnumerable<Var> ToShut(VariableValues values)
    {
        var directions = Directions(values);
        while (Reversals(directions) > Most)
        {
            var sign = directions.Contains(-1) ? -1 : 1;
            var run = Enumerable
                .Range(0, Steps.Count)
                .Where(index => directions[index] != -sign)
                .GroupBy(index => directions.AsSpan(0, index).Count(-sign))
                .Where(between => between.Any(index => directions[index] == sign))
                .MinBy(between => between.Sum(index => values[PowerOf(index, sign)]));
            foreach (var index in run ?? Enumerable.Empty<int>())
            {
                directions[index] = 0;
                yield return PowerOf(index, sign);
            }
        }
    }

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var directions = start is null ? new int[Steps.Count] : Directions(start);
        var mode = directions.Prepend(Direction).FirstOrDefault(direction => direction != 0, 1);
        var limit = model.AtMost(Label, Most);
        Var? before = null;
        foreach (var (index, step) in Steps.Index())
        {
            Label Named(string name) => new(name, Label.Owner, step.Step);
            var turns = directions[index] == -mode;
            if (turns)
                mode = -mode;
            var charges = Choice(model, Named("car_mode"), step.Charge, PowerOf(index, -1), mode > 0);
            if (before is not null || Direction != 0)
            {
                var (turn, was) = (
                    model.Add(Named("car_turn"), 0, 1, fallback: turns ? 1 : 0),
                    before is null && Direction > 0 ? 1 : 0
                );
                model.AtLeast(Named("car_turn_up"), -was).Plus(turn).Plus(charges, -1).Plus(before);
                model.AtLeast(Named("car_turn_down"), was).Plus(turn).Plus(charges).Plus(before, -1);
                limit.Plus(turn);
            }

            before = charges;
        }
    }

    public override LazyConstraint Renamed(Func<Var, Var> rename) =>
        this with
        {
            Steps = [.. Steps.Select(step => step.Renamed(rename))],
        };

    private Var PowerOf(int index, int sign) =>
        sign > 0 ? Steps[index].Charge : Steps[index].Discharge.GetValueOrDefault();

    private int[] Directions(VariableValues values) =>
        [
            .. Steps.Select(step =>
                values.Flows(step.Charge) || values.Flows(step.Discharge)
                    ? values[step.Charge] >= values[step.Discharge]
                        ? 1
                        : -1
                    : 0
            ),
        ];

    private int Reversals(int[] directions) =>
        directions.Prepend(Direction).Where(direction => direction != 0).ToList() is var used
            ? used.Zip(used.Skip(1)).Count(pair => pair.First != pair.Second)
            : 0;
}

/// <summary>At most so many steps in which any power flows.</summary>
internal sealed record ActiveStepLimit(Label Label, IReadOnlyList<StoreStep> Steps, int Most) : LazyConstraint(Label)
{
    public override bool IsBrokenBy(VariableValues values) => Steps.Count(step => IsActive(step, values)) > Most;

    public override IEnumerable<Var> ToShut(VariableValues values) =>
        Steps
            .OrderByDescending(step => values[step.Charge] + values[step.Discharge])
            .Skip(Most)
            .SelectMany(step => new[] { step.Charge, step.Discharge })
            .OfType<Var>();

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var limit = model.AtMost(Label, Most);
        foreach (var step in Steps)
        {
            var label = new Label("car_active", Label.Owner, step.Step);
            var active = model.Add(
                label,
                0,
                1,
                fallback: start is not null && IsActive(step, start) ? 1 : 0,
                isInteger: true
            );
            model.ShareOfRatings(model.AtMost(label, 0).Plus(active, -1), step.Charge, step.Discharge);
            limit.Plus(active);
        }
    }

    public override LazyConstraint Renamed(Func<Var, Var> rename) =>
        this with
        {
            Steps = [.. Steps.Select(step => step.Renamed(rename))],
        };

    private static bool IsActive(StoreStep step, VariableValues values) =>
        values.Flows(step.Charge) || values.Flows(step.Discharge);
}
