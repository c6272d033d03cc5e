namespace GridTwin.Planning;

/// <summary>
/// A constraint that needs binaries but is rarely violated. It is left out of the model until a solution violates it.
/// </summary>
internal abstract record LazyConstraint(Label Label)
{
    public abstract bool IsViolatedBy(VariableValues values);

    /// <summary>
    /// Variables to hold at zero, so that a solution that violates the constraint comes nearer to satisfying it.
    /// At least one of them is above zero in that solution.
    /// </summary>
    public abstract IEnumerable<Var> VariablesToZero(VariableValues values);

    /// <summary>
    /// Adds the binaries and rows. Each new variable's fallback is the value that fits <paramref name="start"/>.
    /// </summary>
    public abstract void AddTo(LinearModel model, VariableValues? start);

    /// <summary>The same constraint for a model whose variables have other indices.</summary>
    public abstract LazyConstraint Renumbered(Func<Var, Var> renumber);

    /// <summary>Adds a binary that allows only the first variable at 1, and only the second at 0.</summary>
    protected static Var AddChoice(LinearModel model, Label label, Var first, Var second, bool startsAtFirst)
    {
        var maxFirst = model[first].Upper;
        var maxSecond = model[second].Upper;
        var choosesFirst = model.AddBinary(label, fallback: startsAtFirst);
        model.AtMost(label.WithSuffix("_first"), 0).Plus(first).Minus(choosesFirst, maxFirst);
        model.AtMost(label.WithSuffix("_second"), maxSecond).Plus(second).Plus(choosesFirst, maxSecond);
        return choosesFirst;
    }
}
