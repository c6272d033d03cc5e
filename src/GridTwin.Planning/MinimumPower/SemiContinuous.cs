namespace GridTwin.Planning;

/// <summary>From this stored energy on, a car's taper lets it take less than its minimum set-point.</summary>
internal sealed record Trickle(Var Stored, double FromKwh);

/// <summary>A power that is either zero or at least a minimum, unless its car has reached its trickle.</summary>
internal sealed record SemiContinuous(Label Label, Var Power, double MinKw, Trickle? Trickle) : LazyConstraint(Label)
{
    private const double Margin = 1e-5;

    public override bool IsViolatedBy(VariableValues values) => IsLow(values) && !IsTrickling(values);

    public override IEnumerable<Var> VariablesToZero(VariableValues values) => [Power];

    public override void AddTo(LinearModel model, VariableValues? start)
    {
        var isOn = model.AddBinary(Label, fallback: start is not null && start.IsPositive(Power) && !IsLow(start));
        model.AtLeast(Label, 0).Plus(Power).Minus(isOn, MinKw);
        var limit = model.AtMost(Label.WithSuffix("_off"), 0).Plus(Power).Minus(isOn, model[Power].Upper);
        if (Trickle is null)
            return;

        var trickles = model.AddBinary(Label.WithSuffix("_trickle"), fallback: start is not null && IsLow(start));
        model.AtLeast(Label.WithSuffix("_trickle"), 0).Plus(Trickle.Stored).Minus(trickles, Trickle.FromKwh);
        limit.Minus(trickles, MinKw);
    }

    public override SemiContinuous Renumbered(Func<Var, Var> renumber) =>
        this with
        {
            Power = renumber(Power),
            Trickle = Trickle is null ? null : Trickle with { Stored = renumber(Trickle.Stored) },
        };

    private bool IsLow(VariableValues values) => values[Power] > Margin && values[Power] < MinKw - Margin;

    private bool IsTrickling(VariableValues values) =>
        Trickle is not null && values[Trickle.Stored] >= Trickle.FromKwh - Margin;
}
