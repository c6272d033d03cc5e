namespace GridTwin.Tests;

public sealed class VehicleTests
{
    private const string Prices =
        "grid: {type: grid, import_limit_kw: 100, export_limit_kw: 100, buy_price: &p [0.3, 0.1, 0.2, 0.4], "
        + "sell_price: *p}";

    // It has 6 above its floor and needs 10 for the first trip, and then 5 for the second in the half hour that it is
    // back.
    [Fact]
    public async Task Charge_is_carried_from_trip_to_trip()
    {
        var run = await Run(
            TwinOf(
                Van(
                    "soc_final: 0.2",
                    "{leave: \"01:00\", back: \"02:30\", energy_kwh: 10}, {leave: \"03:00\", back: \"04:00\", "
                        + "energy_kwh: 5}"
                )
            ),
            "oracle"
        );
        foreach (var ledger in (Ledger[])[run.Planned, run.Realised!])
            Near([4, 0, 5, 0, 0.2], [.. ledger.Trace.PowerKw("van"), ledger.Trace["van"][Quantity.Soc][^1]]);
        Assert.Empty(run.Violations);
        Assert.Equal(
            10,
            PlanOf(run.Site).Schedule.Single(row => row.Asset == "van" && row.Time == At(2.5)).PowerKw,
            1e-6
        );
    }

    [Fact]
    public async Task A_trip_beyond_the_battery_is_short_by_the_rest()
    {
        var run = await Run(
            TwinOf(
                Van(
                    "soc_final: 0.2, kwh_per_km: 0.2",
                    "{leave: 2026-01-05T02:00, back: 2026-01-05T03:00, distance_km: 100}"
                )
            ),
            "oracle"
        );
        Near([4, 4], [run.Planned.EvShortfallKwh, run.Realised!.EvShortfallKwh]);
        Assert.Equal(("ev_shortfall", At(2)), (Assert.Single(run.Violations).Kind, run.Violations[0].Start));
    }

    [Theory]
    [InlineData("uncontrolled")]
    [InlineData("llf")]
    public async Task Rules_fill_a_vehicle_whenever_it_is_back(string controller)
    {
        var run = await Run(
            TwinOf(Van("soc_max: 1", "{leave: \"02:00\", back: \"03:00\", energy_kwh: 7}")),
            controller
        );
        Near([10, 0, 0, 7], run.Kw("van"));
        Assert.Empty(run.Violations);
    }

    // Wear is 400 / (2500 × 2 × 0.8) = 0.1 each way. Buying at 0.1 and selling at 0.4 gains 0.3 + 0.25 − 0.2 − 0.2, and
    // no other pair gains.
    [Fact]
    public async Task On_the_owners_side_the_fee_is_a_cost_and_the_indicators_follow()
    {
        const string Terms =
            "discharge_kw: 10, side: owners, fee_per_kwh: [9, 0.2, 9, 9], v2g_payment_per_kwh: [0, 0, 0, 0.25], "
            + "wear: {replacement_cost_per_kwh: 400, cycles: 2500, depth: 0.8}, soc_max: 1";
        var run = await Run(TwinOf(Van(Terms, "").Replace("[0.3,", "[0.1,", StringComparison.Ordinal)), "oracle");
        var (ledger, use) = (run.Realised!, StorageIndicators.Of(run.Realised!).Single());

        Near(
            [2, -2.5, 2, -1.5],
            [
                ledger.Costs["owners_fees"],
                ledger.Costs["owners_v2g_revenue"],
                ledger.Costs["battery_wear"],
                run.Planned.TotalCost,
            ]
        );
        Near(
            [2.5, 2, 1, 25, 10 / 16.0],
            [use.DischargeRevenue, use.ChargeCost, use.DischargeToCharge, use.DischargeRatePercent, use.Cycles!.Value]
        );
    }

    [Theory]
    [InlineData("{replacement_cost_per_kwh: 400, cycles: 4000, depth: 0.5, cycles_at_full_depth: 2000}", 0.1, 0.1)]
    [InlineData("{replacement_cost_per_kwh: 450, lifetime_throughput_kwh: 50000}", 0, 0.1)]
    public void Wear_follows_from_the_life_of_the_battery(string wear, double perKwhIn, double perKwhOut)
    {
        var battery = (Battery)
            TwinOf(
                Yaml(
                    "b: {type: battery, capacity_kwh: 10, charge_kw: 5, charge_efficiency: 1, "
                        + $"discharge_efficiency: 0.81, soc_initial: 0, wear: {wear}}}"
                )
            ).Expected.Assets[0];
        Near([perKwhIn, perKwhOut], [battery.Wear.PerKwhCharged, battery.Wear.PerKwhDischarged]);
    }

    // Each day's trip is half a cycle of the 20 × 0.9 × e^−0.1 kWh that it starts with.
    [Fact]
    public async Task Capacity_fades_with_the_cycles_at_each_midnight_and_the_next_plan_knows()
    {
        var startKwh = 18 * Math.Exp(-0.1);
        var van =
            "van: {type: vehicle, capacity_kwh: 20, charge_kw: 10, soc_initial: 1, capacity_fade: {scale: 0.9, "
            + "per_cycle: 0.01, cycles: 10}, trips: [{leave: \"08:00\", back: \"09:00\", "
            + $"energy_kwh: {startKwh / 2:R}}}]}}";
        var run = await Run(TwinOf(Yaml($"{BigGrid}\n{van}", 48)), "day-ahead");

        var health = run.Series("van", Quantity.Health);
        Near([1, Math.Exp(-0.005), Math.Exp(-0.01)], [health[22], health[23], health[47]]);
        Assert.Equal(startKwh * Math.Exp(-0.01), StorageIndicators.Of(run.Realised!)[0].CapacityKwh!.Value, 1e-6);
        Assert.Equal(startKwh * Math.Exp(-0.005), run.Planned.Trace["van"][Quantity.StoredKwh][47], 1e-5);
    }

    [Fact]
    public async Task A_known_self_discharge_is_made_up_even_at_the_ceiling()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{Prices}\nb: {{type: battery, capacity_kwh: 10, charge_kw: 5, discharge_kw: 0, "
                        + "charge_efficiency: 0.8, soc_initial: 1, self_discharge_kw: 0.4}"
                )
            ),
            "oracle"
        );
        Near([0, 1, 0.5, 0.5], run.Kw("b"));
        Assert.Empty(run.Violations);
    }

    [Fact]
    public void Trips_that_overlap_are_refused() =>
        Assert.Contains(
            "before the vehicle is back",
            Assert
                .Single(
                    ProblemsOf(
                        Van(
                            "soc_max: 1",
                            "{leave: \"01:00\", back: \"02:30\", energy_kwh: 1}, {leave: \"02:00\", back: \"03:00\", "
                                + "energy_kwh: 1}"
                        )
                    )
                )
                .Cause
        );

    private static string Van(string keys, string trips) =>
        Yaml(
            $"{Prices}\nvan: {{type: vehicle, capacity_kwh: 20, charge_kw: 10, soc_min: 0.2, soc_initial: 0.5, "
                + $"{keys}, trips: [{trips}]}}"
        );
}
