namespace GridTwin.Tests;

public sealed class PhysicsTests
{
    private const string Electrolyser = "electrolyser: {min_kw: 20, max_kw: 100, efficiency: 0.6666";
    private const string SmallTank =
        "tank: {volume_m3: 0.1, temperature_c: 15, pressure_min_bar: 30, pressure_max_bar: 350, "
        + "pressure_initial_bar: 200}";

    [Fact]
    public async Task A_battery_stops_at_its_floor_to_the_second()
    {
        // 4 kWh × 0.9 at 5 kW lasts 43 min 12 s.
        var run = await Play(
            Yaml(
                $"{BigGrid}\nb: {{type: battery, capacity_kwh: 10, charge_kw: 5, discharge_efficiency: 0.9, "
                    + "soc_min: 0.1, soc_initial: 0.5, soc_final: 0}"
            ),
            (0, "b", -5),
            (1, "b", 0)
        );

        var violation = Assert.Single(run.Violations);
        Assert.Equal(
            ("soc_min", "2026-01-05T00:43:12Z", At(1)),
            (violation.Kind, Text.Utc(violation.Start), violation.End)
        );
        Assert.Equal(1.4 / 0.9 / 10, violation.Worst, 1e-6);
        Near([-3.6, 0, 0, 0], run.Kw("b"));
    }

    [Fact]
    public async Task Taper_follows_the_exponential_solution()
    {
        // From 0.8, dP/dt = −(0.9 / 0.2) × 10 kW / 50 kWh × P, so an hour gives 10 × (1 − e^−0.9) / 0.9 kWh.
        var run = await Play(
            Yaml(
                $"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 10, taper: cccv, "
                    + $"sessions: [{Car("a", 0, 2, "capacity_kwh: 50, soc_arrival: 0.6, soc_target: 0.9")}]}}",
                2
            ),
            (0, "lot/a", 10)
        );
        Near([10, 10 * (1 - Math.Exp(-0.9)) / 0.9], run.Kw("lot"));
    }

    [Fact]
    public async Task A_charger_gives_nothing_below_its_minimum()
    {
        var run = await Play(
            Yaml(
                $"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 10, min_charge_kw: 1.4, "
                    + $"sessions: [{Car("a", 0, 2, "energy_kwh: 1.4")}]}}",
                2
            ),
            (0, "lot/a", 1.3),
            (1, "lot/a", 1.4)
        );
        Near([0, 1.4], run.Kw("lot"));
        Assert.Equal("min_power", Assert.Single(run.Violations).Kind);
    }

    [Fact]
    public async Task A_converter_gives_the_published_efficiencies_by_load()
    {
        // Notton's type 2: 92.98%, 96.93% and 96.00% at a tenth, half and full load.
        var run = await Play(
            Yaml(
                $"{BigGrid}\nb: {{type: battery, capacity_kwh: 500, charge_kw: 100, charge_efficiency: 0.96, "
                    + "soc_initial: 0, converter: typical}",
                3
            ),
            (0, "b", 10),
            (1, "b", 50),
            (2, "b", 100)
        );
        Near([9.298, 9.298 + 48.465, 9.298 + 48.465 + 96], run.Series("b", Quantity.StoredKwh), 0.005);
    }

    [Fact]
    public async Task Self_discharge_takes_its_share_each_day()
    {
        var run = await Play(
            Yaml(
                $"{BigGrid}\nb: {{type: battery, capacity_kwh: 100, charge_kw: 1, soc_initial: 1, "
                    + "self_discharge_per_day: 0.1}",
                48
            )
        );
        Assert.Equal(81, run.Series("b", Quantity.StoredKwh)[^1], 1e-6);
    }

    [Fact]
    public async Task A_full_car_park_turns_a_car_away_but_frees_a_charger_first()
    {
        var sessions =
            $"{Car("a", 0, 2, "energy_kwh: 1")}, {Car("b", 1, 4, "energy_kwh: 5")}, {Car("c", 2, 3, "energy_kwh: 1")}";
        var run = await Run(
            TwinOf(Yaml($"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 10, sessions: [{sessions}]}}")),
            "uncontrolled"
        );

        Assert.Equal(
            [SessionEnd.Departed, SessionEnd.TurnedAway, SessionEnd.Departed],
            run.Sessions.Select(outcome => outcome.End)
        );
        Assert.Equal((2.0, 5.0), (Math.Round(run.Realised!.EvDeliveredKwh, 6), run.Realised.EvShortfallKwh));
    }

    [Theory]
    [InlineData(200, 1, 1.00675450, 0.59732645)]
    [InlineData(300, 10, 1.05985282, 3.78267048)]
    [InlineData(400, 50, 1.24304763, 12.09449023)]
    [InlineData(500, 200, 1.74461629, 27.57562673)]
    [InlineData(200, 200, 2.85953449, 42.06006952)]
    public void Hydrogen_matches_the_published_test_points(
        double kelvin,
        double megapascals,
        double compressibility,
        double molPerLitre
    )
    {
        Assert.Equal(compressibility, HydrogenGas.Compressibility(10 * megapascals, kelvin - 273.15), 1e-8);
        Assert.Equal(molPerLitre * 2.01588, HydrogenGas.DensityKgM3(10 * megapascals, kelvin - 273.15), 1e-7);
        Assert.Equal(10 * megapascals, HydrogenGas.PressureBar(molPerLitre * 2.01588, kelvin - 273.15), 1e-5);
    }

    [Fact]
    public async Task An_electrolyser_waits_out_its_delay_and_stops_at_the_tanks_limit()
    {
        // 0.1 m³ from 14.940 to 23.995 kg/m³ is 0.9055 kg, which at 1 kg/h takes 54 min 20 s after the 10 minutes'
        // delay.
        var run = await Play(
            Yaml(
                $"{BigGrid}\nh: {{type: hydrogen, {Electrolyser}, start_delay: 10min}}, fuel_cell: {{max_kw: 50, "
                    + $"efficiency: 0.5}}, {SmallTank}}}",
                2
            ),
            (0, "h", 50)
        );

        Near([50 * 5.0 / 6, 50 * (0.9055 - (5.0 / 6))], run.Kw("h"), 0.01);
        Assert.Equal(350, run.Series("h", Quantity.PressureBar)[1], 1e-4);
        Assert.Equal(
            ("pressure_max", "2026-01-05T01:04:20Z"),
            (Assert.Single(run.Violations).Kind, Text.Utc(run.Violations[0].Start))
        );
    }

    [Fact]
    public async Task A_fuel_cell_follows_its_part_load_curve()
    {
        // Argonne's 50 kW system is 55.9% efficient at 10 kW.
        var run = await Play(
            Yaml(
                $"{BigGrid}\nh: {{type: hydrogen, {Electrolyser}}}, fuel_cell: {{max_kw: 50, efficiency: 0.508, "
                    + $"part_load: pem}}, {SmallTank}}}",
                1
            ),
            (0, "h", -10)
        );
        Assert.Equal((10 / 0.559) - 10, run.Series("h", Quantity.LossKwh)[0], 1e-6);
    }

    [Fact]
    public async Task A_generator_enforces_its_ramp_and_minimum_times()
    {
        var site = Yaml(
            $"{BigGrid}\ng: {{type: generator, min_kw: 10, max_kw: 60, ramp_kw_per_h: 20, min_up: 3h, min_down: 2h, "
                + "start_cost: 7, cost_per_kwh: 0}",
            7
        );
        var run = await Play(site, (0, "g", 60), (2, "g", 0), (4, "g", 10));

        Near([20, 40, 20, 0, 0, 10, 10], run.Kw("g"));
        Assert.Equal(
            [("ramp", At(0)), ("min_up", At(2)), ("min_down", At(4))],
            run.Violations.Select(violation => (violation.Kind, violation.Start))
        );
        Assert.Equal(14, run.Realised!.Costs["generator_starts"]);
    }

    [Fact]
    public async Task A_generator_starts_late_and_burns_more_at_part_load()
    {
        // At half load the engine burns 0.25 + 0.75 × 0.5 of its full-load fuel, here for 45 minutes.
        var run = await Play(
            Yaml(
                $"{BigGrid}\n"
                    + "g: {type: generator, max_kw: 100, cost_per_kwh: 0.2, part_load: engine, start_delay: 15min}",
                1
            ),
            (0, "g", 50)
        );
        Near([37.5], run.Kw("g"));
        Assert.Equal(0.625 * 100 * 0.75 * 0.2, run.Realised!.Costs["generator_fuel"], 1e-9);
    }

    [Fact]
    public async Task Hot_cells_give_less_than_a_naive_planner_expects()
    {
        // At 800 W/m² the cells are 25 K above 30 °C air, so 30 K above standard, and lose 12%.
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{BigGrid}\npv: {{type: pv, rated_kw: 100, cell_temperature: silicon}}",
                    1,
                    more: "weather: {irradiance_w_m2: 800, temperature_c: 30}\nplanning: {naive: true}"
                )
            ),
            "uncontrolled"
        );
        Near([70.4], run.Kw("pv"));
        Near([80], run.Planned.Trace.PowerKw("pv"));
    }

    [Fact]
    public async Task Wind_power_is_cubic_between_cut_in_and_rated()
    {
        var run = await Play(
            Yaml($"{BigGrid}\nw: {{type: wind, rated_kw: 170.1}}", more: "weather: {wind_m_s: [2, 6, 15, 25]}")
        );
        Near([0, (216 - 27) / 10.0, 170.1, 0], run.Kw("w"));
    }

    [Fact]
    public async Task An_island_balances_itself_with_the_battery_then_curtails_or_sheds()
    {
        var run = await Play(
            Yaml(
                "load: {type: load, power_kw: 10}\npv: {type: pv, power_kw: [18, 0]}\n"
                    + "b: {type: battery, capacity_kwh: 4, charge_kw: 20, soc_initial: 0}",
                2
            )
        );

        Near([14, 0], run.Kw("pv"));
        Near([4, -4], run.Kw("b"));
        Assert.Equal(
            ("unserved_load", "2026-01-05T01:24:00Z"),
            (Assert.Single(run.Violations).Kind, Text.Utc(run.Violations[0].Start))
        );
    }

    [Fact]
    public async Task Load_that_is_put_off_and_never_made_up_is_named()
    {
        var run = await Play(
            Yaml($"{BigGrid}\nload: {{type: load, power_kw: 10, shiftable_fraction: 0.2}}", 2),
            (0, "load", -5),
            (1, "load", 0.5)
        );
        Near([8, 10.5], run.Kw("load"));
        Assert.Equal(("shift_balance", 1.5), (Assert.Single(run.Violations).Kind, run.Violations[0].Worst));
    }
}
