namespace GridTwin.Planning;

/// <summary>
/// Working arrays by variable of the whole model. Pricing problems can share them while they run in parallel, since
/// each touches only its own cars' entries.
/// </summary>
internal sealed class PricingWorkspace(int variableCount)
{
    public double[] ReducedCosts { get; } = new double[variableCount];

    public double[] Values { get; } = new double[variableCount];
}

/// <summary>
/// A pricing problem of the Dantzig–Wolfe decomposition: the cheapest plan for one group of cars, when the linking
/// rows are replaced by their prices. Nothing else ties the cars together, so each is solved by itself.
/// </summary>
/// <param name="group">The index of the group.</param>
/// <param name="cars">The group's cars.</param>
/// <param name="fleet">What all pricing problems share.</param>
/// <param name="effort">How the cars' limits are kept. Null solves them as plain cars.</param>
internal sealed class PricingProblem(int group, CarSubproblem[] cars, FleetTerms fleet, PricingEffort? effort)
{
    // In the order of the model, so that its arrays are read from front to back.
    private readonly CarSubproblem[] _cars = [.. cars.OrderBy(car => car.Missing.Index)];

    public int Group => group;

    public int CarCount => cars.Length;

    /// <summary>Solves at these prices of the linking rows, and leaves the cars' plans in the workspace.</summary>
    public Proposal Solve(double[] prices, PricingWorkspace workspace)
    {
        var error = 0.0;
        foreach (var car in _cars)
        {
            fleet.WriteReducedCosts(car, prices, workspace.ReducedCosts);
            error += Solve(car, workspace.ReducedCosts, workspace.Values);
        }

        var contribution = fleet.ContributionOf(_cars, workspace.Values);
        return new Proposal(group, prices, contribution.Cost, contribution.Activity) { Error = error };
    }

    /// <summary>
    /// Writes each car's weighted mean of its plans in the group's proposals to <paramref name="values"/>, in a form
    /// that the car can follow.
    /// </summary>
    public FleetContribution Disaggregate(
        IReadOnlyList<WeightedProposal> proposals,
        PricingWorkspace workspace,
        double[] values
    )
    {
        var totalWeight = proposals.Sum(weighted => weighted.Weight);
        var powers = cars.SelectMany(car => car.Powers()).ToArray();
        foreach (var (proposal, weight) in proposals)
        {
            Solve(proposal.Prices, workspace);
            foreach (var power in powers)
                values[power.Index] += weight / totalWeight * workspace.Values[power.Index];
        }

        foreach (var car in cars)
            car.MakeFeasible(fleet.Model, fleet.Costs, values);
        return fleet.ContributionOf(_cars, values);
    }

    /// <summary>For each car, its plan in each of the group's proposals.</summary>
    public List<CarPattern>[] PatternsIn(IEnumerable<WeightedProposal> proposals, PricingWorkspace workspace)
    {
        var patterns = Array.ConvertAll(cars, _ => new List<CarPattern>());
        foreach (var (proposal, weight) in proposals)
        {
            Solve(proposal.Prices, workspace);
            foreach (var (car, ownPatterns) in cars.Zip(patterns))
            {
                var activity = fleet.ContributionOf([car], workspace.Values).Activity;
                var unusedPowers = car.Powers().Where(power => workspace.Values[power.Index] == 0);
                ownPatterns.Add(new CarPattern(weight, activity, [.. unusedPowers]));
            }
        }

        return patterns;
    }

    /// <summary>Returns how much cheaper the car's best plan can be than the one that is written.</summary>
    private double Solve(CarSubproblem car, double[] costs, double[] values)
    {
        if (effort is null)
        {
            car.SolveAsPlain(fleet.Model, costs, values);
            return 0;
        }

        var bound = new LimitedCar(
            new CarPeriodView(fleet.Model, car, Index: 0, costs, Stopped: null),
            effort,
            values
        ).Solve();
        return Math.Max(0, car.CostOf(costs, values) - bound);
    }
}
