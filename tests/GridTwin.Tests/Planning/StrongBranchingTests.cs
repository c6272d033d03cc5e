namespace GridTwin.Tests;

public sealed class StrongBranchingTests
{
    // A unit costs 10 to run and gives up to 10 kW. The 4 kW cost 2 each elsewhere. The relaxation runs 0.4 of the unit
    // for 4, while the real choices cost 10 and 8.
    [Fact]
    public void The_bound_rises_to_the_cheaper_branch()
    {
        var model = new LinearModel();
        var isOn = model.AddBinary(new Label("on", "unit", 0), cost: 10);
        var bought = model.AddVariable(new Label("bought", "grid", 0), upper: 100, cost: 2);
        model.AtLeast(new Label("demand", "site", 0), 4).Plus(isOn, 10).Plus(bought);
        using var lp = new Relaxation(model, Exact);
        var relaxed = lp.Solve(TimeSpan.FromMinutes(1))!;

        var branching = new StrongBranching(model, lp);
        Near([4, 8], [relaxed.Bound, branching.Raise(relaxed, wantedBound: 9, () => TimeSpan.FromMinutes(1))], 1e-6);
    }
}
