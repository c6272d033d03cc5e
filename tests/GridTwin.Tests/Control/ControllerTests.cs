namespace GridTwin.Tests;

public sealed class ControllerTests
{
    [Fact]
    public async Task Uncontrolled_charges_at_full_power_to_the_target_past_the_grid_limit()
    {
        // 12 kWh into the battery at 0.8 is 15 kWh at the meter: 90 minutes at 10 kW.
        var run = await Run(
            TwinOf(
                Yaml(
                    $$"""
                    grid: {type: grid, import_limit_kw: 6, buy_price: 0.1}
                    lot: {type: car_park, chargers: 1, charge_kw: 10, charge_efficiency: 0.8, fee_per_kwh: 0.3,
                      sessions: [
                      {{Car("a", 1, 4, "capacity_kwh: 40, soc_arrival: 0.5, soc_target: 0.8")}}]}
                    """
                )
            ),
            "uncontrolled"
        );

        Near([0, 10, 5, 0], run.Kw("lot"));
        Assert.Equal(1.5 - 4.5, run.Realised!.TotalCost, 1e-6);
        var violation = Assert.Single(run.Violations);
        Assert.Equal(
            ("import_limit", At(1), At(2.5), 4.0),
            (violation.Kind, violation.Start, Text.ToSecond(violation.End), violation.Worst)
        );
    }

    [Fact]
    public async Task Day_ahead_charges_an_unforeseen_car_at_the_even_rate()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 10, known: on_arrival, "
                        + $"sessions: [{Car("a", 0.5, 3.5, "energy_kwh: 12")}]}}"
                )
            ),
            "day-ahead"
        );
        Near([2, 4, 4, 2], run.Kw("lot"));
        Near([0, 0, 0, 0], run.Planned.Trace.PowerKw("lot"));
    }

    [Fact]
    public async Task Day_ahead_plans_at_each_local_midnight_across_a_clock_change()
    {
        var run = await Run(
            TwinOf(Yaml(BigGrid, 60, start: "2026-03-28T12:00", zone: "Europe/Amsterdam")),
            "day-ahead"
        );
        Assert.Equal(
            ["2026-03-28T11:00:00Z", "2026-03-28T23:00:00Z", "2026-03-29T22:00:00Z", "2026-03-30T22:00:00Z"],
            run.Events.Where(e => e.Kind == "plan").Select(e => Text.Utc(e.Time))
        );
    }

    [Fact]
    public async Task Changing_tomorrows_reality_changes_nothing_that_mpc_does_today()
    {
        Twin TwinWith(int tomorrowKw, double tomorrowPrice, int tomorrowKwh) =>
            TwinOf(
                Yaml(
                    """
                    grid: {type: grid, import_limit_kw: 60, buy_price: {every: 12h, values: [0.1, 0.2, 0.2, 0.2]},
                      demand_charge_per_kw: 1}
                    load: {type: load, power_kw: 20}
                    battery: {type: battery, capacity_kwh: 200, charge_kw: 20, charge_efficiency: 0.9, soc_initial: 0.2}
                    lot: {type: car_park, chargers: 2, charge_kw: 22, sessions: {file: log.csv}}
                    """,
                    48,
                    more: "reality: {assets: {load: {power_kw: {actual: {every: 24h, values: [22, "
                        + $"{tomorrowKw}]}}, known: past}}}}, grid: {{buy_price: {{every: 12h, values: [0.1, 0.2, "
                        + $"{tomorrowPrice}, 0.2]}}}}}}}}"
                ),
                (
                    "log.csv",
                    "arrival,departure,energy_kwh\n2026-01-05 08:00,2026-01-05 17:00,30\n"
                        + $"2026-01-06 00:00,2026-01-06 09:00,{tomorrowKwh}"
                )
            );
        static IEnumerable<ScheduleRow> On(RunRecord run, int day) =>
            run.Schedule.Where(row => row.Time >= At(24 * day) && row.Time < At(24 * (day + 1)));
        var (calm, wild) = (TwinWith(20, 0.2, 5), TwinWith(55, 0.9, 90));

        var (calmRun, wildRun) = (await Run(calm, "mpc"), await Run(wild, "mpc"));
        Assert.Equal(On(calmRun, 0), On(wildRun, 0));
        Assert.NotEqual(On(calmRun, 1), On(wildRun, 1));

        // The change is one that a controller who could see it would act on.
        Assert.NotEqual(On(await Run(calm, "oracle"), 0), On(await Run(wild, "oracle"), 0));
    }

    [Theory]
    [InlineData("2026-01-02 02:00,2026-01-02 03:00,10\n", 0)]
    [InlineData("", 10)]
    public async Task Mpc_prepares_for_cars_like_those_of_the_days_before(
        string lastFriday,
        double expectedShortfallKwh
    )
    {
        // The load leaves nothing for the car in its hour, so only a battery filled beforehand can serve it.
        var twin = TwinOf(
            Yaml(
                """
                grid: {type: grid, import_limit_kw: 10, buy_price: 0.1}
                load: {type: load, power_kw: [0, 0, 10, 0]}
                battery: {type: battery, capacity_kwh: 20, charge_kw: 10, soc_initial: 0, wear_cost_per_kwh: 0.01}
                lot: {type: car_park, chargers: 1, charge_kw: 11, sessions: {file: log.csv}}
                """
            ),
            ("log.csv", $"arrival,departure,energy_kwh\n{lastFriday}2026-01-05 02:00,2026-01-05 03:00,10")
        );
        Assert.Equal(expectedShortfallKwh, (await Run(twin, "mpc")).Realised!.EvShortfallKwh, 0.01);
    }

    [Fact]
    public async Task A_measured_profile_is_forecast_from_the_day_before()
    {
        var twin = TwinOf(
            Yaml(
                $"{BigGrid}\nload: {{type: load, power_kw: [1, 2, 3, 4, 9, 9, 9, 9]}}",
                48,
                "6h",
                "reality: {assets: {load: {power_kw: {known: past}}}}"
            )
        );
        var planned = (await Run(twin, "day-ahead")).Planned.Trace.PowerKw("load");

        // Monday has only its first reading to go on. Tuesday is Monday, and the last step's surprise has faded by
        // 06:00.
        Near([1, 1, 1, 1], planned[..4]);
        Near([2, 3, 4], planned[5..], 0.02);
    }

    [Fact]
    public async Task Mpc_keeps_the_grid_limit_when_the_load_jumps_within_a_step()
    {
        var twin = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 20, buy_price: [0.1, 0.2]}\n"
                    + "load: {type: load, power_kw: 10}\nlot: {type: car_park, chargers: 1, charge_kw: 11, "
                    + $"sessions: [{Car("a", 0, 2, "energy_kwh: 10")}]}}",
                2,
                more: "reality: {assets: {load: {power_kw: {every: 30min, values: [10, 16, 10, 10]}}}}"
            )
        );

        var run = await Run(twin, "mpc");
        Assert.Empty(run.Violations);
        Near([7, 3], run.Kw("lot"));
        Assert.Equal(6, Assert.Single((await Run(twin, "day-ahead")).Violations).Worst, 1e-6);
    }
}
