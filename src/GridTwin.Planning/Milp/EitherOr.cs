namespace GridTwin.Planning;

/// <summary>Two variables of which at most one may be above zero, such as charging and discharging.</summary>
/// <param name="Label">Names the binary and its two rows.</param>
/// <param name="First">One variable, with a finite upper bound.</param>
/// <param name="Second">The other, also with a finite upper bound.</param>
/// <param name="FirstGivesWay">
/// Whether a repair must zero the first, since zeroing the second may be infeasible. Otherwise it zeroes the smaller.
/// </param>
internal sealed record EitherOr(Label Label, Var First, Var Second, bool FirstGivesWay) : LazyConstraint(Label)
{
    public override bool IsViolatedBy(VariableValues values) => values.IsPositive(First) && values.IsPositive(Second);

    public override IEnumerable<Var> VariablesToZero(VariableValues values)
    {
        var zeroesFirst = FirstGivesWay || values[First] < values[Second];
        return [zeroesFirst ? First : Second];
    }

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var startsAtSecond = start is not null && start[Second] > 0;
        AddChoice(model, Label, First, Second, startsAtFirst: !startsAtSecond);
    }

    public override LazyConstraint Renumbered(Func<Var, Var> renumber) =>
        new EitherOr(Label, renumber(First), renumber(Second), FirstGivesWay);
}
