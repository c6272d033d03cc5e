namespace GridTwin.Planning;

/// <summary>
/// What is left of a model when the cars of the pricing problems are taken out. Its variables and rows are numbered
/// anew, and the master problem is built on them.
/// </summary>
internal sealed class SitePart
{
    private const int NotInSite = -1;

    private readonly LinearModel _whole;
    private readonly List<LazyConstraint> _lazyConstraints;
    private readonly List<Var> _variables;
    private readonly List<Constraint> _rows;

    // For each variable of the whole model, its index in the site's model, or NotInSite.
    private readonly int[] _siteIndices;

    public SitePart(LinearModel whole, IReadOnlyList<CarSubproblem> cars)
    {
        _whole = whole;
        _siteIndices = new int[whole.Columns.Count];
        foreach (var car in cars)
        {
            _siteIndices.AsSpan(car.OtherVariables).Fill(NotInSite);
            foreach (var power in car.Powers())
                _siteIndices[power.Index] = NotInSite;
        }

        _variables = [.. whole.Variables().Where(Contains)];
        foreach (var (index, variable) in _variables.Index())
            _siteIndices[variable.Index] = index;

        _rows = Outside(cars.Select(car => car.Rows), whole.Constraints);
        _lazyConstraints = Outside(cars.Select(car => car.LazyConstraints), whole.LazyConstraints);
        LinkingRows = [.. Enumerable.Range(0, _rows.Count).Where(index => HasCarTerms(_rows[index]))];
    }

    public int RowCount => _rows.Count;

    /// <summary>The indices, in rising order, of the site's rows in which cars have terms: mostly balances.</summary>
    public int[] LinkingRows { get; }

    /// <summary>The items of a model that lie in none of these ranges.</summary>
    public static List<T> Outside<T>(IEnumerable<Range> ranges, IReadOnlyList<T> items)
    {
        var isInside = new bool[items.Count];
        foreach (var range in ranges)
            isInside.AsSpan(range).Fill(true);
        return [.. Enumerable.Range(0, items.Count).Where(index => !isInside[index]).Select(index => items[index])];
    }

    /// <summary>The cars' terms in the linking rows, which the site's model leaves out.</summary>
    public IEnumerable<LinkingTerm> LinkingTerms()
    {
        foreach (var (link, rowIndex) in LinkingRows.Index())
        {
            foreach (var (variable, factor) in _rows[rowIndex].Terms)
            {
                if (!Contains(variable))
                    yield return new LinkingTerm(variable, link, factor);
            }
        }
    }

    /// <summary>Builds a model of the site alone.</summary>
    /// <param name="fleetActivity">What the cars add to each linking row as a constant, or null for nothing.</param>
    public LinearModel BuildModel(double[]? fleetActivity = null)
    {
        var site = new LinearModel { ConstantCost = _whole.ConstantCost };
        foreach (var variable in _variables)
            site.AddColumn(_whole[variable]);

        foreach (var (index, row) in _rows.Index())
        {
            var link = Array.BinarySearch(LinkingRows, index);
            var takenByCars = fleetActivity is not null && link >= 0 ? fleetActivity[link] : 0;
            var siteTerms = row
                .Terms.Where(term => Contains(term.Variable))
                .Select(term => new LinearTerm(ToSite(term.Variable), term.Factor));
            site.Between(row.Label, row.Lower - takenByCars, row.Upper - takenByCars).PlusTerms(siteTerms);
        }

        foreach (var lazy in _lazyConstraints)
            site.AddLazyConstraint(lazy.Renumbered(ToSite));
        return site;
    }

    /// <summary>The site's variable for one of the whole model.</summary>
    public Var ToSite(Var variable) => new(_siteIndices[variable.Index]);

    /// <summary>Turns the site's values into values of the whole model.</summary>
    /// <param name="siteValues">A solution of the site's model, or of one that starts with its variables.</param>
    /// <param name="fleetValues">The cars' values in the whole model, which is filled in. Null leaves them 0.</param>
    public VariableValues ToWhole(VariableValues siteValues, double[]? fleetValues = null)
    {
        var values = fleetValues ?? new double[_siteIndices.Length];
        foreach (var variable in _variables)
            values[variable.Index] = siteValues[ToSite(variable)];
        return new VariableValues(values);
    }

    public Var ToWhole(Var siteVariable) => _variables[siteVariable.Index];

    private bool Contains(Var variable) => _siteIndices[variable.Index] != NotInSite;

    private bool HasCarTerms(Constraint row) => row.Terms.Exists(term => !Contains(term.Variable));
}
