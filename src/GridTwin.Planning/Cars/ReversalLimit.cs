namespace GridTwin.Planning;

/// <summary>Limits how often a car changes between charging and discharging. Idle periods change nothing.</summary>
/// <param name="Label">Names the limit's row.</param>
/// <param name="Periods">The car's periods, each with both powers.</param>
/// <param name="MaxReversals">The changes that are still allowed.</param>
/// <param name="LastDirection">1 if the car last charged before these periods, −1 if it discharged, or else 0.</param>
internal sealed record ReversalLimit(
    Label Label,
    IReadOnlyList<StorePowers> Periods,
    int MaxReversals,
    int LastDirection
) : LazyConstraint(Label)
{
    private const int Charging = 1;
    private const int Idle = 0;
    private const int Discharging = -1;

    public override bool IsViolatedBy(VariableValues values) => CountReversals(DirectionsIn(values)) > MaxReversals;

    /// <summary>Gives up the smallest runs of discharging, or of charging if there are none, until it holds.</summary>
    public override IEnumerable<Var> VariablesToZero(VariableValues values)
    {
        var directions = DirectionsIn(values);
        while (CountReversals(directions) > MaxReversals)
        {
            var direction = directions.Contains(Discharging) ? Discharging : Charging;
            foreach (var index in SmallestRun(directions, direction, values))
            {
                directions[index] = Idle;
                yield return PowerOf(index, direction);
            }
        }
    }

    /// <summary>Adds a binary for each period's mode, charging or discharging, and counts the mode's changes.</summary>
    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var startDirections = start is null ? new int[Periods.Count] : DirectionsIn(start);
        var startMode = startDirections.Prepend(LastDirection).FirstOrDefault(each => each != Idle, Charging);
        var limit = model.AtMost(Label, MaxReversals);
        Var? chargesBefore = null;
        foreach (var (index, period) in Periods.Index())
        {
            var startReverses = startDirections[index] == -startMode;
            if (startReverses)
                startMode = -startMode;

            var charges = AddChoice(
                model,
                Named("car_mode", period),
                period.Charge,
                PowerOf(index, Discharging),
                startsAtFirst: startMode == Charging
            );
            var hasModeBefore = chargesBefore is not null || LastDirection != Idle;
            if (hasModeBefore)
                limit.Plus(AddReversal(model, period, charges, chargesBefore, startReverses));
            chargesBefore = charges;
        }
    }

    public override LazyConstraint Renumbered(Func<Var, Var> renumber) =>
        new ReversalLimit(
            Label,
            [.. Periods.Select(period => period.Renumbered(renumber))],
            MaxReversals,
            LastDirection
        );

    private static int DirectionOf(StorePowers period, VariableValues values)
    {
        if (!period.IsActive(values))
            return Idle;
        return values[period.Charge] >= values[period.Discharge] ? Charging : Discharging;
    }

    /// <summary>Adds a variable that is at least |charges − chargesBefore|.</summary>
    private Var AddReversal(LinearModel model, StorePowers period, Var charges, Var? chargesBefore, bool fallback)
    {
        // Before the first period, the mode is a constant.
        var knownBefore = chargesBefore is null && LastDirection == Charging ? 1 : 0;
        var reversal = model.AddVariable(Named("car_turn", period), upper: 1, fallback: fallback ? 1 : 0);
        model.AtLeast(Named("car_turn_up", period), -knownBefore).Plus(reversal).Minus(charges).Plus(chargesBefore);
        model.AtLeast(Named("car_turn_down", period), knownBefore).Plus(reversal).Plus(charges).Minus(chargesBefore);
        return reversal;
    }

    /// <summary>
    /// The indices of the run in one direction that has the least power. A run includes the idle periods around it, so
    /// that the power cannot just move there.
    /// </summary>
    private IEnumerable<int> SmallestRun(int[] directions, int direction, VariableValues values)
    {
        var opposite = -direction;
        int OppositeStepsBefore(int index) => directions.AsSpan(0, index).Count(opposite);

        var runs = Enumerable
            .Range(0, Periods.Count)
            .Where(index => directions[index] != opposite)
            .GroupBy(OppositeStepsBefore)
            .Where(run => run.Any(index => directions[index] == direction));
        return runs.MinBy(run => run.Sum(index => values[PowerOf(index, direction)])) ?? Enumerable.Empty<int>();
    }

    private int CountReversals(int[] directions)
    {
        var reversals = 0;
        var last = LastDirection;
        foreach (var direction in directions.Where(direction => direction != Idle))
        {
            if (direction == -last)
                reversals++;
            last = direction;
        }

        return reversals;
    }

    private int[] DirectionsIn(VariableValues values) => [.. Periods.Select(period => DirectionOf(period, values))];

    private Var PowerOf(int index, int direction) =>
        direction == Charging ? Periods[index].Charge : Periods[index].Discharge.GetValueOrDefault();

    private Label Named(string name, StorePowers period) => new(name, Label.Owner, period.Period);
}
