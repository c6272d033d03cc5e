namespace GridTwin.Tests;

/// <summary>Generation curves, tariffs, demand, fuel and hydrogen as the five papers model them.</summary>
public sealed class PublishedModelTests
{
    private const string Tank =
        "tank: {volume_m3: 1, temperature_c: 15, pressure_min_bar: 0, pressure_max_bar: 350, pressure_initial_bar: 0";

    [Theory]
    [InlineData(
        "type: pv, curve: noct, area_m2: 2500, efficiency: 0.12, noct_c: 43, coefficient_per_c: -0.0045",
        "irradiance_w_m2: 800, temperature_c: 20",
        220.56
    )]
    [InlineData(
        "type: pv, curve: air_temperature, area_m2: 2500, efficiency: 0.157",
        "irradiance_w_m2: 800, temperature_c: 30",
        306.15
    )]
    [InlineData("type: pv, curve: low_light, rated_kw: 1100", "irradiance_w_m2: 100", 73.33)]
    [InlineData("type: pv, curve: low_light, rated_kw: 1100", "irradiance_w_m2: 600", 660)]
    [InlineData("type: pv, curve: linear, area_m2: 40, efficiency: 0.16, count: 2", "irradiance_w_m2: 1100", 14.08)]
    [InlineData("type: wind, curve: linear, rated_kw: 500", "wind_m_s: 7.5", 250)]
    [InlineData(
        "type: wind, curve: quadratic, rated_kw: 1000, cut_in_m_s: 3.5, rated_m_s: 9",
        "wind_m_s: 6.25",
        334.90
    )]
    [InlineData("type: wind, curve: quadratic, rated_kw: 1000, cut_in_m_s: 3, rated_m_s: 15", "wind_m_s: 3.2", 0)]
    public async Task A_curve_gives_its_check_value_in_the_plan_and_in_the_plant(
        string source,
        string weather,
        double kw
    )
    {
        var run = await Run(TwinOf(Yaml($"{BigGrid}\ns: {{{source}}}", 1, more: $"weather: {{{weather}}}")), "plan");
        Near([kw, kw], [run.Planned.Trace.PowerKw("s")[0], run.Kw("s")[0]], 0.005);
    }

    [Fact]
    public void The_quadratic_wind_curve_has_the_published_coefficients()
    {
        var (a, b, c) = new Wind("w", null, 0, 1, 3.5, 9, 22).Parabola;
        Near([0.051334, -0.091078, 0.021832], [a, b, c], 1e-6);
    }

    // The run starts on Friday 27 March 2026, the clocks go forward on the Sunday, and it ends in April.
    [Theory]
    [InlineData("2026-03-27T16:29Z", 0.2)]
    [InlineData("2026-03-27T16:30Z", 0.4)]
    [InlineData("2026-03-28T16:30Z", 0.2)]
    [InlineData("2026-03-30T15:30Z", 0.4)]
    [InlineData("2026-03-30T21:00Z", 0.1)]
    [InlineData("2026-03-31T03:59Z", 0.1)]
    [InlineData("2026-04-01T15:30Z", 0.2)]
    public void A_time_of_use_tariff_follows_month_weekday_and_local_clock(string time, double price)
    {
        const string Tariff =
            "{time_of_use: [{months: nov-mar, days: weekdays, from: \"17:30\", to: \"20:00\", value: 0.4}, "
            + "{from: \"23:00\", to: \"06:00\", value: 0.1}, {value: 0.2}]}";
        var grid = TwinOf(
            Yaml(
                $"grid: {{type: grid, import_limit_kw: 1, buy_price: {Tariff}}}",
                168,
                start: "2026-03-27T00:00",
                zone: "Europe/Berlin"
            )
        ).Expected.Grid!;
        Assert.Equal(price, grid.BuyPrice.At(Instant.FromDateTimeOffset(DateTimeOffset.Parse(time, null))));
    }

    [Theory]
    [InlineData("{days: sat-sun, value: 1}", "has no value for Monday 2026-01-05 00:00")]
    [InlineData("{months: [1, 13], value: 1}", "cannot be '13'")]
    [InlineData("{days: 1, value: 1}", "cannot be '1'")]
    public void A_tariff_with_a_hole_or_an_unclear_day_is_refused(string period, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Single(
                    ProblemsOf(
                        Yaml($"grid: {{type: grid, import_limit_kw: 1, buy_price: {{time_of_use: [{period}]}}}}")
                    )
                )
                .Cause
        );

    [Fact]
    public async Task Demand_answers_its_price_down_to_its_floor()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    $"{BigGrid}\nl: {{type: load, power_kw: 100, elasticity: -0.2, reference_price: 0.1, "
                        + "price: [0.05, 0.1, 0.15, 0.5], min_fraction: 0.7}"
                )
            ),
            "plan"
        );
        foreach (var ledger in (Ledger[])[run.Planned, run.Realised!])
            Near([110, 100, 90, 70], ledger.Trace.PowerKw("l"));
    }

    // The marginal cost 0.1 + 0.002 P meets the price at 43 kW, for 4.3 + 1.849 + 57 × 0.186. Chords of 25 kW run at 50
    // kW instead.
    [Fact]
    public async Task A_quadratic_fuel_cost_is_planned_within_its_stated_error_and_paid_exactly()
    {
        const string Assets =
            "grid: {type: grid, import_limit_kw: 100, buy_price: 0.186}\nl: {type: load, power_kw: 100}\n"
            + "g: {type: generator, max_kw: 100, cost_per_kwh: 0.1, cost_per_kw2_h: 0.001, cost_segments: 4}";
        var run = await Run(TwinOf(Yaml(Assets, 1)), "plan");

        Near([50, 7.5, 0.15625], [run.Kw("g")[0], run.Realised!.Costs["generator_fuel"], run.FuelCostError], 1e-3);
        Assert.InRange(run.Realised.TotalCost - 16.751, 0, run.FuelCostError);
    }

    [Fact]
    public async Task A_generator_may_start_at_its_minimum_and_ramp_down_more_slowly()
    {
        const string Generator =
            "g: {type: generator, min_kw: 10, max_kw: 100, start_stop_kw: 10, ramp_kw_per_h: 50, "
            + "ramp_down_kw_per_h: 20, cost_per_kwh: 0.2}";
        var run = await Run(
            TwinOf(
                Yaml(
                    "grid: {type: grid, import_limit_kw: 100, buy_price: [9, 9, 0, 0, 0, 0]}\n"
                        + $"l: {{type: load, power_kw: 100}}\n{Generator}",
                    6
                )
            ),
            "plan"
        );
        Near([10, 60, 40, 20, 10, 0], run.Kw("g"));
        Assert.Empty(run.Violations);
    }

    [Theory]
    [InlineData(true, 1.5 + 3, 0)]
    [InlineData(false, 1 + 3, 1)]
    public void Eco_costs_may_be_reported_and_left_out_of_the_objective(
        bool counted,
        double totalCost,
        double uncounted
    )
    {
        const string Assets =
            "grid: {type: grid, import_limit_kw: 100, buy_price: 0.1, eco_cost_per_kwh: 0.1}\n"
            + "l: {type: load, power_kw: 10}\n"
            + "g: {type: generator, max_kw: 10, cost_per_kwh: 0.15, fixed_cost_per_h: 3}";
        var ledger = PlanOf(Yaml(Assets, 1, more: $"planning: {{count_eco_costs: {counted}}}")).Planned;
        Near([totalCost, uncounted], [ledger.TotalCost, ledger.Uncounted.Values.Sum()]);
    }

    // 1000 mol are 2.01588 kg, which at 70% take 95.985 kWh at the terminals, and 101.037 through the converter.
    [Fact]
    public async Task A_molar_flow_limit_holds_in_the_plan_and_in_the_plant()
    {
        var yaml = Yaml(
            $"{BigGrid.Replace("0.1", "-1", StringComparison.Ordinal)}\n"
                + "h: {type: hydrogen, connection: {efficiency: 0.95}, electrolyser: {max_kw: 200, "
                + $"efficiency: 0.7, max_mol_per_h: 1000}}, fuel_cell: {{max_kw: 0, efficiency: 0.5}}, {Tank}}}}}",
            1
        );
        Near(
            [95.985, 101.037, 95.985],
            [PlanOf(yaml).Kw("h")[0], PlanOf(yaml).Kw("grid")[0], (await Play(yaml, (0, "h", 200))).Kw("h")[0]],
            1e-3
        );
    }

    // At 350 bar and 15 °C the compressibility is 1.22732, and the tank holds 23.995 kg.
    [Fact]
    public async Task Planned_as_an_ideal_gas_the_tank_is_full_before_the_plan_expects()
    {
        var run = await Run(
            TwinOf(
                Yaml(
                    "grid: {type: grid, import_limit_kw: 9000, buy_price: -1}\n"
                        + "h: {type: hydrogen, electrolyser: {max_kw: 2000, efficiency: 1}, "
                        + $"fuel_cell: {{max_kw: 0, efficiency: 0.5}}, {Tank}, planned_as: ideal_gas}}}}",
                    1
                )
            ),
            "plan"
        );
        Near([23.995 * 1.22732, 23.995], [run.Planned.Trace.PowerKw("h")[0] / 33.33, run.Kw("h")[0] / 33.33], 2e-3);
        Assert.Equal("pressure_max", Assert.Single(run.Violations).Kind);
    }
}
