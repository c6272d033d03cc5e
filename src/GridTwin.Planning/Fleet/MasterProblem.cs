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
        Objective - GroupPrices.Sum() + proposals.Sum(proposal => proposal.CostAtPrices() - proposal.Error);
}

/// <summary>
/// The restricted master problem of the Dantzig–Wolfe decomposition: the site, with a weight for each proposal so far
/// in place of the cars. A convexity row for each group makes the weights of its proposals sum to one.
/// </summary>
internal sealed class MasterProblem : IDisposable
{
    private const double NegligibleActivity = 1e-9;

    // A stand-in costs this multiple of the model's highest cost.
    private const double StandInCostFactor = 10;

    private readonly FleetDecomposition _fleet;
    private readonly SitePart _site;

    // They come in rounds. A round has one proposal from each group.
    private readonly List<Proposal> _proposals;

    // Where cars are settled in batches: what those add to each linking row, and then their share of each group.
    private readonly Var[] _settled = [];

    // The weights of the proposals come after all other variables.
    private readonly int _firstWeight;

    // It stays loaded, so that each solve goes on from the one before.
    private readonly OrToolsModel _lp;

    public MasterProblem(FleetDecomposition fleet, IEnumerable<Proposal> firstRound)
    {
        _fleet = fleet;
        _site = fleet.Site;
        _proposals = [.. firstRound];
        var model = BuildModel();
        _firstWeight = model.Columns.Count - _proposals.Count;
        if (fleet.Kind == FleetKind.Limited)
            _settled = [.. model.Variables(_firstWeight - SettledRows.Count()).SkipLast(_proposals.Count)];
        _lp = OrToolsModel.ForColumnGeneration(model);
    }

    private IEnumerable<int> SettledRows =>
        _site.LinkingRows.Concat(Enumerable.Range(ConvexityRow(group: 0), _fleet.GroupCount));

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

    /// <summary>From now on, the proposals stand only for the cars that do not have a plan yet.</summary>
    /// <param name="activity">What the cars that have one add to each linking row.</param>
    /// <param name="shares">Their share of each group.</param>
    public void Settle(double[] activity, IEnumerable<double> shares) =>
        _lp.Fix(_settled.Zip(activity.Concat(shares), (variable, value) => new FixedValue(variable, value)));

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
    public IEnumerable<WeightedProposal> WeightsIn(VariableValues values) =>
        _proposals
            .Take(values.Count - _firstWeight)
            .Select((proposal, index) => new WeightedProposal(proposal, values[new Var(_firstWeight + index)]));

    /// <summary>Builds the master problem as it stands, with the site's integers free.</summary>
    public LinearModel BuildModel()
    {
        var model = BuildSite();
        for (var group = 0; group < _fleet.GroupCount; group++)
            model.Equal(new Label("whole_group", Owner: "", group), 1);
        foreach (var row in _fleet.Kind == FleetKind.Limited ? SettledRows : [])
            model.Constraints[row].Plus(model.AddVariable(new Label("settled", Owner: ""), upper: 0));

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
    /// an activity in each linking row. Each round whose groups had the same prices gives a cut: at those prices, the
    /// fleet cannot cost less than its proposals did.
    /// </summary>
    public LinearModel BuildOuterApproximation()
    {
        var model = BuildSite();
        var fleetCost = model.AddVariable(new Label("fleet_cost", Owner: ""), lower: double.NegativeInfinity, cost: 1);
        var activities = new List<Var>();
        foreach (var (row, range) in _site.LinkingRows.Zip(_fleet.ActivityRanges()))
        {
            var activity = model.AddVariable(new Label("fleet_activity", Owner: ""), range.Min, range.Max);
            model.Constraints[row].Plus(activity);
            activities.Add(activity);
        }

        var rounds = _proposals.Chunk(_fleet.GroupCount);
        foreach (var round in rounds.Where(round => round.All(proposal => proposal.Prices == round[0].Prices)))
        {
            var minCost = round.Sum(proposal => proposal.CostAtPrices());
            var cut = model.AtLeast(new Label("fleet_cut", Owner: ""), minCost).Plus(fleetCost);
            foreach (var (activity, price) in activities.Zip(round[0].Prices))
                cut.Minus(activity, price);
        }

        return model;
    }

    public void Dispose() => _lp.Dispose();

    /// <summary>
    /// Cars with limits get artificial variables, which can stand in for them at a high cost. Where a limit of the site
    /// is hard, the first proposals could otherwise leave the master problem without a solution.
    /// </summary>
    private LinearModel BuildSite()
    {
        var site = _site.BuildModel();
        var cost = StandInCostFactor * _fleet.Terms.HighestCost;
        var label = new Label("stand_in", Owner: "");
        foreach (var row in _fleet.Kind == FleetKind.Plain ? [] : _site.LinkingRows)
            site.Constraints[row].Plus(site.AddVariable(label, cost: cost)).Minus(site.AddVariable(label, cost: cost));
        return site;
    }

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
