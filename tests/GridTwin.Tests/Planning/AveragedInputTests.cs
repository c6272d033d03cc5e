namespace GridTwin.Tests;

/// <summary>What one plan cannot follow within its steps is named, with what it may cost.</summary>
public sealed class AveragedInputTests
{
    [Fact]
    public void A_day_is_followed_exactly() => Assert.Empty(AveragedInputs.Of(TwinOf(Site(hours: 24)).Expected));

    [Fact]
    public async Task Check_names_the_load_that_a_month_cannot_follow()
    {
        using var folder = new Scratch();
        folder.Write("site.yaml", Site(hours: 720));

        var result = await Processes.GridTwin(folder, "check", "site.yaml", "--json");

        // The load is 10 kW above its mean half of the time: 5 kWh an hour at 0.3 - 0.1. It changes 59 times in each.
        var input = Assert.Single(result.Json["averaged_inputs"]!.AsArray())!;
        Assert.Equal(("press.power_kw", 720 * 59), ((string)input["input"]!, (int)input["changes"]!));
        Assert.Equal(720, (double)input["cost_at_stake"]!, 1e-6);
        Assert.Equal(10, (double)input["kw_at_stake"]!, 1e-6);
        Assert.Contains("press.power_kw", (await Processes.GridTwin(folder, "check", "site.yaml")).Output);
    }

    [Fact]
    public void A_naive_planner_averages_a_price_and_a_stay()
    {
        var assets = $$"""
            grid: {type: grid, import_limit_kw: 40, buy_price: {every: 30min, values: [0.1, 0.3]}, sell_price: 0.1}
            pv: {type: pv, power_kw: 5}
            lot: {type: car_park, chargers: 1, charge_kw: 8, sessions: [{{Car("a", 0.5, 1, "energy_kwh: 3")}}]}
            """;
        var site = TwinOf(Yaml(assets, hours: 1, more: "planning: {naive: true}")).Expected;

        var inputs = AveragedInputs.Of(site);

        // Half of a swing of 0.1 at 40 kW. The car's mean moves 2 of its 4 kWh, at a mean gap of 0.1.
        Assert.Equal(["grid.buy_price", "lot.sessions"], inputs.Select(input => input.Name));
        Near([2, 0.2], inputs.Select(input => input.CostAtStake));
    }

    private static string Site(int hours)
    {
        var minutes = string.Join(", ", Enumerable.Repeat("30, 10", 720));
        var assets = $$$"""
            grid: {type: grid, import_limit_kw: 40, buy_price: 0.3, sell_price: 0.1}
            press: {type: load, power_kw: {every: 1min, values: [{{{minutes}}}], repeat: true}}
            """;
        return Yaml(assets, hours);
    }
}
