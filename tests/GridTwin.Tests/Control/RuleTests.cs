namespace GridTwin.Tests;

public sealed class RuleTests
{
    // 10 kW for three cars of 8 kW: one came first, one leaves first, and one has the least time to spare.
    private static readonly Twin Crowded = TwinOf(
        Yaml(
            $$"""
            grid: {type: grid, import_limit_kw: [0, 10], buy_price: 0.1}
            lot: {type: car_park, chargers: 3, charge_kw: 8, sessions: [{{Car("first", 0, 9, "energy_kwh: 20")}},
              {{Car("soon", 0.5, 5, "energy_kwh: 10")}}, {{Car("needy", 0.6, 7, "energy_kwh: 45")}}]}
            """,
            2
        )
    );

    [Theory]
    [InlineData("fcfs", new[] { 8.0, 2, 0 })]
    [InlineData("edf", new[] { 0.0, 8, 2 })]
    [InlineData("llf", new[] { 0.0, 2, 8 })]
    [InlineData("llf:margin_kw=3", new[] { 0.0, 0, 7 })]
    [InlineData("equal-share", new[] { 10.0 / 3, 10.0 / 3, 10.0 / 3 })]
    public async Task Each_rule_shares_out_the_limit_in_its_own_order(string controller, double[] expectedKwh) =>
        Near(expectedKwh, (await Run(Crowded, controller)).Sessions.Select(outcome => outcome.DeliveredKwh));

    [Theory]
    [InlineData("cheapest-hours:reserve=0", new[] { 0.0, 5, 0, 10 })]
    [InlineData("cheapest-hours", new[] { 0.0, 10, 5, 0 })]
    public async Task Cheapest_hours_waits_for_them(string controller, double[] expectedKw)
    {
        var twin = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 99, buy_price: [0.4, 0.2, 0.3, 0.1]}\n"
                    + "lot: {type: car_park, chargers: 1, charge_kw: 10, "
                    + $"sessions: [{Car("a", 0, 4, "energy_kwh: 15")}]}}"
            )
        );
        Near(expectedKw, (await Run(twin, controller)).Kw("lot"));
    }

    [Theory]
    [InlineData("self-consumption", new[] { 0.0, 0, 22, 10 })]
    [InlineData("peak-shaving:peak_kw=16", new[] { 16.0, 16, 16, 16 })]
    public async Task The_battery_holds_the_import_at_the_threshold(string controller, double[] expectedKw)
    {
        var twin = TwinOf(
            Yaml(
                """
                grid: {type: grid, import_limit_kw: 99, buy_price: 0.1}
                load: {type: load, power_kw: [10, 10, 30, 10]}
                pv: {type: pv, power_kw: [22, 6, 0, 0]}
                b: {type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0, soc_final: 0}
                """
            )
        );
        Near(expectedKw, (await Run(twin, controller)).Kw("grid"));
    }

    [Theory]
    [InlineData("llf:margn_kw=1", "Did you mean 'margin_kw'?")]
    [InlineData("llf:margin_kw=-1", "0 or more")]
    [InlineData("mpc:horizon=12", "30s, 15min")]
    [InlineData("uncontrolled:x=1", "takes none")]
    [InlineData("oracle:x=1", "span")]
    [InlineData("process:no-such-program x", "PATH")]
    public void A_bad_controller_is_an_input_error(string controller, string mend) =>
        Assert.Contains(
            mend,
            Assert.Single(Assert.Throws<InputException>(() => Controllers.Prepare(new(controller, Exact))).Problems).Fix
        );
}
