namespace GridTwin.Tests;

/// <summary>The default controller on real weeks, between least laxity first and perfect foresight.</summary>
public sealed class RealWeekTests
{
    [Theory]
    [InlineData("stated.yaml")]
    [InlineData("tight.yaml")]
    [InlineData("demand.yaml")]
    public async Task Mpc_serves_drivers_as_well_as_llf_and_makes_half_of_the_possible_saving(string name)
    {
        var twin = TwinFile.Load(Repository.Shared($"cases/weeks/{name}"), []).Twin;
        var runs = await Task.WhenAll(Run(twin, "llf"), Run(twin, "mpc"), Run(twin, "oracle"));
        var (llf, mpc, oracle) = (runs[0].Outcome, runs[1].Outcome, runs[2].Outcome);

        var askedKwh = runs[0].Sessions.Sum(outcome => outcome.Session.NeededKwh);
        Assert.InRange(mpc.EvShortfallKwh, 0, llf.EvShortfallKwh + (0.005 * askedKwh));
        Assert.All(runs[1].Violations, violation => Assert.Equal("ev_shortfall", violation.Kind));
        Assert.True(oracle.Objective <= Math.Min(mpc.Objective, llf.Objective));

        // On the tight week llf costs the least, because it leaves so much undelivered.
        if (llf.TotalCost > oracle.TotalCost)
            Assert.InRange(mpc.TotalCost, oracle.TotalCost, (llf.TotalCost + oracle.TotalCost) / 2);
    }
}
