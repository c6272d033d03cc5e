namespace GridTwin.Planning;

/// <summary>What a group of cars does at some prices: its own cost, and what it adds to each row that joins it to the site.</summary>
internal sealed record Proposal(int Group, double[] Prices, double Cost, double[] Activity);

/// <summary>A model in two parts: cars that can be planned as chains, in groups, and the site, which is all the rest.</summary>
internal sealed class FleetDecomposition
{
    private const int Groups = 24;

    private readonly LinearModel _model;
    private readonly CarSubproblem[][] _groups;
    private readonly double[] _costs;
    private readonly List<Var> _siteVariables;
    private readonly List<Constraint> _siteRows;

    // By variable: its number in the site's model, or −1.
    private readonly int[] _renumbered;

    // By group: each power's terms in the joining rows.
    private readonly (int Variable, int Join, double Factor)[][] _terms;

    private FleetDecomposition(LinearModel model, List<CarSubproblem> chains)
    {
        (_model, _costs, _renumbered) = (
            model,
            [.. model.Columns.Select(column => column.Cost + column.TieBreak)],
            new int[model.Columns.Count]
        );

        // Cars that are parked at the same times answer prices alike.
        _groups =
        [
            .. chains
                .OrderBy(chain => (model[chain.Links[^1].Charge].Label.Step, chain.Links.Length))
                .Chunk((chains.Count + Groups - 1) / Groups),
        ];
        var groupOf = new int[model.Columns.Count];
        foreach (var (group, members) in _groups.Index())
        {
            foreach (var variable in members.SelectMany(chain => chain.Powers.Concat(chain.Energies)))
                (_renumbered[variable.Index], groupOf[variable.Index]) = (-1, group);
        }

        _siteVariables = [.. model.Variables().Where(IsOfSite)];
        foreach (var (index, variable) in _siteVariables.Index())
            _renumbered[variable.Index] = index;

        var own = chains.SelectMany(chain => chain.Rows).ToHashSet(ReferenceEqualityComparer.Instance);
        _siteRows = [.. model.Constraints.Where(row => !own.Contains(row))];
        Joins =
        [
            .. Enumerable
                .Range(0, _siteRows.Count)
                .Where(row => !_siteRows[row].Terms.TrueForAll(term => IsOfSite(term.Var))),
        ];
        var terms = Joins
            .SelectMany(
                (row, join) =>
                    _siteRows[row]
                        .Terms.Where(term => !IsOfSite(term.Var))
                        .Select(term => (term.Var.Index, join, term.Factor))
            )
            .ToLookup(term => groupOf[term.Index]);
        _terms = [.. _groups.Select((_, group) => terms[group].OrderBy(term => term.Index).ToArray())];
    }

    public int GroupCount => _groups.Length;

    /// <summary>The site's rows in which the cars have terms.</summary>
    public int[] Joins { get; }

    /// <summary>Null unless it pays: with many cars, and few rows that join them to the site.</summary>
    public static FleetDecomposition? Of(LinearModel model, int fewestCars)
    {
        if (model.CarSubproblems.Count < fewestCars)
            return null;

        // A method may have tied a car's energy to the rest, or fixed its powers.
        var own = model.CarSubproblems.SelectMany(chain => chain.Rows).ToHashSet(ReferenceEqualityComparer.Instance);
        var isShared = new bool[model.Columns.Count];
        foreach (var (variable, _) in model.Constraints.Where(row => !own.Contains(row)).SelectMany(row => row.Terms))
            isShared[variable.Index] = true;
        var limited = model
            .Rules.Where(rule => rule is not EitherOr { FirstGivesWay: false })
            .Select(rule => rule.Label.Owner)
            .ToHashSet();
        List<CarSubproblem> plain =
        [
            .. model.CarSubproblems.Where(chain =>
                !limited.Contains(model[chain.Missing].Label.Owner)
                && double.IsInfinity(model[chain.Missing].Upper)
                && model[chain.Missing].Cost >= 0
                && !chain.Energies.Any(variable => isShared[variable.Index])
                && chain.Powers.All(variable => model[variable].Lower == 0)
            ),
        ];
        return plain.Count >= fewestCars && new FleetDecomposition(model, plain) is { Joins.Length: < 3000 } split
            ? split
            : null;
    }

    /// <summary>The site alone, with this much of each joining row taken by the cars.</summary>
    public LinearModel Site(double[]? activity = null)
    {
        var site = new LinearModel { ConstantCost = _model.ConstantCost };
        foreach (var variable in _siteVariables)
            site.Add(_model[variable]);
        foreach (var (index, row) in _siteRows.Index())
        {
            var taken =
                activity is not null && Array.BinarySearch(Joins, index) is >= 0 and var join ? activity[join] : 0;
            site.Between(row.Label, row.Lower - taken, row.Upper - taken)
                .Terms.AddRange(
                    row.Terms.Where(term => IsOfSite(term.Var)).Select(term => (InSite(term.Var), term.Factor))
                );
        }

        foreach (var rule in _model.Rules.Where(rule => rule is not EitherOr either || IsOfSite(either.First)))
            site.AddRule(rule.Renamed(InSite));
        return site;
    }

    public Var InSite(Var variable) => new(_renumbered[variable.Index]);

    /// <summary>Puts the site's values among the whole model's.</summary>
    public VariableValues Join(VariableValues site, double[]? fleet = null)
    {
        var whole = fleet ?? new double[_costs.Length];
        foreach (var (index, variable) in _siteVariables.Index())
            whole[variable.Index] = site[new(index)];
        return new(whole);
    }

    public Proposal[] Propose(double[] prices, double[] costs, double[] values) =>
        ParallelSolves.Map([.. Enumerable.Range(0, GroupCount)], group => Propose(group, prices, costs, values), new());

    /// <summary>Each car's weighted mean of its part in the proposals, made fit to run. Returns all values, the cars' cost and their activity.</summary>
    public (double[] Values, double Cost, double[] Activity) Mix(
        IEnumerable<(Proposal Proposal, double Weight)> weighted
    )
    {
        var (mixed, costs, values, byGroup) = (
            new double[_costs.Length],
            new double[_costs.Length],
            new double[_costs.Length],
            weighted.Where(each => each.Weight > 1e-9).ToLookup(each => each.Proposal.Group)
        );
        var totals = ParallelSolves.Map(
            [.. Enumerable.Range(0, GroupCount)],
            group =>
            {
                var (sum, powers) = (
                    byGroup[group].Sum(each => each.Weight),
                    _groups[group].SelectMany(chain => chain.Powers).ToArray()
                );
                foreach (var (proposal, weight) in byGroup[group])
                {
                    Propose(group, proposal.Prices, costs, values);
                    foreach (var power in powers)
                        mixed[power.Index] += weight / sum * values[power.Index];
                }

                foreach (var chain in _groups[group])
                    chain.Settle(_model, _costs, mixed);
                return Total(group, [], mixed);
            },
            new()
        );
        return (
            mixed,
            totals.Sum(total => total.Cost),
            [.. Joins.Select((_, join) => totals.Sum(total => total.Activity[join]))]
        );
    }

    /// <summary>The least and the most that the cars can add to each joining row.</summary>
    public (double Low, double High)[] Ranges()
    {
        var ranges = new (double Low, double High)[Joins.Length];
        foreach (var (variable, join, factor) in _terms.SelectMany(terms => terms))
        {
            ranges[join] = (
                ranges[join].Low + (Math.Min(0, factor) * _model[new(variable)].Upper),
                ranges[join].High + (Math.Max(0, factor) * _model[new(variable)].Upper)
            );
        }

        return ranges;
    }

    private bool IsOfSite(Var variable) => _renumbered[variable.Index] >= 0;

    /// <summary>Groups share the two arrays, but no place in them.</summary>
    private Proposal Propose(int group, double[] prices, double[] costs, double[] values)
    {
        foreach (var chain in _groups[group])
        {
            foreach (var (charge, discharge, _, _) in chain.Links)
            {
                (costs[charge.Index], costs[(discharge ?? charge).Index]) = (
                    _costs[charge.Index],
                    _costs[(discharge ?? charge).Index]
                );
            }

            (costs[chain.Missing.Index], costs[(chain.Later ?? chain.Missing).Index]) = (
                _costs[chain.Missing.Index],
                _costs[(chain.Later ?? chain.Missing).Index]
            );
        }

        foreach (var (variable, join, factor) in _terms[group])
            costs[variable] -= prices[join] * factor;
        foreach (var chain in _groups[group])
            chain.Cheapest(_model, costs, values);
        return Total(group, prices, values);
    }

    private Proposal Total(int group, double[] prices, double[] values)
    {
        double CostOf(Var? variable) => variable is { Index: var index } ? _costs[index] * values[index] : 0;
        var (cost, activity) = (0.0, new double[Joins.Length]);
        foreach (var chain in _groups[group])
        {
            foreach (var link in chain.Links)
                cost += CostOf(link.Charge) + CostOf(link.Discharge);
            cost += CostOf(chain.Later) + CostOf(chain.Missing);
        }

        foreach (var (variable, join, factor) in _terms[group])
            activity[join] += factor * values[variable];
        return new(group, prices, cost, activity);
    }
}
