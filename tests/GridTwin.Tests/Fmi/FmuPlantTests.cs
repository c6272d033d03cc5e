namespace GridTwin.Tests;

/// <summary>Assets that a real FMU simulates, in a process of its own.</summary>
public sealed class FmuPlantTests : IDisposable
{
    private const string Nameplate =
        "nameplate: {capacity_kwh: E_max, soc_initial: SOC_start, "
        + "charge_efficiency: eta_in, discharge_efficiency: eta_out}";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_battery_agrees_with_the_built_in_one_at_its_limits_and_in_a_fault(int version)
    {
        const string Keys =
            "type: battery, capacity_kwh: 80, charge_kw: 50, charge_efficiency: 0.93, discharge_efficiency: 0.9, "
            + "soc_min: 0.1, soc_max: 0.9, soc_initial: 0.4, wear_cost_per_kwh: 0.02";
        var fault = Faults("kind: failure, asset: b, at: 2026-01-05T02:10:30, for: 20min");
        Task<RunRecord> PlayWith(string more) =>
            Play(
                Yaml($"{BigGrid}\nb: {{{Keys}{more}}}", 5, "15min", fault),
                (0, "b", 50),
                (1.51, "b", -33),
                (4, "b", -70)
            );

        var builtIn = await PlayWith("");
        var withFmu = await PlayWith($", {FmuKey(new TestFmu(version), $"{TestFmu.StoreKeys}, {Nameplate}")}");

        Near(builtIn.Kw("b"), withFmu.Kw("b"));
        Near(builtIn.Series("b", Quantity.Soc), withFmu.Series("b", Quantity.Soc));
        Near(builtIn.Series("b", Quantity.LossKwh), withFmu.Series("b", Quantity.LossKwh));
        Assert.Equal(builtIn.Outcome.Objective, withFmu.Outcome.Objective, tolerance: 1e-3);
        Assert.Equal(
            ["soc_max", "derated", "soc_min", "soc_final"],
            withFmu.Violations.Select(violation => violation.Kind)
        );
        Near(
            builtIn.Violations.Select(violation => violation.Worst),
            withFmu.Violations.Select(violation => violation.Worst)
        );
    }

    [Fact]
    public async Task A_battery_keeps_an_island_supplied_under_a_controller_that_plans()
    {
        var assets =
            $"load: {{type: load, power_kw: [10, 20, 5, 5]}}\n{Battery(new TestFmu(), more: "soc_final: 0, ")}";
        var record = await Run(TwinOf(Yaml(assets)), "mpc");

        Near([0.4, 0.2, 0.15, 0.1], record.Series("b", Quantity.Soc));
        Assert.Empty(record.Violations);
    }

    // It holds 80 kWh and not the nameplate's 100, so it is full after 40 kWh. It overshoots by a fifth of a minute.
    [Fact]
    public async Task A_battery_that_is_smaller_than_its_nameplate_is_full_sooner()
    {
        var record = await Play(Yaml($"{BigGrid}\n{Battery(new TestFmu(), "E_max: 2.88e8")}", 2), (0, "b", 30));

        Near([30, 10], record.Kw("b"), tolerance: 0.1);
        Near([0.875, 1], record.Series("b", Quantity.Soc), tolerance: 0.002);
    }

    // A time constant of 2 s loses 2 s of an hour at 36 kW, which is 0.02 kWh.
    [Fact]
    public async Task A_converter_that_lags_is_followed_closely_and_breaks_no_limit()
    {
        var record = await Play(Yaml($"{BigGrid}\n{Battery(new TestFmu(), "lag: 2")}", 1), (0, "b", 36));

        Near([35.98], record.Kw("b"), tolerance: 0.1);
        Near([0.8598], record.Series("b", Quantity.Soc));
        Assert.Empty(record.Violations);
    }

    [Fact]
    public async Task A_battery_that_holds_back_power_breaks_its_set_point()
    {
        var record = await Play(Yaml($"{BigGrid}\n{Battery(new TestFmu(), "P_limit: 10000")}", 1), (0, "b", 30));

        Near([10], record.Kw("b"));
        var violation = Assert.Single(record.Violations);
        Assert.Equal(("power_limit", 20), (violation.Kind, Math.Round(violation.Worst, 3)));
    }

    [Fact]
    public async Task An_FMU_with_a_constant_step_gets_only_that()
    {
        var fmu = new TestFmu(2) { Interface = """<CoSimulation modelIdentifier="model"/>""" };
        var battery = Battery(fmu, "constant_step: 300", fmuKeys: "step: 5min, start_time: 10d, ");
        var record = await Play(Yaml($"{BigGrid}\n{battery}", 3), (0, "b", 30), (1, "b", -12), (2.5, "b", 0));

        Near([30, -12, -6], record.Kw("b"));
        Near([0.8, 0.68, 0.62], record.Series("b", Quantity.Soc));
    }

    // Heat is 0.5 kW for each degree below 20 °C. PV is 20% of 50 m². Wind is 10 W × (km/h)³, and 5 m/s is 18 km/h.
    [Fact]
    public async Task A_load_pv_and_wind_follow_the_true_weather_and_their_set_points()
    {
        var fmu = new TestFmu();
        var assets = $$$"""
            {{{BigGrid}}}
            room: {type: load, power_kw: 1, {{{FmuKey(
                fmu,
                "inputs: {temperature_c: T_air}, outputs: {power_kw: P_heat}"
            )}}}}
            roof: {type: pv, rated_kw: 9, {{{FmuKey(
                fmu,
                "inputs: {panel_irradiance_w_m2: G}, outputs: {power_kw: P_pv}"
            )}}}}
            mast: {type: wind, rated_kw: 99, {{{FmuKey(fmu, "inputs: {wind_m_s: wind}, outputs: {power_kw: P_wind}")}}}}
            """;
        const string Weather = """
            weather: {temperature_c: 15, irradiance_w_m2: [0, 500, 800], wind_m_s: [5, 0, 5]}
            reality:
              weather: {temperature_c: {every: 30min, values: [10, 0, 25, 25, -4, -4]}}
              faults: [{kind: failure, asset: mast, at: 2026-01-05T02:30, for: 1h}]
            """;
        var record = await Play(Yaml(assets, 3, more: Weather), (2, "roof", 6));

        Near([7.5, 0, 12], record.Kw("room"));
        Near([0, 5, 6], record.Kw("roof"));
        Near([58.32, 0, 29.16], record.Kw("mast"));
    }

    // Its demand is 8 kW less half of what it had in the hour before.
    [Fact]
    public async Task A_load_is_told_what_it_had()
    {
        const string Keys =
            "step: 1h, inputs: {actual_kw: {variable: P_actual, unit: W}}, "
            + "outputs: {power_kw: {variable: P_rebound, unit: W}}";
        var record = await Play(Yaml($"{BigGrid}\nl: {{type: load, power_kw: 1, {FmuKey(new TestFmu(), Keys)}}}", 3));

        Near([8, 4, 6], record.Kw("l"));
    }

    // The variable for heat stands in for a limit that depends on the weather: 10 kW at 0 °C.
    [Fact]
    public async Task An_FMU_that_only_reality_has_can_state_its_own_limit()
    {
        const string Keys =
            "inputs: {set_point_kw: {variable: P_set, scale: -1}, temperature_c: T_air}, "
            + "outputs: {soc: SOC, max_kw: P_heat}";
        var battery = "b: {type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0.5}";
        var more = $"weather: {{temperature_c: 0}}\nreality: {{assets: {{b: {{{FmuKey(new TestFmu(), Keys)}}}}}}}";
        var record = await Play(Yaml($"{BigGrid}\n{battery}", 2, more: more), (0, "b", 30));

        Near([0.6, 0.7], record.Series("b", Quantity.Soc));
        Assert.Equal("power_limit", Assert.Single(record.Violations).Kind);
    }

    [Fact]
    public async Task A_thermal_store_takes_its_heat_from_the_bus()
    {
        var fmu = FmuKey(new TestFmu(2), $"{TestFmu.StoreKeys}, nameplate: {{capacity_kwh: E_max}}");
        var assets = $$"""
            {{BigGrid}}
            pump: {type: heat_pump, rating_kw: 100, efficiency: 4}
            tank: {type: thermal_store, capacity_kwh: 60, charge_kw: 20, soc_initial: 0.5, {{fmu}}}
            """;
        var record = await Play(Yaml(assets, 2), (0, "tank", 20));

        Near([20, 10], record.Kw("tank"));
        Near([5, 2.5], record.Kw("grid"));
    }

    [Theory]
    [InlineData("armed: true, fault: 1, fault_time: 9000", "", "The FMU model.fmu crashed, with exit code")]
    [InlineData("armed: true, fault: 2, fault_time: 9000", "timeout: 2s, ", "did not answer within 2s. It may be hung")]
    [InlineData("armed: true, fault: 3, fault_time: 9000, message: Too hot", "", "Too hot\nfmi3DoStep returned Error")]
    [InlineData("armed: true, fault: 4, fault_time: 9000", "", "'SOC' is NaN")]
    public async Task A_failure_is_named_and_the_steps_before_it_are_kept(string parameters, string keys, string cause)
    {
        var yaml = Yaml($"{BigGrid}\n{Battery(new TestFmu(), parameters, keys)}");
        var failure = await Assert.ThrowsAsync<FailedRunException>(() => Play(yaml, (0, "b", 10)));

        Assert.StartsWith("b failed at 2026-01-05T02:30:00Z", failure.Message);
        Assert.Contains(cause, failure.Message);
        Near([0.6, 0.7], failure.SoFar!.Series("b", Quantity.Soc));
    }

    [Theory]
    [InlineData("scale: -1", "scale: 1", "rises while it discharges")]
    [InlineData("soc_initial: 0.5", "soc_initial: 0.3", "starts at a state of charge of 0.5, but soc_initial is 0.3")]
    public async Task A_mapping_that_cannot_be_right_ends_the_run(string right, string wrong, string cause)
    {
        var yaml = Yaml($"{BigGrid}\n{Battery(new TestFmu()).Replace(right, wrong, StringComparison.Ordinal)}");

        Assert.Contains(cause, (await Assert.ThrowsAsync<FailedRunException>(() => Play(yaml, (0, "b", -10)))).Message);
    }

    [Fact]
    public async Task The_command_needs_permission_writes_a_failed_run_and_leaves_nothing_unpacked()
    {
        _folder.Write(
            "t.yaml",
            Yaml($"{BigGrid}\n{Battery(new TestFmu(2), "armed: true, fault: 1, fault_time: 9000")}")
        );
        var temporary = Directory.CreateDirectory(_folder["temporary"]);
        var environment = new Dictionary<string, string> { ["TMPDIR"] = temporary.FullName };
        string[] run = ["run", "t.yaml", "--controller", "llf", "--out", "run", "--json"];

        var refused = await Processes.GridTwin(_folder, run);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--allow-programs", refused.Error);

        var failed = await Processes.GridTwin(_folder, environment, [.. run, "--allow-programs"]);
        Assert.Equal((3, "partial"), (failed.ExitCode, (string?)failed.Json["status"]));
        Assert.Contains("crashed", failed.Error);
        Assert.Contains("crashed", File.ReadAllText(_folder["run/report.html"]));
        Assert.DoesNotContain("All limits", File.ReadAllText(_folder["run/report.html"]));
        Assert.Contains("model.fmu", File.ReadAllText(_folder["run/manifest.json"]));
        Assert.Empty(temporary.GetDirectories());
    }

    private string FmuKey(TestFmu fmu, string keys) => $"fmu: {{file: '{fmu.WriteTo(_folder)}', {keys}}}";

    private string Battery(TestFmu fmu, string parameters = "", string fmuKeys = "", string more = "")
    {
        var key = FmuKey(fmu, $"{fmuKeys}{TestFmu.StoreKeys}, parameters: {{{parameters}}}");
        var efficiencies = "charge_efficiency: 1, discharge_efficiency: 1";
        return $"b: {{type: battery, capacity_kwh: 100, charge_kw: 50, soc_initial: 0.5, {efficiencies}, {more}{key}}}";
    }
}
