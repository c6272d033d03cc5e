namespace GridTwin.Tests;

public sealed class PlannerTests
{
    [Fact]
    public async Task A_battery_that_drains_by_itself_is_not_discharged_below_its_floor_to_spare_a_load()
    {
        // Of the 3 kWh above the floor, 0.5 drain away.
        var twin = TwinOf(
            Yaml(
                "load: {type: load, power_kw: 10}\nb: {type: battery, capacity_kwh: 10, charge_kw: 10, soc_min: 0.2, "
                    + "soc_initial: 0.5, soc_final: 0, self_discharge_kw: 0.5}",
                1
            )
        );

        Near([-2.5], PlanOf(twin.Expected).Kw("b"));
        Assert.DoesNotContain((await Run(twin, "oracle", ideal: true)).Violations, violation =>
            violation.Kind == "soc_min"
        );
    }

    private const string Battery10 =
        "battery: {type: battery, capacity_kwh: 10, charge_kw: 2, soc_min: 0.3, soc_max: 0.8";

    [Fact]
    public void An_impossible_site_gets_a_plan_that_names_each_miss()
    {
        var plan = PlanOf(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 10, buy_price: 0.1}
                load: {type: load, power_kw: [10, 10, 14, 10]}
                battery: {type: battery, capacity_kwh: 10, charge_kw: 5, soc_initial: 0, soc_final: 0.5}
                lot: {type: car_park, chargers: 1, charge_kw: 11, sessions: [{{Car("van", 0, 2, "energy_kwh: 7")}}]}
                """
            )
        );

        Assert.Equal(
            ["grid import_limit 4 kW", "lot/van ev_shortfall 7 kWh", "battery soc_final 50% of capacity"],
            plan.Violations.Select(v => $"{v.Asset} {v.Kind} {v.Size}")
        );
        Assert.Equal((At(2), At(3)), (plan.Violations[0].Start, plan.Violations[0].End));
    }

    [Theory]
    [InlineData(0.0, "soc_min", new[] { 2.0, 1, 0, 0 })]
    [InlineData(1.0, "soc_max", new[] { -2.0, 0, 0, 0 })]
    public void A_battery_outside_its_band_is_steered_back_at_once_whatever_the_price(
        double soc,
        string kind,
        double[] expectedKw
    )
    {
        var plan = PlanOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 9, export_limit_kw: 9, buy_price: [0.9, 0.8, 0.1, 0.1]}\n"
                    + $"{Battery10}, soc_initial: {soc}}}"
            )
        );
        Near(expectedKw, plan.Kw("battery"));
        Assert.Equal(kind, Assert.Single(plan.Violations).Kind);
    }

    [Fact]
    public void A_car_uses_just_its_part_of_a_step()
    {
        // The cheap hour has 15 minutes of the stay, so 2.5 kWh at 0.1 and 4.5 kWh at 0.3.
        var plan = PlanOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 50, buy_price: [0.1, 0.3]}\n"
                    + "lot: {type: car_park, chargers: 1, charge_kw: 10, "
                    + $"sessions: [{Car("a", 0.75, 1.5, "energy_kwh: 7")}]}}",
                2
            )
        );

        Assert.Equal(1.6, plan.Planned.Objective, 1e-6);
        Assert.Equal(
            [(At(0.75), 10), (At(1), 9), (At(1.5), 0)],
            plan.Schedule.Where(row => row.Asset == "lot/a").Select(row => (row.Time, Math.Round(row.PowerKw, 6)))
        );
    }

    [Fact]
    public async Task The_grid_limit_is_kept_at_every_instant_and_not_only_on_average()
    {
        // 6 kW for the cheap hour's last half is 3 kWh. A step mean of 6 kW would have allowed 5.
        var yaml = Yaml(
            "grid: {type: grid, import_limit_kw: 6, buy_price: [0.1, 0.3]}\n"
                + "lot: {type: car_park, chargers: 1, charge_kw: 10, "
                + $"sessions: [{Car("a", 0.5, 2, "energy_kwh: 7")}]}}",
            2
        );
        Near([3, 4], PlanOf(yaml).Kw("lot"));
        Assert.Empty((await Run(TwinOf(yaml), "oracle", ideal: true)).Violations);
    }

    [Fact]
    public void A_car_below_the_floor_is_not_discharged_there()
    {
        // Buying 5 kWh at 0.1 to sell at 0.9 would pay, but would take the car from 15 to 10 kWh, under its floor of
        // 30.
        var plan = PlanOf(
            Yaml(
                $$"""
                grid: {type: grid, import_limit_kw: 50, export_limit_kw: 50, buy_price: [0.1, 1], sell_price: [0, 0.9]}
                lot: {type: car_park, chargers: 1, charge_kw: 5, discharge_kw: 5, soc_min: 0.3, sessions: [
                  {{Car("a", 0, 2, "capacity_kwh: 100, soc_arrival: 0.1, soc_target: 0.1")}}]}
                """,
                2
            )
        );
        Near([0, 0], plan.Kw("lot"));
    }

    [Fact]
    public void A_car_without_a_charger_is_short_and_one_still_parked_is_not()
    {
        var plan = PlanOf(
            Yaml(
                $"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 1, "
                    + $"sessions: [{Car("stays", 0, 9, "energy_kwh: 50")}, {Car("late", 1, 3, "energy_kwh: 2")}]}}"
            )
        );
        Assert.Equal([SessionEnd.StillParked, SessionEnd.TurnedAway], plan.Sessions.Select(outcome => outcome.End));
        Assert.Equal(2, plan.Planned.EvShortfallKwh);
    }

    [Fact]
    public void A_generator_keeps_its_minimum_time_and_ramps_down_before_it_stops()
    {
        // On for 1h of 3h, so two more steps; and from 50 kW it needs steps at 35, 20 and 15 or less before it may
        // stop.
        string Site(int initialKw) =>
            Yaml(
                $"{BigGrid}\ngen: {{type: generator, min_kw: 10, max_kw: 50, ramp_kw_per_h: 15, min_up: 3h, "
                    + $"initial_for: 1h, initial_kw: {initialKw}, cost_per_kwh: 1}}",
                5
            );
        Near([10, 10, 0, 0, 0], PlanOf(Site(10)).Kw("gen"));
        Near([35, 20, 10, 0, 0], PlanOf(Site(50)).Kw("gen"));
    }

    [Fact]
    public void An_island_sheds_what_it_cannot_supply()
    {
        var plan = PlanOf(
            Yaml(
                "load: {type: load, power_kw: 10}\npv: {type: pv, power_kw: [16, 0]}\n"
                    + "battery: {type: battery, capacity_kwh: 4, charge_kw: 9, soc_initial: 0}",
                2
            )
        );
        Near([14, 0], plan.Kw("pv"));
        Assert.Equal(6, plan.Planned.UnservedKwh, 1e-6);
    }

    [Fact]
    public void With_no_time_to_solve_there_is_still_a_plan_and_a_valid_gap()
    {
        var site = TwinFile.Load(Repository.Case("optimum/everything.yaml"), []).Twin.Expected;
        var plan = RunRecord.Of(Planner.Solve(new(site, site.Time, new(0, Duration.Zero))));
        var objective = plan.Planned.Objective;

        Assert.Equal("time_limit", plan.Status);
        Assert.InRange(11.3363, objective - (plan.Gap * Math.Abs(objective)), objective);
        Assert.True(double.IsFinite(plan.Gap) && plan.Planned.EvDeliveredKwh > 0);
    }

    [Fact]
    public void Among_equal_plans_the_last_one_is_kept()
    {
        static Site SiteWith(string prices)
        {
            var grid = $"grid: {{type: grid, import_limit_kw: 50, buy_price: {prices}}}";
            return TwinOf(Yaml($"{grid}\nload: {{type: load, power_kw: 10, shiftable_fraction: 0.2}}")).Expected;
        }

        var (sloped, flat) = (SiteWith("[4, 3, 2, 1]"), SiteWith("1"));
        var last = Planner.Solve(new(sloped, sloped.Time, Exact));

        Near([10, 10, 10, 10], PlanOf(flat).Kw("load"));
        Near([8, 8, 12, 12], Planner.Solve(new(flat, flat.Time, Exact) { Previous = last }).Trace.PowerKw("load"));
    }

    [Fact]
    public void A_window_that_ends_before_the_run_values_what_is_left()
    {
        // Power costs 0.1 in the window and 0.5 after it, so the battery is filled, though nothing in the window needs
        // it.
        var site = TwinOf(
            Yaml(
                "grid: {type: grid, import_limit_kw: 50, buy_price: [0.1, 0.1, 0.5, 0.5]}\n"
                    + $"load: {{type: load, power_kw: 5}}\n{Battery10}, soc_initial: 0.4}}"
            )
        ).Expected;
        Near([2, 2], Planner.Solve(new(site, site.Time.Slice(0, 2), Exact)).Trace.PowerKw("battery"));
    }
}
