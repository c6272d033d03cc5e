namespace GridTwin.Tests;

public sealed class FaultTests
{
    private const string Load10 = "load: {type: load, power_kw: 10}";
    private const string Battery =
        "b: {type: battery, capacity_kwh: 100, charge_kw: 20, soc_initial: 0.5, soc_final: 0}";
    private const string SecondHour = "at: 2026-01-05T01:00, for: 1h";

    [Fact]
    public async Task In_an_outage_the_battery_carries_the_site_until_it_is_empty()
    {
        var run = await Play(
            Yaml(
                $"{BigGrid}\n{Load10}\n"
                    + "b: {type: battery, capacity_kwh: 8, charge_kw: 20, soc_initial: 1, soc_final: 0}",
                more: Faults("kind: outage, at: 2026-01-05T00:30, for: 2h")
            )
        );

        Near([5, 0, 5, 10], run.Kw("grid"));
        Near([-5, -3, 0, 0], run.Kw("b"));
        Assert.Equal(12, run.Realised!.UnservedKwh, 1e-6);
        Assert.Equal(
            ("unserved_load", "2026-01-05T01:18:00Z", At(2.5)),
            (Assert.Single(run.Violations).Kind, Text.Utc(run.Violations[0].Start), run.Violations[0].End)
        );
    }

    [Theory]
    [InlineData(", notice: 1h", 0)]
    [InlineData("", 6)]
    public async Task Mpc_stores_energy_for_a_lowered_limit_only_if_it_has_notice(string notice, double excessKw)
    {
        var twin = TwinOf(
            Yaml(
                $"{BigGrid}\n{Load10}\n"
                    + "b: {type: battery, capacity_kwh: 50, charge_kw: 20, soc_initial: 0, wear_cost_per_kwh: 0.01}",
                more: Faults($"kind: grid_limit, limit_kw: 4, {SecondHour}{notice}")
            )
        );
        Assert.Equal(excessKw, (await Run(twin, "mpc")).Violations.Sum(violation => violation.Worst), 1e-6);
    }

    [Fact]
    public async Task A_price_spike_is_paid_and_a_heat_wave_raises_the_load()
    {
        var run = await Play(
            Yaml(
                $"{BigGrid}\n{Load10}",
                more: Faults(
                    $"kind: price_spike, add_per_kwh: 2, {SecondHour}",
                    "kind: heat_wave, rise_c: 10, load_per_c: 0.03, at: 2026-01-05T03:00, for: 9h"
                )
            )
        );
        Near([10, 10, 10, 13], run.Kw("load"));
        Assert.Equal(4.3 + 20, run.Realised!.TotalCost, 1e-9);
    }

    [Theory]
    [InlineData(Battery, "b", "power_fraction: 0.25, ", new[] { 10.0, 5, 10, 10 })]
    [InlineData(
        "g: {type: generator, min_kw: 4, max_kw: 20, min_up: 4h, min_down: 2h, cost_per_kwh: 1}",
        "g",
        "",
        new[] { 10.0, 0, 0, 10 }
    )]
    [InlineData("pv: {type: pv, power_kw: 8}", "pv", "power_fraction: 0.5, ", new[] { 8.0, 4, 8, 8 })]
    public async Task A_failed_or_derated_asset_gives_what_it_has_left(
        string asset,
        string id,
        string fraction,
        double[] expectedKw
    ) =>
        Near(
            expectedKw,
            (
                await Play(
                    Yaml($"{BigGrid}\n{asset}", more: Faults($"kind: failure, asset: {id}, {fraction}{SecondHour}")),
                    (0, id, 10)
                )
            ).Kw(id)
        );

    [Fact]
    public async Task A_dead_charger_stops_its_car_and_is_passed_by()
    {
        var sessions =
            $"{Car("on", 0, 1.25, "energy_kwh: 50")}, {Car("second", 1.5, 3, "energy_kwh: 5")}, "
            + $"{Car("third", 1.75, 3, "energy_kwh: 5")}";
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{BigGrid}\nlot: {{type: car_park, chargers: 2, charge_kw: 10, sessions: [{sessions}]}}",
                    more: Faults($"kind: failure, asset: lot, chargers: 1, {SecondHour}")
                )
            ),
            "uncontrolled"
        );

        Near([10, 5, 0], run.Sessions.Select(outcome => outcome.DeliveredKwh));
        Assert.Equal(SessionEnd.TurnedAway, run.Sessions[2].End);
    }

    [Theory]
    [InlineData("kind: lost_commands", new[] { 2.0, 2, 8, 8 })]
    [InlineData("kind: delayed_commands, delay: 15min", new[] { 2.0, 6.5, 8, 8 })]
    [InlineData("kind: lost_commands, asset: load", new[] { 2.0, 8, 8, 8 })]
    public async Task A_command_in_a_faulty_hour_comes_late(string fault, double[] expectedKw) =>
        Near(
            expectedKw,
            (
                await Play(
                    Yaml($"{BigGrid}\n{Load10}\n{Battery}", more: Faults($"{fault}, {SecondHour}")),
                    (0, "b", 2),
                    (1, "b", 8)
                )
            ).Kw("b")
        );

    [Fact]
    public async Task A_stale_meter_hides_a_rise_in_load_from_a_rule()
    {
        var site =
            "grid: {type: grid, import_limit_kw: 20, buy_price: 0.1}\n"
            + "load: {type: load, power_kw: [10, 15, 15]}\n"
            + "lot: {type: car_park, chargers: 1, charge_kw: 11, "
            + $"sessions: [{Car("a", 0, 3, "energy_kwh: 99")}]}}";
        Near(
            [10, 10, 5],
            (
                await Run(
                    TwinOf(Yaml(site, 3, more: Faults("kind: stale_measurements, at: 2026-01-05T00:30, for: 90min"))),
                    "llf"
                )
            ).Kw("lot")
        );
    }

    [Fact]
    public async Task Noise_misleads_the_controller_by_its_stated_size_and_leaves_the_plant_alone()
    {
        var site =
            "grid: {type: grid, import_limit_kw: 200, buy_price: 0.1}\nload: {type: load, power_kw: 100}\n"
            + "lot: {type: car_park, chargers: 1, charge_kw: 500, "
            + $"sessions: [{Car("a", 0, 2000, "energy_kwh: 1e6")}]}}";
        var run = await Run(
            TwinOf(
                Yaml(
                    site,
                    2000,
                    more: Faults(
                        "kind: noisy_measurements, asset: load, relative: 0.05, at: 2026-01-05T00:00, for: 2000h"
                    )
                )
            ),
            "fcfs"
        );

        Assert.Equal(5, MathNet.Numerics.Statistics.Statistics.StandardDeviation(run.Kw("lot")), 0.3);
        Assert.All(run.Kw("load"), kw => Assert.Equal(100, kw, 1e-9));
    }

    [Theory]
    [InlineData("kind: late_planner, delay: 30min, for: 1min", new[] { 1.5, 10.5, 0, 0 })]
    [InlineData("kind: silent_planner, for: 4h", new[] { 3.0, 3, 3, 3 })]
    [InlineData("kind: silent_planner, for: 1h", new[] { 3.0, 9, 0, 0 })]
    public async Task Without_a_plan_cars_get_their_even_rate(string fault, double[] expectedKw)
    {
        // The plan is 12 kWh in the cheap second hour. One that comes half an hour late stops the even rate of 3 kW,
        // and is then capped by the car.
        var site =
            "grid: {type: grid, import_limit_kw: 99, buy_price: [0.5, 0.1, 0.5, 0.5]}\n"
            + "lot: {type: car_park, chargers: 1, charge_kw: 20, "
            + $"sessions: [{Car("a", 0, 4, "energy_kwh: 12")}]}}";
        var run = await Run(TwinOf(Yaml(site, more: Faults($"{fault}, at: 2026-01-05T00:00"))), "day-ahead");
        Near(expectedKw, run.Kw("lot"));
    }

    [Fact]
    public void Random_faults_come_at_their_rate_within_their_hours()
    {
        var faults = World
            .Draw(
                TwinOf(
                    Yaml(
                        BigGrid,
                        24 * 4000,
                        "24h",
                        Faults("kind: outage, per_day: 0.25, between: ['08:00', '10:00'], for: {min: 1h, max: 3h}")
                    )
                ),
                1
            )
            .Faults;

        Assert.Equal(1000, faults.Count, 100.0);
        Assert.All(faults, fault => Assert.InRange(fault.Start.InUtc().TimeOfDay, new(8, 0), new(10, 0)));
        Assert.Equal(2, faults.Average(fault => fault.Start.HoursUntil(fault.End)), 0.06);
    }

    [Theory]
    [InlineData("kind: outtage, " + SecondHour, "Did you mean 'outage'?")]
    [InlineData("kind: failure, asset: lod, " + SecondHour, "Did you mean 'load'?")]
    [InlineData("kind: grid_limit, " + SecondHour, "Add 'limit_kw")]
    [InlineData("kind: outage, per_day: 1, " + SecondHour, "Remove one")]
    public void A_faulty_fault_is_an_input_error(string fault, string mend) =>
        Assert.Contains(mend, Assert.Single(ProblemsOf(Yaml($"{BigGrid}\n{Load10}", more: Faults(fault)))).Fix);
}
