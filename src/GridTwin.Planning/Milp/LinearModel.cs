namespace GridTwin.Planning;

internal readonly record struct Var(int Index);

/// <summary>What a variable or row is called in an exported model: <c>battery_energy(store,12)</c>.</summary>
internal readonly record struct Label(string Name, string Owner, int? Step = null);

internal enum VariableRole
{
    Other,

    /// <summary>Part of a set-point.</summary>
    Decision,

    /// <summary>How far a soft requirement is missed.</summary>
    Miss,
}

/// <summary>A variable. Its fallback is its value in the plan that is used when no solver has found one in time.</summary>
internal readonly record struct Column(
    Label Label,
    double Lower,
    double Upper,
    double Cost,
    bool IsInteger,
    double Fallback,
    VariableRole Role,
    double TieBreak = 0
);

internal sealed record Constraint(Label Label, double Lower, double Upper)
{
    public List<(Var Var, double Factor)> Terms { get; } = [];

    /// <summary>A variable may appear once in a row. A missing one is left out.</summary>
    public Constraint Plus(Var? variable, double factor = 1)
    {
        if (variable is { } present && factor != 0)
            Terms.Add((present, factor));
        return this;
    }
}

/// <summary>A minimisation in plain arrays, so that it can be handed to several solvers and exported.</summary>
internal sealed class LinearModel
{
    private readonly List<Column> _columns = [];
    private readonly List<Constraint> _constraints = [];
    private readonly List<LazyConstraint> _rules = [];

    public IReadOnlyList<Column> Columns => _columns;

    public IReadOnlyList<Constraint> Constraints => _constraints;

    public IReadOnlyList<LazyConstraint> Rules => _rules;

    /// <summary>The cars, described a second time for <see cref="DantzigWolfeSolver"/>.</summary>
    public List<CarSubproblem> CarSubproblems { get; } = [];

    public double ConstantCost { get; set; }

    public ref readonly Column this[Var variable] =>
        ref System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_columns)[variable.Index];

    public Var Add(
        Label label,
        double lower,
        double upper,
        double cost = 0,
        double fallback = 0,
        bool isInteger = false,
        VariableRole role = VariableRole.Other
    ) => Add(new(label, lower, upper, cost, isInteger, fallback, role));

    public Var Add(Column column)
    {
        _columns.Add(column);
        return new(_columns.Count - 1);
    }

    /// <summary>A variable from zero upwards that measures how far a soft requirement is missed.</summary>
    public Var Slack(Label label, double cost, double most = double.PositiveInfinity) =>
        Add(label, 0, most, cost, role: VariableRole.Miss);

    public Var Decision(Label label, double lower, double upper, double cost, double fallback) =>
        Add(label, lower, upper, cost, fallback, role: VariableRole.Decision);

    public IEnumerable<Var> Variables(int first = 0) =>
        Enumerable.Range(first, _columns.Count - first).Select(index => new Var(index));

    public IEnumerable<Var> Integers() => Variables().Where(variable => this[variable].IsInteger);

    /// <summary>What no solution can beat, if no solver has said more.</summary>
    public double BoundFromRanges() =>
        ConstantCost
        + _columns.Sum(column => column.Cost == 0 ? 0 : column.Cost * (column.Cost > 0 ? column.Lower : column.Upper));

    public VariableValues Fallback() => new([.. _columns.Select(column => column.Fallback)]);

    public Dictionary<Label, double> DecisionsIn(VariableValues values) =>
        Variables()
            .Where(variable => this[variable] is { Role: VariableRole.Decision } or { IsInteger: true })
            .ToDictionary(
                variable => this[variable].Label,
                variable => this[variable].IsInteger ? Math.Round(values[variable]) : values[variable]
            );

    public void Bound(Var variable, double lower, double upper) =>
        _columns[variable.Index] = this[variable] with { Lower = lower, Upper = upper };

    /// <summary>Allows no miss to grow beyond what it is in a solution of the same model.</summary>
    public void CapMisses(VariableValues values)
    {
        foreach (var miss in Variables().Where(variable => this[variable].Role == VariableRole.Miss))
            Bound(miss, 0, values[miss] > 0 ? Math.Min(this[miss].Upper, values[miss] + 1e-6) : 0);
    }

    public void AddCost(Var variable, double cost) =>
        _columns[variable.Index] = this[variable] with { Cost = this[variable].Cost + cost };

    public List<(Var Var, double Factor)> CostsFrom(int first) =>
        [
            .. Variables(first)
                .Where(variable => this[variable].Cost != 0)
                .Select(variable => (variable, this[variable].Cost)),
        ];

    public void ScaleCosts(int first, double factor)
    {
        foreach (var variable in Variables(first))
            _columns[variable.Index] = this[variable] with { Cost = this[variable].Cost * factor };
        if (first == 0)
            ConstantCost *= factor;
    }

    /// <summary>Adds each power as a share of its upper bound to a row.</summary>
    public void ShareOfRatings(Constraint row, Var charge, Var? discharge)
    {
        foreach (var power in new[] { charge, discharge }.OfType<Var>().Where(power => this[power].Upper > 0))
            row.Plus(power, 1 / this[power].Upper);
    }

    /// <summary>Adds a cost too small to matter, which only chooses among equal plans and is left out of an export.</summary>
    public void BreakTies(Var variable, double cost) =>
        _columns[variable.Index] = this[variable] with { TieBreak = this[variable].TieBreak + cost };

    public Constraint Between(Label label, double lower, double upper)
    {
        _constraints.Add(new(label, lower, upper));
        return _constraints[^1];
    }

    public Constraint Equal(Label label, double value) => Between(label, value, value);

    public Constraint AtMost(Label label, double value) => Between(label, double.NegativeInfinity, value);

    public Constraint AtLeast(Label label, double value) => Between(label, value, double.PositiveInfinity);

    /// <summary>A copy in which these rules are binaries and rows, after the other variables.</summary>
    public LinearModel WithBinariesFor(IEnumerable<LazyConstraint> enforced, VariableValues? start = null)
    {
        var copy = new LinearModel { ConstantCost = ConstantCost };
        copy._columns.AddRange(_columns);
        copy._constraints.AddRange(_constraints);
        foreach (var rule in enforced)
            rule.AddTo(copy, start);
        return copy;
    }

    public void AddRule(LazyConstraint rule) => _rules.Add(rule);

    public void NeverBoth(Label label, Var first, Var second, bool firstGivesWay = false)
    {
        if (this[first].Upper > 0 && this[second].Upper > 0)
            _rules.Add(new EitherOr(label, first, second, firstGivesWay));
    }
}
