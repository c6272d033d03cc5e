namespace GridTwin.Tests;

/// <summary>Controllers stop a battery at the edge of its window, before the plant has to.</summary>
public sealed class WindowEdgeTests
{
    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_battery_that_is_smaller_than_stated_stops_at_the_edges_of_its_window(string controller)
    {
        // The window truly holds 4 kWh. The load costs 12, and each of two cycles saves up to 4 x 0.4.
        const string Assets = """
            grid: {type: grid, import_limit_kw: 30, buy_price: [0.1, 0.5, 0.1, 0.5]}
            shop: {type: load, power_kw: 10}
            battery: {type: battery, capacity_kwh: 7, charge_kw: 10, soc_min: 0.1, soc_max: 0.9, soc_initial: 0.1}
            """;
        const string Reality = """
            reality: {assets: {battery: {capacity_kwh: 5}}}
            """;
        var run = await Run(TwinOf(Yaml(Assets, more: Reality)), controller);

        Assert.InRange(run.Outcome.Objective, 8.79, 10.4);
        Assert.Empty(run.Violations);
    }
}
