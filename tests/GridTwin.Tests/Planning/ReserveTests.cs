namespace GridTwin.Tests;

public sealed class ReserveTests
{
    private const string Battery =
        "b: {type: battery, capacity_kwh: 20, charge_kw: 0, discharge_kw: 10, discharge_efficiency: 0.8, "
        + "soc_min: 0.25, soc_initial: 0.75}";

    // 10 kWh above the floor give 8 at the terminals.
    [Theory]
    [InlineData("endurance: 2h", 1000, 4)]
    [InlineData("endurance: 30min", 1000, 10)]
    [InlineData("endurance: 30min, max_kw: 7", 1000, 7)]
    [InlineData("endurance: 30min", 3, 3)]
    [InlineData("providers: []", 1000, 0)]
    public async Task An_offer_is_held_in_power_in_energy_and_in_room_to_export(
        string terms,
        int exportKw,
        double offerKw
    )
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"grid: {{type: grid, import_limit_kw: 100, export_limit_kw: {exportKw}, buy_price: 0.1}}\n"
                        + $"{Battery}\nr: {{type: reserve, price_per_kw_h: 0.05, {terms}}}",
                    2
                )
            ),
            "oracle"
        );
        Near([offerKw, offerKw], run.Kw("r"));
        Assert.Equal(-0.1 * offerKw, run.Realised!.TotalCost, 1e-6);
        Assert.Empty(run.Violations);
    }

    // The call asks 8 kW for 90 minutes, and the battery is down to its floor after 60.
    [Fact]
    public async Task A_call_is_delivered_until_the_store_is_empty_and_the_rest_is_penalised()
    {
        var yaml = Yaml(
            $"{BigGrid}\n{Battery}\n"
                + "r: {type: reserve, price_per_kw_h: 0.05, call_price_per_kwh: 0.2, penalty_per_kwh: 3}",
            2,
            more: Faults("kind: reserve_call, at: 2026-01-05T00:30, for: 90min")
        );
        var run = await Play(yaml, (0, "r", 8));

        Near([-4, -4], run.Kw("grid"));
        Near(
            [-0.8, -1.6, 12],
            [run.Realised!.Costs["reserve"], run.Realised.Costs["reserve_calls"], run.Realised.Costs["reserve_penalty"]]
        );
        Assert.Equal(
            At(1.5),
            Text.ToSecond(run.Violations.Single(violation => violation.Kind == "reserve_undelivered").Start)
        );
    }

    [Fact]
    public async Task An_offer_that_nothing_holds_is_not_paid()
    {
        var run = await Play(
            Yaml($"{BigGrid}\n{Battery}\nr: {{type: reserve, price_per_kw_h: 0.05}}", 1),
            (0, "r", 50)
        );
        Assert.Equal(-0.4, run.Realised!.TotalCost, 1e-6);
        Assert.Equal(
            ("reserve_unbacked", 42),
            (Assert.Single(run.Violations).Kind, Math.Round(run.Violations[0].Worst, 6))
        );
    }

    [Fact]
    public async Task A_charging_car_delivers_by_charging_less()
    {
        var lot =
            "lot: {type: car_park, chargers: 1, charge_kw: 10, discharge_kw: 10, "
            + $"sessions: [{Car("a", 0, 1, "capacity_kwh: 50, soc_arrival: 0.5, soc_target: 0.5")}]}}";
        var run = await Play(
            Yaml(
                $"{BigGrid}\n{lot}\nr: {{type: reserve, price_per_kw_h: 0}}",
                1,
                more: Faults("kind: reserve_call, at: 2026-01-05T00:00, for: 1h, share: 0.5")
            ),
            (0, "r", 12),
            (0, "lot/a", 10)
        );
        Near([4], run.Kw("lot"));
        Assert.Empty(run.Violations);
    }

    // It discharges x of its 10 kWh. The offer is at most x and at most the 10 − x that is left.
    [Fact]
    public async Task Delivered_as_energy_the_offer_is_a_part_of_what_is_discharged()
    {
        const string Store = "b: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_initial: 1, soc_final: 0}";
        var run = await Run(
            TwinOf(Yaml($"{BigGrid}\n{Store}\nr: {{type: reserve, price_per_kw_h: 0.3, delivery: energy}}", 1)),
            "oracle"
        );
        Near([-5, 5, -1.5], [run.Kw("b")[0], run.Kw("r")[0], run.Realised!.TotalCost]);
    }
}
