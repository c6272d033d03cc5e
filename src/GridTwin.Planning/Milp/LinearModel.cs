namespace GridTwin.Planning;

/// <summary>How much a model holds. What is added next has these indices.</summary>
internal readonly record struct ModelSize(int Variables, int Rows, int LazyConstraints);

/// <summary>
/// A mixed-integer linear program to be minimised. It is held in plain lists, so that it can be handed to several
/// solvers and exported.
/// </summary>
internal sealed class LinearModel
{
    // A value that comes from another solve is only as exact as that solver was.
    private const double SlackCapMargin = 1e-6;

    private readonly GrowingList<Column> _columns = [];
    private readonly List<Constraint> _constraints = [];
    private readonly List<LazyConstraint> _lazyConstraints = [];

    public IReadOnlyList<Column> Columns => _columns;

    public IReadOnlyList<Constraint> Constraints => _constraints;

    public IReadOnlyList<LazyConstraint> LazyConstraints => _lazyConstraints;

    /// <summary>The cars, described a second time for <see cref="DantzigWolfeSolver"/>.</summary>
    public List<CarSubproblem> CarSubproblems { get; } = [];

    public ModelSize Size => new(_columns.Count, _constraints.Count, _lazyConstraints.Count);

    /// <summary>The part of the objective that no variable changes.</summary>
    public double ConstantCost { get; set; }

    public ref readonly Column this[Var variable] => ref _columns[variable.Index];

    // Adding variables

    public Var AddColumn(Column column)
    {
        _columns.Add(column);
        return new Var(_columns.Count - 1);
    }

    public Var AddVariable(
        Label label,
        double lower = 0,
        double upper = double.PositiveInfinity,
        double cost = 0,
        double fallback = 0
    ) => AddColumn(new Column(label, lower, upper) { Cost = cost, Fallback = fallback });

    public Var AddBinary(Label label, double cost = 0, bool fallback = false) =>
        AddColumn(
            new Column(label, Lower: 0, Upper: 1)
            {
                Cost = cost,
                Fallback = fallback ? 1 : 0,
                IsInteger = true,
            }
        );

    /// <summary>Adds a variable from zero upwards that measures how far a soft requirement is missed.</summary>
    public Var AddSlack(Label label, double cost, double upper = double.PositiveInfinity) =>
        AddColumn(new Column(label, Lower: 0, upper) { Cost = cost, Role = VariableRole.Slack });

    /// <summary>Adds a variable that is part of a set-point.</summary>
    public Var AddDecision(Label label, double lower, double upper, double cost, double fallback) =>
        AddColumn(
            new Column(label, lower, upper)
            {
                Cost = cost,
                Fallback = fallback,
                Role = VariableRole.Decision,
            }
        );

    // Adding rows

    /// <summary>Adds an empty row, to which the caller adds the terms.</summary>
    public Constraint Between(Label label, double lower, double upper)
    {
        var row = new Constraint(label, lower, upper);
        _constraints.Add(row);
        return row;
    }

    public Constraint Equal(Label label, double value) => Between(label, value, value);

    public Constraint AtMost(Label label, double value) => Between(label, double.NegativeInfinity, value);

    public Constraint AtLeast(Label label, double value) => Between(label, value, double.PositiveInfinity);

    public void AddLazyConstraint(LazyConstraint constraint) => _lazyConstraints.Add(constraint);

    /// <summary>Adds an <see cref="EitherOr"/>, unless the bounds already keep one of the two at zero.</summary>
    public void NeverBoth(Label label, Var first, Var second, bool firstGivesWay = false)
    {
        if (this[first].Upper > 0 && this[second].Upper > 0)
            AddLazyConstraint(new EitherOr(label, first, second, firstGivesWay));
    }

    // Changing bounds and costs

    public void SetBounds(Var variable, double lower, double upper) =>
        _columns[variable.Index] = this[variable] with { Lower = lower, Upper = upper };

    public void Fix(Var variable, double value) => SetBounds(variable, value, value);

    /// <summary>Allows no slack to grow beyond its value in a solution of the same model.</summary>
    public void CapSlacksAt(VariableValues values)
    {
        var slacks = Variables().Where(variable => this[variable].Role == VariableRole.Slack);
        foreach (var slack in slacks)
        {
            var upper = values[slack] > 0 ? Math.Min(this[slack].Upper, values[slack] + SlackCapMargin) : 0;
            SetBounds(slack, lower: 0, upper);
        }
    }

    public void AddCost(Var variable, double cost) =>
        _columns[variable.Index] = this[variable] with { Cost = this[variable].Cost + cost };

    /// <summary>Adds to a variable's <see cref="Column.TieBreakCost"/>.</summary>
    public void AddTieBreak(Var variable, double cost) =>
        _columns[variable.Index] = this[variable] with { TieBreakCost = this[variable].TieBreakCost + cost };

    /// <summary>Scales the costs of the variables from an index on. From index 0, the constant is scaled too.</summary>
    public void ScaleCosts(int firstIndex, double factor)
    {
        foreach (var variable in Variables(firstIndex))
            _columns[variable.Index] = this[variable] with { Cost = this[variable].Cost * factor };
        if (firstIndex == 0)
            ConstantCost *= factor;
    }

    // Reading the model

    public IEnumerable<Var> Variables(int firstIndex = 0) =>
        Enumerable.Range(firstIndex, _columns.Count - firstIndex).Select(index => new Var(index));

    public IEnumerable<Var> Integers() => Variables().Where(variable => this[variable].IsInteger);

    /// <summary>Whether a row concerns only the asset or car that it is named after.</summary>
    public bool HasOnlyOwnVariables(Constraint row) =>
        row.Terms.TrueForAll(term => this[term.Variable].Label.Owner == row.Label.Owner);

    /// <summary>The objective's terms for the variables from an index on.</summary>
    public List<LinearTerm> CostTerms(int firstIndex) =>
        Variables(firstIndex)
            .Where(variable => this[variable].Cost != 0)
            .Select(variable => new LinearTerm(variable, this[variable].Cost))
            .ToList();

    /// <summary>A lower bound on the objective that needs no solver: each variable at its cheaper bound.</summary>
    public double TrivialBound()
    {
        static double MinCost(Column column) =>
            column.Cost switch
            {
                0 => 0,
                > 0 => column.Cost * column.Lower,
                _ => column.Cost * column.Upper,
            };

        return ConstantCost + _columns.Sum(MinCost);
    }

    public VariableValues FallbackValues() => new([.. _columns.Select(column => column.Fallback)]);

    /// <summary>Each integer variable at the whole number that is nearest to its value.</summary>
    public IEnumerable<FixedValue> RoundedIntegers(VariableValues values) =>
        Integers().Select(variable => new FixedValue(variable, Math.Round(values[variable])));

    /// <summary>The set-points and on/off states in a solution, by label, so that another model can use them.</summary>
    public Dictionary<Label, double> DecisionsIn(VariableValues values)
    {
        var decisions = new Dictionary<Label, double>();
        foreach (var variable in Variables())
        {
            var column = this[variable];
            if (column.IsInteger)
                decisions.Add(column.Label, Math.Round(values[variable]));
            else if (column.Role == VariableRole.Decision)
                decisions.Add(column.Label, values[variable]);
        }

        return decisions;
    }

    /// <summary>A copy in which these lazy constraints are binaries and rows, after all the others.</summary>
    public LinearModel WithBinariesFor(IEnumerable<LazyConstraint> enforced, VariableValues? start = null)
    {
        var copy = new LinearModel { ConstantCost = ConstantCost };
        foreach (var column in _columns)
            copy._columns.Add(column);
        copy._constraints.AddRange(_constraints);
        foreach (var constraint in enforced)
            constraint.AddTo(copy, start);
        return copy;
    }
}
