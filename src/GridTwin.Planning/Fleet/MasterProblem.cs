namespace GridTwin.Planning;

/// <summary>An optimum of the master problem's linear program, with its dual values.</summary>
/// <param name="Values">The site's variables, followed by the weight of each proposal.</param>
/// <param name="Objective">What it costs.</param>
/// <param name="LinkPrices">The price of each linking row.</param>
/// <param name="GroupPrices">The price of each group's convexity row.</param>
internal sealed record MasterSolution(
    VariableValues Values,
    double Objective,
    double[] LinkPrices,
    double[] GroupPrices
)
{
    /// <summary>
    /// The Lagrangian bound: this objective, less all that the groups could still save at these prices. No choice of
    /// proposals, known or not, costs less.
    /// </summary>
    /// <param name="proposals">The solution of each pricing problem at <see cref="LinkPrices"/>.</param>
    public double LagrangianBound(IEnumerable<Proposal> proposals) =>
        Objective + proposals.Sum(proposal => Math.Min(0, ReducedCost(proposal)));

    private double ReducedCost(Proposal proposal) => proposal.CostAtPrices() - GroupPrices[proposal.Group];
}

/// <summary>
/// The restricted master problem of the Dantzig–Wolfe decomposition: the site, with a weight for each proposal so far
/// in place of the cars. A convexity row for each group makes the weights of its proposals sum to one.
/// </summary>
internal sealed class MasterProblem : IDisposable
{
    private const double NegligibleActivity = 1e-9;

    private readonly FleetDecomposition _fleet;
    private readonly SitePart _site;

    // They come in rounds. A round has one proposal from each group, all at the same prices.
    private readonly List<Proposal> _proposals;

    // It stays loaded, so that each solve goes on from the one before.
    private readonly OrToolsModel _lp;

    public MasterProblem(FleetDecomposition fleet, IEnumerable<Proposal> firstRound)
    {
        _fleet = fleet;
        _site = fleet.Site;
        _proposals = [.. firstRound];
        _lp = OrToolsModel.ForColumnGeneration(BuildModel());
    }

    public void AddRound(IEnumerable<Proposal> proposals)
    {
        foreach (var proposal in proposals)
        {
            _proposals.Add(proposal);
            _lp.AddColumn(proposal.Cost, ColumnOf(proposal));
        }
    }

    /// <summary>Holds the site's integers at these values in all later calls of <see cref="SolveRelaxed"/>.</summary>
    public void Fix(IEnumerable<FixedValue> integers) => _lp.Fix(integers);

    /// <summary>Solves the linear relaxation. Returns null if it is not solved in time.</summary>
    public MasterSolution? SolveRelaxed(Duration timeLimit)
    {
        if (_lp.SolveRelaxed(timeLimit.ToTimeSpan()) is not { } solution)
            return null;

        var rowPrices = _lp.RowPrices();
        return new MasterSolution(
            solution.Values,
            solution.Objective,
            LinkPrices: Array.ConvertAll(_site.LinkingRows, row => rowPrices[row]),
            GroupPrices: rowPrices[ConvexityRow(group: 0)..]
        );
    }

    /// <summary>The weights in a solution, for the proposals that there were when it was found.</summary>
    public IEnumerable<WeightedProposal> WeightsIn(VariableValues values)
    {
        var firstWeight = _site.VariableCount;
        return _proposals
            .Take(values.Count - firstWeight)
            .Select((proposal, index) => new WeightedProposal(proposal, values[new Var(firstWeight + index)]));
    }

    /// <summary>Builds the master problem as it stands, with the site's integers free.</summary>
    public LinearModel BuildModel()
    {
        var model = _site.BuildModel();
        for (var group = 0; group < _fleet.GroupCount; group++)
            model.Equal(new Label("whole_group", Owner: "", group), 1);

        foreach (var proposal in _proposals)
        {
            var weight = model.AddVariable(new Label("proposal", Owner: ""), cost: proposal.Cost);
            foreach (var (row, factor) in ColumnOf(proposal))
                model.Constraints[row].Plus(weight, factor);
        }

        return model;
    }

    /// <summary>
    /// Builds an outer approximation, whose optimum is a lower bound for the whole model. The fleet is only a cost and
    /// an activity in each linking row. Each round of proposals gives a cut: at that round's prices, the fleet cannot
    /// cost less than its proposals did.
    /// </summary>
    public LinearModel BuildOuterApproximation()
    {
        var model = _site.BuildModel();
        var fleetCost = model.AddVariable(new Label("fleet_cost", Owner: ""), lower: double.NegativeInfinity, cost: 1);
        var activities = new List<Var>();
        foreach (var (row, range) in _site.LinkingRows.Zip(_fleet.ActivityRanges()))
        {
            var activity = model.AddVariable(new Label("fleet_activity", Owner: ""), range.Min, range.Max);
            model.Constraints[row].Plus(activity);
            activities.Add(activity);
        }

        foreach (var round in _proposals.Chunk(_fleet.GroupCount))
        {
            var minCost = round.Sum(proposal => proposal.CostAtPrices());
            var cut = model.AtLeast(new Label("fleet_cut", Owner: ""), minCost).Plus(fleetCost);
            foreach (var (activity, price) in activities.Zip(round[0].Prices))
                cut.Minus(activity, price);
        }

        return model;
    }

    public void Dispose() => _lp.Dispose();

    private int ConvexityRow(int group) => _site.RowCount + group;

    private IEnumerable<(int Row, double Factor)> ColumnOf(Proposal proposal)
    {
        foreach (var (row, activity) in _site.LinkingRows.Zip(proposal.Activity))
        {
            if (Math.Abs(activity) > NegligibleActivity)
                yield return (row, activity);
        }

        yield return (ConvexityRow(proposal.Group), Factor: 1);
    }
}
