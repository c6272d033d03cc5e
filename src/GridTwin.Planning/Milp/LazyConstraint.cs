namespace GridTwin.Planning;

/// <summary>A rule that needs binaries, but is rarely broken, and so is left out of the model until a solution breaks it.</summary>
internal abstract record LazyConstraint(Label Label)
{
    public abstract bool IsBrokenBy(VariableValues values);

    /// <summary>Variables that, held at zero, bring a solution that breaks the rule nearer to keeping it. At least one is above zero.</summary>
    public abstract IEnumerable<Var> ToShut(VariableValues values);

    /// <summary>Adds the rule's binaries and rows. Each new variable's fallback is its value in <paramref name="start"/>.</summary>
    public abstract void AddTo(LinearModel model, VariableValues? start);

    /// <summary>The same rule in a model whose variables have other numbers.</summary>
    public abstract LazyConstraint Renamed(Func<Var, Var> rename);

    /// <summary>A binary at which the first may flow at 1, and the second at 0.</summary>
    protected static Var Choice(LinearModel model, Label label, Var first, Var second, bool startsAtFirst)
    {
        var choice = model.Add(label, 0, 1, fallback: startsAtFirst ? 1 : 0, isInteger: true);
        model.AtMost(label with { Name = label.Name + "_first" }, 0).Plus(first).Plus(choice, -model[first].Upper);
        model
            .AtMost(label with { Name = label.Name + "_second" }, model[second].Upper)
            .Plus(second)
            .Plus(choice, model[second].Upper);
        return choice;
    }
}

/// <summary>Two variables of which at most one may be above zero. Where <paramref name="FirstGivesWay"/>, zeroing the second may be impossible.</summary>
internal sealed record EitherOr(Label Label, Var First, Var Second, bool FirstGivesWay) : LazyConstraint(Label)
{
    public override bool IsBrokenBy(VariableValues values) => values.Flows(First) && values.Flows(Second);

    public override IEnumerable<Var> ToShut(VariableValues values) =>
        [FirstGivesWay || values[First] < values[Second] ? First : Second];

    public override LazyConstraint Renamed(Func<Var, Var> rename) =>
        this with
        {
            First = rename(First),
            Second = rename(Second),
        };

    public override void AddTo(LinearModel model, VariableValues? start) =>
        Choice(model, Label, First, Second, !(start?[Second] > 0));
}
