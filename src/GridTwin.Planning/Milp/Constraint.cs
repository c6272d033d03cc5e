namespace GridTwin.Planning;

/// <summary>A variable times a factor, as one summand of a row or a cost.</summary>
internal readonly record struct LinearTerm(Var Variable, double Factor)
{
    public LinearTerm Negated() => new(Variable, -Factor);
}

/// <summary>A row of a model: a sum of terms between two bounds. A variable may appear only once in it.</summary>
internal sealed class Constraint(Label label, double lower, double upper)
{
    public Label Label => label;

    public double Lower => lower;

    public double Upper => upper;

    public List<LinearTerm> Terms { get; } = [];

    /// <summary>Adds a term, unless the variable is null or the factor is zero.</summary>
    public Constraint Plus(Var? variable, double factor = 1)
    {
        if (variable is { } present && factor != 0)
            Terms.Add(new LinearTerm(present, factor));
        return this;
    }

    /// <summary>Subtracts a term, unless the variable is null or the factor is zero.</summary>
    public Constraint Minus(Var? variable, double factor = 1) => Plus(variable, -factor);

    public Constraint PlusTerms(IEnumerable<LinearTerm> terms)
    {
        Terms.AddRange(terms);
        return this;
    }

    public Constraint PlusSumOf(IEnumerable<Var> variables) =>
        PlusTerms(variables.Select(variable => new LinearTerm(variable, Factor: 1)));
}
