namespace GridTwin.Tests;

/// <summary>What the plant books. Prices change in the middle of a step of one hour.</summary>
public sealed class BillingTests
{
    private const string Price = "{every: 30min, values: [0.1, 0.5]}";
    private const string Battery = "type: battery, capacity_kwh: 100, charge_kw: 10, soc_initial: 0.5";
    private const string Park = "type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10";
    private const string Fees = $"fee_per_kwh: {Price}, v2g_payment_per_kwh: {Price}";

    [Fact]
    public async Task A_car_that_charges_before_the_price_rises_pays_the_low_price()
    {
        var assets =
            $"grid: {{type: grid, import_limit_kw: 10, buy_price: {Price}}}\n"
            + $"lot: {{{Park}, sessions: [{Car("a", 0, 0.5, "energy_kwh: 3")}]}}";
        var record = await Run(TwinOf(Yaml(assets, hours: 1)), "llf");
        Assert.Equal(0.3, record.Outcome.TotalCost, 6);
    }

    [Fact]
    public async Task Import_and_export_are_billed_at_the_price_of_their_instant()
    {
        var assets =
            $"grid: {{type: grid, import_limit_kw: 10, export_limit_kw: 10, buy_price: {Price}, sell_price: {Price}}}\n"
            + $"battery: {{{Battery}}}";
        var record = await Play(Yaml(assets, hours: 1), (0, "battery", 8), (0.75, "battery", -4));
        Assert.Equal((4 * 0.1) + (2 * 0.5), record.Outcome.Costs["grid_import"], 6);
        Assert.Equal(-1 * 0.5, record.Outcome.Costs["grid_export"], 6);
    }

    [Fact]
    public async Task Gas_is_billed_at_the_price_of_its_instant()
    {
        var assets =
            $"{BigGrid}\ngas: {{type: gas, price: {Price}}}\n"
            + "boiler: {type: furnace, rating_kw: 20, efficiency: 0.8}\n"
            + "heating: {type: load, bus: heat, power_kw: {every: 30min, values: [8, 0]}}";
        var record = await Play(Yaml(assets, hours: 1));
        Assert.Equal(5 * 0.1, record.Outcome.Costs["gas"], 6);
    }

    [Fact]
    public async Task Reserve_is_paid_at_the_price_of_its_instant()
    {
        var assets = $"{BigGrid}\nbattery: {{{Battery}}}\nmarket: {{type: reserve, price_per_kw_h: {Price}}}";
        var record = await Play(Yaml(assets, hours: 1), (0.25, "market", 4));
        Assert.Equal(-((1 * 0.1) + (2 * 0.5)), record.Outcome.Costs["reserve"], 6);
    }

    [Theory]
    [InlineData("lot/a")]
    [InlineData("van")]
    public async Task Fees_and_V2G_payments_follow_the_price_of_their_instant(string id)
    {
        var car = Car("a", 0, 1, "capacity_kwh: 50, soc_arrival: 0.5, soc_target: 0.5");
        var assets =
            $"{BigGrid}\nlot: {{{Park}, {Fees}, billing: every_kwh, sessions: [{car}]}}\n"
            + $"van: {{type: vehicle, capacity_kwh: 50, charge_kw: 10, discharge_kw: 10, soc_initial: 0.5, {Fees}, "
            + "trips: []}";
        var record = await Play(Yaml(assets, hours: 1), (0, id, 8), (0.75, id, -4));
        Assert.Equal(-((4 * 0.1) + (2 * 0.5)), record.Outcome.Costs["ev_fees"], 6);
        Assert.Equal(1 * 0.5, record.Outcome.Costs["v2g_payments"], 6);
    }

    [Theory]
    [InlineData(-10, -10, 20 * 0.3)]
    [InlineData(-10, 10, 0)]
    [InlineData(5, -10, 5 * 0.3)]
    public async Task A_car_that_came_above_its_target_is_refunded_what_it_loses(
        double firstKw,
        double secondKw,
        double refund
    )
    {
        var car = Car("a", 0, 2, "capacity_kwh: 50, soc_arrival: 0.9, soc_target: 0.5");
        var yaml = Yaml($"{BigGrid}\nlot: {{{Park}, fee_per_kwh: 0.3, sessions: [{car}]}}");
        var record = await Play(yaml, (0, "lot/a", firstKw), (1, "lot/a", secondKw));
        Assert.Equal(refund, record.Outcome.Costs.GetValueOrDefault("ev_fees"), 6);
    }

    [Theory]
    [InlineData("none", 1, false)]
    [InlineData("lfp", 0, true)]
    [InlineData("{chemistry: lfp, replacement_cost_per_kwh: 0}", 1, false)]
    public async Task Degradation_is_booked_once(string ageing, double wearCost, bool hasAgeingCost)
    {
        var yaml = Yaml($"{BigGrid}\nbattery: {{{Battery}, wear_cost_per_kwh: 0.1, ageing: {ageing}}}", hours: 1);
        var costs = (await Play(yaml, (0, "battery", -10))).Outcome.Costs;
        Assert.Equal(wearCost, costs.GetValueOrDefault("battery_wear"), 6);
        Assert.Equal(hasAgeingCost, costs.GetValueOrDefault("battery_ageing") > 0);
    }

    [Theory]
    [InlineData("self_discharge_kw: 0.5", 40 - 12)]
    [InlineData("self_discharge_per_day: 0.1", 40 * 0.9)]
    [InlineData("self_discharge_kw: 5", 0)]
    public async Task A_vehicle_self_discharges_while_away(string keys, double storedKwh)
    {
        // The trip takes nothing, so all that is lost is self-discharge.
        const string Trip = "{leave: 2026-01-05T01:00, back: 2026-01-05T23:00, energy_kwh: 0}";
        var van = $"van: {{type: vehicle, capacity_kwh: 80, charge_kw: 10, soc_initial: 0.5, {keys}, trips: [{Trip}]}}";
        var record = await Play(Yaml($"{BigGrid}\n{van}", hours: 24));
        Assert.Equal(storedKwh, record.Series("van", Quantity.StoredKwh)[^1], 5);
    }
}
