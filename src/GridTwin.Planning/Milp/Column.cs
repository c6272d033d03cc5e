namespace GridTwin.Planning;

/// <summary>A handle to a variable: its index among the columns of a <see cref="LinearModel"/>.</summary>
internal readonly record struct Var(int Index);

/// <summary>What a variable means to the methods that work on a whole model.</summary>
internal enum VariableRole
{
    Other,

    /// <summary>Part of a set-point.</summary>
    Decision,

    /// <summary>How far a soft requirement is missed.</summary>
    Slack,
}

/// <summary>The definition of one variable of a <see cref="LinearModel"/>.</summary>
internal readonly record struct Column(Label Label, double Lower, double Upper)
{
    public double Cost { get; init; }

    /// <summary>A cost too small to matter. It only chooses among equal plans, and is left out of an export.</summary>
    public double TieBreakCost { get; init; }

    public bool IsInteger { get; init; }

    /// <summary>Whether it holds for many periods, of which its label names only the first.</summary>
    public bool SpansPeriods { get; init; }

    /// <summary>The variable's value in the plan that is used when no solver has found one in time.</summary>
    public double Fallback { get; init; }

    public VariableRole Role { get; init; }

    /// <summary>The cost that solvers minimise.</summary>
    public double CostWithTieBreak => Cost + TieBreakCost;
}
