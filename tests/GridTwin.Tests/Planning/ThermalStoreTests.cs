namespace GridTwin.Tests;

public sealed class ThermalStoreTests
{
    private const string HeatPump = "pump: {type: heat_pump, rating_kw: 100, efficiency: 4}";

    [Fact]
    public async Task Heat_is_made_when_it_is_cheap_with_enough_over_to_cover_the_standing_loss()
    {
        // It keeps 0.64 over a day, so 0.8 over a step. 240 kWh for the dear step take 300 in the cheap one: 75 kWh at
        // 0.1.
        var twin = TwinOf(
            Yaml(
                $"grid: {{type: grid, import_limit_kw: 50, buy_price: [0.1, 0.4]}}\n{HeatPump}\n"
                    + "heating: {type: load, bus: heat, power_kw: [0, 20]}\n"
                    + "tank: {type: thermal_store, capacity_kwh: 400, charge_kw: 50, loss_per_day: 0.36, "
                    + "soc_initial: 0}",
                24,
                "12h"
            )
        );

        foreach (
            var record in (RunRecord[])
                [PlanOf(twin.Expected), await Run(twin, "mpc"), await Run(twin, "oracle", ideal: true)]
        )
        {
            Near([25, -20], record.Kw("tank"));
            Near([0.75, 0], record.Series("tank", Quantity.Soc));
            Assert.Equal(7.5, record.Outcome.TotalCost, 1e-5);
            Assert.Empty(record.Violations);
        }
    }

    [Fact]
    public async Task The_plant_stops_it_when_full_and_when_empty()
    {
        // From 5 of 10 kWh at 10 kW, it is full at 00:30. Then 20 kW empty it by 01:30.
        var run = await Play(
            Yaml(
                $"{BigGrid}\n{HeatPump}\nheating: {{type: load, bus: heat, power_kw: 30}}\n"
                    + "tank: {type: thermal_store, capacity_kwh: 10, charge_kw: 20, soc_initial: 0.5}",
                2
            ),
            (0, "tank", 10),
            (1, "tank", -20)
        );

        Near([5, -10], run.Kw("tank"));
        Near([35 / 4.0, 20 / 4.0], run.Kw("grid"));
        Assert.Equal(
            [("soc_max", At(0.5)), ("soc_min", At(1.5)), ("soc_final", At(2))],
            run.Violations.Select(violation => (violation.Kind, violation.Start))
        );
    }

    [Fact]
    public async Task It_heats_the_building_while_the_heat_pump_is_out()
    {
        var assets =
            $"{BigGrid}\n{HeatPump}\nheating: {{type: load, bus: heat, power_kw: 10}}\n"
            + "tank: {type: thermal_store, capacity_kwh: 15, charge_kw: 20, soc_initial: 1, soc_final: 0}";

        var run = await Play(
            Yaml(assets, 2, more: Faults("kind: failure, asset: pump, at: 2026-01-05T00:00, for: 2h"))
        );

        Near([-10, -5], run.Kw("tank"));
        Assert.Equal(5, run.Outcome.UnservedKwh, 1e-6);
    }

    [Fact]
    public async Task Under_mpc_it_gives_only_as_much_heat_as_is_truly_wanted()
    {
        // The plan has it give all of the 10 kW that were forecast.
        var assets =
            $"{BigGrid}\n{HeatPump}\nheating: {{type: load, bus: heat, power_kw: 10}}\n"
            + "tank: {type: thermal_store, capacity_kwh: 50, charge_kw: 20, soc_initial: 1, soc_final: 0}";

        var run = await Run(
            TwinOf(Yaml(assets, 1, more: "reality: {assets: {heating: {power_kw: {every: 30min, values: [10, 6]}}}}")),
            "mpc"
        );

        Near([-8], run.Kw("tank"));
        Assert.Empty(run.Violations);
    }

    [Fact]
    public void A_window_that_ends_early_values_what_is_left_as_heat_and_not_as_electricity()
    {
        // Later heat costs 0.2 / 4. So heat at 0.16 / 4 is worth storing, and heat at 0.24 / 4 is not.
        var site = TwinOf(
            Yaml(
                $"grid: {{type: grid, import_limit_kw: 50, buy_price: [0.24, 0.16, 0.2, 0.2]}}\n{HeatPump}\n"
                    + "tank: {type: thermal_store, capacity_kwh: 100, charge_kw: 10, soc_initial: 0}"
            )
        ).Expected;

        Near([0, 10], Planner.Solve(new(site, site.Time.Slice(0, 2), Exact)).Trace.PowerKw("tank"));
    }

    [Fact]
    public void A_tank_of_water_is_sized_by_its_volume_and_needs_a_bus_of_heat()
    {
        const string Tank =
            "tank: {type: thermal_store, volume_m3: 3, temperature_span_k: 30, charge_kw: 20, soc_initial: 0.5}";

        // 3,000 kg × 4.186 kJ/(kg K) × 30 K is 376,740 kJ.
        Assert.Equal(
            104.65,
            TwinOf(Yaml($"{BigGrid}\n{HeatPump}\n{Tank}")).Expected.Assets.OfType<ThermalStore>().Single().CapacityKwh,
            1e-6
        );
        Assert.Contains("'heat', which nothing supplies", Assert.Single(ProblemsOf(Yaml($"{BigGrid}\n{Tank}"))).Cause);
    }
}
