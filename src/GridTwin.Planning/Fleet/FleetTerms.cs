namespace GridTwin.Planning;

/// <summary>A car's power or reserve as it appears in a linking row.</summary>
/// <param name="Power">The variable of the whole model.</param>
/// <param name="Link">The row's position among the linking rows.</param>
/// <param name="Factor">The variable's factor in that row.</param>
internal readonly record struct LinkingTerm(Var Power, int Link, double Factor);

/// <summary>The cars' costs and their terms in the linking rows, laid out to be read one car at a time.</summary>
internal sealed class FleetTerms
{
    private readonly int _linkCount;

    // The terms are sorted by variable. For each variable, and for the end, this holds where its terms start.
    private readonly int[] _starts;
    private readonly LinkingTerm[] _terms;

    public FleetTerms(LinearModel model, SitePart site)
    {
        Model = model;
        Costs = new double[model.Columns.Count];
        for (var index = 0; index < Costs.Length; index++)
            Costs[index] = model[new Var(index)].CostWithTieBreak;
        HighestCost = Costs.Max();
        _linkCount = site.LinkingRows.Length;

        _starts = new int[Costs.Length + 1];
        foreach (var term in site.LinkingTerms())
            _starts[term.Power.Index + 1]++;
        for (var index = 1; index < _starts.Length; index++)
            _starts[index] += _starts[index - 1];

        _terms = new LinkingTerm[_starts[^1]];
        var nextPlaces = _starts.ToArray();
        foreach (var term in site.LinkingTerms())
            _terms[nextPlaces[term.Power.Index]++] = term;
    }

    public LinearModel Model { get; }

    /// <summary>The cost of each variable of the whole model.</summary>
    public double[] Costs { get; }

    public double HighestCost { get; }

    public ReadOnlySpan<LinkingTerm> Of(CarSubproblem car) => Of(VariablesOf(car));

    /// <summary>Each variable's own cost, less the price of what it adds to the linking rows.</summary>
    public void WriteReducedCosts(CarSubproblem car, double[] prices, double[] reducedCosts)
    {
        var variables = VariablesOf(car);
        Costs.AsSpan(variables).CopyTo(reducedCosts.AsSpan(variables));
        foreach (var (power, link, factor) in Of(variables))
            reducedCosts[power.Index] -= prices[link] * factor;
    }

    public FleetContribution ContributionOf(IEnumerable<CarSubproblem> cars, double[] values)
    {
        var cost = 0.0;
        var activity = new double[_linkCount];
        foreach (var car in cars)
        {
            cost += car.CostOf(Costs, values);
            foreach (var (power, link, factor) in Of(car))
                activity[link] += factor * values[power.Index];
        }

        return new FleetContribution(cost, activity);
    }

    private static Range VariablesOf(CarSubproblem car) => car.Periods[0].Charge.Index..car.OtherVariables.End;

    private ReadOnlySpan<LinkingTerm> Of(Range variables) =>
        _terms.AsSpan(_starts[variables.Start].._starts[variables.End]);
}
