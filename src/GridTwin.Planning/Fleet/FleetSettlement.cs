namespace GridTwin.Planning;

/// <summary>
/// Gives each car with limits one plan, since it cannot follow a weighted mean of several. A group's cars are dealt to
/// its proposals in proportion to their weights, and each is solved at its proposal's prices. That departs from
/// the master problem's solution, so it is done in shrinking batches. After each, the master problem is solved again,
/// and the cars that are left make up for the difference.
/// </summary>
internal sealed class FleetSettlement(FleetDecomposition fleet, MasterProblem master, PricingEffort effort)
{
    // Each batch leaves this share of the cars that have no plan yet.
    private const double ShareLeft = 0.4;

    private const double NegligiblePrice = 1e-9;

    private readonly PricingWorkspace _workspace = new(fleet.Terms.Costs.Length);
    private readonly double[] _activity = new double[fleet.LinkCount];

    // For each group, how many of its first cars have no plan yet.
    private readonly int[] _carsLeft = Array.ConvertAll(fleet.Groups, cars => cars.Length);

    /// <summary>For each linking row, whether it has had a price in any solve between the batches.</summary>
    public bool[] IsBinding { get; } = new bool[fleet.LinkCount];

    /// <summary>Returns the cars' values, by variable of the whole model.</summary>
    public double[] Run(VariableValues masterValues, Duration timeLimitOfEachSolve)
    {
        while (true)
        {
            SettleBatch(FleetDecomposition.ByGroup(master.WeightsIn(masterValues)));
            if (_carsLeft.Sum() == 0)
                break;

            master.Settle(_activity, fleet.Groups.Zip(_carsLeft, (cars, left) => 1 - ((double)left / cars.Length)));
            if (master.SolveRelaxed(timeLimitOfEachSolve) is not { } solution)
                continue;

            masterValues = solution.Values;
            foreach (var (link, price) in solution.LinkPrices.Index())
                IsBinding[link] |= Math.Abs(price) > NegligiblePrice;
        }

        master.Settle(new double[fleet.LinkCount], new double[fleet.GroupCount]);
        return _workspace.Values;
    }

    private void SettleBatch(ILookup<int, WeightedProposal> proposalsByGroup)
    {
        var shares = Enumerable
            .Range(0, fleet.GroupCount)
            .SelectMany(group => Deal(group, [.. proposalsByGroup[group]]));
        var settled = ParallelSolves.Map(
            shares.ToList(),
            share => share.Problem.Solve(share.Prices, _workspace),
            ParallelSolves.OnAllCores
        );
        foreach (var proposal in settled)
        {
            for (var link = 0; link < _activity.Length; link++)
                _activity[link] += proposal.Activity[link];
        }
    }

    /// <summary>Takes a group's next batch, and divides it among the proposals.</summary>
    private IEnumerable<(PricingProblem Problem, double[] Prices)> Deal(int group, List<WeightedProposal> proposals)
    {
        var end = _carsLeft[group];
        var first =
            end <= SettledSite.FreeCarsPerGroup ? 0 : Math.Max(SettledSite.FreeCarsPerGroup, (int)(end * ShareLeft));
        _carsLeft[group] = first;

        var carsPerWeight = (end - first) / proposals.Sum(weighted => weighted.Weight);
        var from = first;
        var weightSoFar = 0.0;
        foreach (var (proposal, weight) in proposals)
        {
            weightSoFar += weight;
            var to = first + (int)Math.Round(weightSoFar * carsPerWeight);
            if (to > from)
            {
                yield return (
                    new PricingProblem(group, fleet.Groups[group][from..to], fleet.Terms, effort),
                    proposal.Prices
                );
            }
            from = to;
        }
    }
}
