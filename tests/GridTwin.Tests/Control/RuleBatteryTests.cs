namespace GridTwin.Tests;

public sealed class RuleBatteryTests
{
    private const string House = """
        grid: {type: grid, import_limit_kw: 10, buy_price: 0.3}
        house: {type: load, power_kw: 1}
        """;

    [Fact]
    public async Task Peak_shaving_lets_the_final_charge_go_rather_than_the_peak()
    {
        var assets = """
            grid: {type: grid, import_limit_kw: 150, buy_price: 0.2}
            site: {type: load, power_kw: [35, 35, 70, 70, 45, 45]}
            bat: {type: battery, capacity_kwh: 60, charge_kw: 60, soc_initial: 1}
            """;
        var record = await Run(TwinOf(Yaml(assets, 6)), "peak-shaving:peak_kw=50");
        Near([35, 35, 50, 50, 50, 50], record.Kw("grid"));
        Assert.Equal("soc_final", Assert.Single(record.Violations).Kind);
    }

    [Theory]
    [InlineData("self-consumption", new[] { 2.0, 1, 1, 1 })]
    [InlineData("llf", new[] { 2.0, 1, 1, 1 })]
    [InlineData("llf:margin_kw=8.5", new[] { 1.5, 1.5, 1, 1 })]
    [InlineData("peak-shaving:peak_kw=1.25", new[] { 1.25, 1.25, 1.25, 1.25 })]
    public async Task A_battery_below_its_floor_is_charged_back(string rule, double[] gridKw)
    {
        var battery = "bat: {type: battery, capacity_kwh: 10, charge_kw: 3, soc_min: 0.2, soc_initial: 0.1}";
        Near(gridKw, (await Run(TwinOf(Yaml($"{House}\n{battery}")), rule)).Kw("grid"));
    }

    [Theory]
    [InlineData("edf")]
    [InlineData("peak-shaving")]
    public async Task A_battery_above_its_ceiling_discharges_without_exporting(string rule)
    {
        var battery = "bat: {type: battery, capacity_kwh: 10, charge_kw: 3, soc_max: 0.75, soc_initial: 1}";
        var record = await Run(TwinOf(Yaml($"{House}\n{battery}")), rule);
        Near([0, 0, 0.5, 1], record.Kw("grid"));
        Assert.Equal(At(3), Assert.Single(record.Violations).End);
    }

    [Theory]
    [InlineData("self-consumption", 10, new[] { 3.0, 3, -5, -1 })]
    [InlineData("self-consumption", 4, new[] { 3.0, 1, -4, 0 })]
    [InlineData("llf", 10, new[] { 3.0, 3, 0, 0 })]
    public async Task A_battery_takes_what_a_hybrid_inverter_cannot(string rule, int capacityKwh, double[] batteryKw)
    {
        var assets = $$"""
            {{BigGrid}}
            house: {type: load, power_kw: 6}
            inv: {type: converter, to: dc, rating_kw: 5}
            pv: {type: pv, bus: dc, power_kw: [8, 8, 0, 0]}
            bat: {type: battery, bus: dc, capacity_kwh: {{capacityKwh}}, charge_kw: 5, soc_initial: 0}
            """;
        var record = await Run(TwinOf(Yaml(assets)), rule);
        Near(batteryKw, record.Kw("bat"));
        Assert.Empty(record.Violations);
    }

    [Fact]
    public async Task A_battery_covers_what_its_feeder_cannot_bring()
    {
        var assets = $$"""
            {{BigGrid}}
            cable: {type: converter, to: barn, rating_kw: 5}
            pump: {type: load, bus: barn, power_kw: [7, 7, 2, 2]}
            bat: {type: battery, bus: barn, capacity_kwh: 10, charge_kw: 5, soc_initial: 1}
            """;
        var record = await Run(TwinOf(Yaml(assets)), "peak-shaving");
        Near([-2, -2, 3, 1], record.Kw("bat"));
        Assert.Empty(record.Violations);
    }
}
