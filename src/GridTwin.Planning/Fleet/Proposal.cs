namespace GridTwin.Planning;

/// <summary>What some cars' plans amount to for the site.</summary>
/// <param name="Cost">The cars' own costs, such as wear and shortfall.</param>
/// <param name="Activity">What their powers add to each linking row.</param>
internal sealed record FleetContribution(double Cost, double[] Activity);

/// <summary>
/// The solution of one pricing problem, and so one column of the master problem. The cars' powers are not kept,
/// since they can be worked out again from the prices.
/// </summary>
/// <param name="Group">The index of the group of cars, and of its pricing problem.</param>
/// <param name="Prices">The price of each linking row at which the problem was solved.</param>
/// <param name="Cost">The group's own costs.</param>
/// <param name="Activity">What the group's powers add to each linking row.</param>
internal sealed record Proposal(int Group, double[] Prices, double Cost, double[] Activity)
{
    /// <summary>For cars that were solved in haste: how much cheaper their best plans can be at these prices.</summary>
    public double Error { get; init; }

    /// <summary>The pricing problem's objective.</summary>
    public double CostAtPrices() => Cost - Prices.Zip(Activity, (price, activity) => price * activity).Sum();

    /// <summary>The proposal of a group that has this many cars like each of the cars here.</summary>
    public Proposal Times(double factor) =>
        new(Group, Prices, Cost * factor, Array.ConvertAll(Activity, activity => activity * factor))
        {
            Error = Error * factor,
        };
}

/// <summary>A proposal with its weight in a solution of the master problem.</summary>
internal readonly record struct WeightedProposal(Proposal Proposal, double Weight);
