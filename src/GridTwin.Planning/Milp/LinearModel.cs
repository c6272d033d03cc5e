namespace GridTwin.Planning;

internal readonly record struct Var(int Index);

/// <summary>What a variable or row is called in an exported model: <c>battery_energy(store,12)</c>.</summary>
internal readonly record struct Label(string Name, string Owner, int? Step = null);

/// <summary>A variable. Its fallback is its value in the plan that is used when no solver has found one in time.</summary>
internal record struct Column(Label Label, double Lower, double Upper, double Cost, bool IsInteger, double Fallback, double TieBreak = 0);

internal sealed record Constraint(Label Label, double Lower, double Upper)
{
    public List<(Var Var, double Factor)> Terms { get; } = [];

    /// <summary>A variable may appear once in a row. A missing one is left out.</summary>
    public Constraint Plus(Var? variable, double factor = 1)
    {
        if (variable is { } present && factor != 0) Terms.Add((present, factor));
        return this;
    }
}

/// <summary>Two variables of which at most one may be above zero. Where <paramref name="FirstGivesWay"/>, zeroing the second may be impossible.</summary>
internal sealed record EitherOr(Label Label, Var First, Var Second, bool FirstGivesWay);

/// <summary>A minimisation in plain arrays, so that it can be handed to several solvers and exported.</summary>
internal sealed class LinearModel
{
    private readonly List<Column> _columns = [];
    private readonly List<Constraint> _constraints = [];
    private readonly List<EitherOr> _eitherOrs = [];

    public IReadOnlyList<Column> Columns => _columns;

    public IReadOnlyList<Constraint> Constraints => _constraints;

    public IReadOnlyList<EitherOr> EitherOrs => _eitherOrs;

    public double ConstantCost { get; set; }

    public Column this[Var variable] => _columns[variable.Index];

    public Var Add(Label label, double lower, double upper, double cost = 0, double fallback = 0, bool isInteger = false)
    {
        _columns.Add(new(label, lower, upper, cost, isInteger, fallback));
        return new(_columns.Count - 1);
    }

    /// <summary>A variable from zero upwards that measures how far a soft requirement is missed.</summary>
    public Var Slack(Label label, double cost) => Add(label, 0, double.PositiveInfinity, cost);

    /// <summary>Adds a cost too small to matter, which only chooses among equal plans and is left out of an export.</summary>
    public void BreakTies(Var variable, double cost) => _columns[variable.Index] = this[variable] with { TieBreak = this[variable].TieBreak + cost };

    public Constraint Between(Label label, double lower, double upper)
    {
        _constraints.Add(new(label, lower, upper));
        return _constraints[^1];
    }

    public Constraint Equal(Label label, double value) => Between(label, value, value);

    public Constraint AtMost(Label label, double value) => Between(label, double.NegativeInfinity, value);

    public Constraint AtLeast(Label label, double value) => Between(label, value, double.PositiveInfinity);

    /// <summary>A copy in which each of these either/or rules is a binary, after the other variables, and two rows. At 1 the first may flow.</summary>
    public LinearModel WithBinariesFor(IEnumerable<EitherOr> enforced)
    {
        var copy = new LinearModel { ConstantCost = ConstantCost };
        copy._columns.AddRange(_columns);
        copy._constraints.AddRange(_constraints);
        foreach (var (label, first, second, _) in enforced)
        {
            var choice = copy.Add(label, 0, 1, isInteger: true);
            copy.AtMost(label with { Name = label.Name + "_first" }, 0).Plus(first).Plus(choice, -this[first].Upper);
            copy.AtMost(label with { Name = label.Name + "_second" }, this[second].Upper).Plus(second).Plus(choice, this[second].Upper);
        }

        return copy;
    }

    public void NeverBoth(Label label, Var first, Var second, bool firstGivesWay = false)
    {
        if (this[first].Upper > 0 && this[second].Upper > 0) _eitherOrs.Add(new(label, first, second, firstGivesWay));
    }
}
