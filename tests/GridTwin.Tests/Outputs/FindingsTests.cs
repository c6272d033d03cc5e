using GridTwin.Reporting;

namespace GridTwin.Tests;

/// <summary>The headline, the findings and the advice of runs on sites that can be worked out by hand.</summary>
public sealed class FindingsTests
{
    private const string Euros = "currency: EUR";

    [Fact]
    public async Task A_saving_comes_with_the_energy_and_per_kwh()
    {
        // 10 kWh cost 4 at once, and 1 an hour later.
        var yaml = Yaml(
            $"{GridOf(50, "[0.4, 0.1, 0.4, 0.4]")}\n{Lot(1, Car("a", 0, 4, "energy_kwh: 10"))}",
            more: Euros
        );

        var run = await Judge(yaml, "mpc", baseline: "uncontrolled");

        Assert.Equal(
            "Saves 3.00 EUR (75%, 0.300 EUR less per kWh) against uncontrolled charging, delivering the same 10 kWh "
                + "to cars; all limits and targets are met.",
            run.Headline
        );
        Assert.Contains("grid import -3.00 EUR", Assert.Single(run.Findings).Text);
    }

    [Fact]
    public async Task A_saving_from_delivering_less_is_called_that_and_the_limit_that_would_do_is_checked()
    {
        // A limit of 6 kW gives 24 of the 40 kWh in four hours. The other 16 kWh need 4 kW more.
        var cars = Lot(2, Car("a", 0, 4, "energy_kwh: 20"), Car("b", 0, 4, "energy_kwh: 20"));

        var run = await Judge(Yaml($"{GridOf(6)}\n{cars}", more: Euros), "equal-share", baseline: "uncontrolled");

        Assert.Equal(
            "2 of 2 drivers leave short, one by 8 kWh with grid at or near its limit for the whole stay; the run saves "
                + "1.60 EUR (40%, about the same per kWh) against uncontrolled charging, mostly by delivering less: "
                + "24 kWh to cars in place of 40.",
            run.Headline
        );
        Assert.Equal([Severity.Failure, Severity.Warning], run.Findings.Select(finding => finding.Severity));
        Assert.Equal(
            "Raise import_limit_kw from 6 to 10 kW (checked by a run, in which all limits and targets are met).",
            run.Findings[0].Advice
        );
        Assert.Contains("makes up all of the saving", run.Findings[1].Text);
    }

    [Fact]
    public async Task Putting_energy_off_beyond_the_end_is_no_saving()
    {
        // The car stays until 10:00, so a rule that waits for it buys nothing by 04:00. It is owed 10 kWh at 0.1.
        var yaml = Yaml($"{GridOf(50)}\n{Lot(1, Car("a", 0, 10, "energy_kwh: 10"))}", more: Euros);

        var run = await Judge(yaml, "self-consumption", baseline: "uncontrolled");

        Assert.StartsWith("Costs the same as uncontrolled charging, counting what parked cars are owed", run.Headline);
    }

    [Fact]
    public async Task A_saving_from_emptying_a_battery_is_called_that()
    {
        var battery =
            "bat: {type: battery, capacity_kwh: 4, charge_kw: 5, soc_initial: 1, soc_final: 0, "
            + "charge_efficiency: 1, discharge_efficiency: 1, soc_min: 0}";
        var yaml = Yaml($"{GridOf(50)}\nhall: {{type: load, power_kw: 2}}\n{battery}");

        var run = await Judge(yaml, "mpc", baseline: "uncontrolled");

        Assert.StartsWith("Saves 0.40 (50%, 0.050 less per kWh)", run.Headline);
        Assert.Contains("the same 8 kWh to loads but ending with 4 kWh less in storage;", run.Headline);
    }

    [Theory]
    [InlineData(100, "the stay of 2 h is too short even at full power", "Have bus stay 180 min longer")]
    [InlineData(20, "a trip of 50 kWh is beyond the battery", "Give that trip to a vehicle with at least 50 kWh")]
    public async Task A_vehicle_is_short_of_time_or_of_battery(int capacityKwh, string reason, string advice)
    {
        // Two hours at 10 kW give 20 of the 50 kWh, and all would take five hours.
        var bus =
            $"bus: {{type: vehicle, capacity_kwh: {capacityKwh}, charge_kw: 10, charge_efficiency: 1, soc_min: 0, "
            + "soc_initial: 0, trips: [{leave: '02:00', back: '03:00', energy_kwh: 50}]}";

        var run = await Judge(Yaml($"{GridOf(50)}\n{bus}"), "uncontrolled");

        Assert.StartsWith($"The only driver leaves 30 kWh short because {reason};", run.Headline);
        Assert.StartsWith(advice, run.Findings[0].Advice);
    }

    [Fact]
    public async Task Each_shortfall_has_its_own_cause_and_the_largest_comes_first()
    {
        // With one charger of 10 kW: b finds it taken, and c has one hour for 15 kWh.
        string[] cars =
        [
            Car("a", 0, 2, "energy_kwh: 5"),
            Car("b", 1, 2, "energy_kwh: 8"),
            Car("c", 2, 3, "energy_kwh: 15"),
        ];

        var run = await Judge(Yaml($"{GridOf(50)}\n{Lot(1, cars)}"), "uncontrolled");

        Assert.StartsWith("1 of 3 drivers is turned away, and 1 of 3 drivers leaves 5 kWh short;", run.Headline);
        Assert.Equal(
            [
                "The driver of lot/b is turned away at 01:00 without the 8 kWh needed, because no charger is free.",
                "The driver of lot/c lacks 5 of the 15 kWh needed at 03:00, because the stay of 60 min is too short "
                    + "even at full power.",
            ],
            run.Findings.Select(finding => finding.Text)
        );
        Assert.StartsWith(
            "Give lot 2 chargers in place of 1 (checked by a run: it avoids this;",
            run.Findings[0].Advice
        );
        Assert.StartsWith(
            "Raise charge_kw of lot from 10 to 15 kW (checked by a run: it avoids",
            run.Findings[1].Advice
        );
        Assert.EndsWith("stay 30 min longer (computed, but not checked by a run).", run.Findings[1].Advice);
        Assert.Equal(new Interval(At(2), At(3)), run.Findings[1].Period);
    }

    [Theory]
    [InlineData("2h", 10, "after leaving 2 h earlier than stated")]
    [InlineData("6min", 60, "because the stay of 3.9 h is too short even at full power")]
    public async Task Leaving_early_is_blamed_only_where_it_explains_the_shortfall(string early, int kwh, string reason)
    {
        var drivers = $"reality: {{assets: {{lot: {{drivers: {{leave_early: {{share: 1, by: {early}}}}}}}}}}}";
        var assets = $"{GridOf(50, "[0.4, 0.4, 0.1, 0.4]")}\n{Lot(1, Car("a", 0, 4, $"energy_kwh: {kwh}"))}";

        var run = await Judge(Yaml(assets, more: drivers), "cheapest-hours");

        Assert.Contains($"kWh short {reason};", run.Headline);
    }

    [Fact]
    public async Task A_supply_that_is_full_only_in_the_cheap_hour_is_not_blamed()
    {
        // The plan puts 10 kWh into the cheap hour, which fills the connection, and the car turns out to need 16.
        var drivers = "reality: {assets: {lot: {drivers: {emptier: {share: 1, by_kwh: 6}}}}}";
        var assets = $"{GridOf(10, "[0.4, 0.1, 0.4, 0.4]")}\n{Lot(1, Car("a", 0, 4, "energy_kwh: 10"))}";

        var run = await Judge(Yaml(assets, more: drivers), "plan");

        Assert.EndsWith(
            "lacks 6 of the 16 kWh needed at 04:00, after needing 6 kWh more than booked.",
            run.Findings[0].Text
        );
        Assert.StartsWith("Use --controller llf (checked by a run, in which all limits", run.Findings[0].Advice);
    }

    [Theory]
    [InlineData(0.5, Severity.Warning, "3 min")]
    [InlineData(10, Severity.Failure, "60 min")]
    internal async Task A_brief_excess_is_no_failure(double kwh, Severity severity, string lasting)
    {
        var run = await Judge(Yaml($"{GridOf(9)}\n{Lot(1, Car("a", 1, 4, $"energy_kwh: {kwh}"))}"), "uncontrolled");

        var finding = Assert.Single(run.Findings);
        Assert.Equal(severity, finding.Severity);
        Assert.StartsWith(
            $"The import limit is exceeded at grid for {lasting} from 01:00, by up to 1 kW.",
            finding.Text
        );
        Assert.Contains("raise import_limit_kw from 9 to 10 kW (checked by a run, in which all", finding.Advice);
    }

    [Fact]
    public async Task A_remedy_that_trips_more_often_is_not_advised()
    {
        var record = await Run(TwinOf(Yaml($"{GridOf(9)}\nhall: {{type: load, power_kw: [5, 12, 5, 5]}}")), "llf");
        var excess = Assert.Single(record.Violations);
        var remedy = new Remedy(excess.Kind, "do this") { NeedsCheck = true };
        string? AdviceIf(params Violation[] left) =>
            new Reporting.AdviceText(record, [remedy], [new Trial(remedy, record with { Violations = left })]).For(
                excess.Kind
            );

        Assert.StartsWith("Do this", AdviceIf());
        Assert.EndsWith("little or not at all to do this.", AdviceIf(excess with { Kind = ProtectionTrip.Kind }));
    }

    [Fact]
    public async Task No_margin_is_advised_where_the_building_alone_exceeds_the_limit()
    {
        var yaml = Yaml($"{GridOf(9)}\nhall: {{type: load, power_kw: [5, 12, 5, 5]}}");

        var finding = Assert.Single((await Judge(yaml, "llf", scope: AdviceScope.None)).Findings);

        Assert.EndsWith("even if nothing were charging.", finding.Text);
        Assert.Equal("Raise import_limit_kw from 9 to 12 kW (computed, but not checked by a run).", finding.Advice);
    }

    [Fact]
    public async Task No_larger_connection_is_advised_against_a_fault_that_lowers_it()
    {
        var fault = Faults("kind: grid_limit, at: 2026-01-05T01:00, for: 1h, limit_kw: 2");
        var yaml = Yaml($"{GridOf(9)}\nhall: {{type: load, power_kw: 5}}", more: fault);

        var finding = Assert.Single((await Judge(yaml, "llf")).Findings);

        Assert.Contains("Faults at the time: grid_limit.", finding.Text);
        Assert.Null(finding.Advice);
    }

    [Fact]
    public async Task An_unfinished_run_has_no_verdict_and_no_advice()
    {
        var twin = TwinOf(Yaml(BigGrid, hours: 8));
        var firstHalf = await Run(TwinOf(Yaml(BigGrid, hours: 4)), "llf");
        RunRecord[] records =
        [
            firstHalf,
            firstHalf with
            {
                IsPartial = true,
            },
            firstHalf with
            {
                IsPartial = true,
                Failure = "It broke.",
            },
        ];

        Assert.All(records.Select(record => new RunFindings(record, ProvenanceOf(twin, "llf"))), findings =>
        {
            Assert.EndsWith("04:00, so it has no verdict.", RunAssessment.Of(findings)!.Headline);
            Assert.DoesNotContain("limits and targets", RunReport.Html(findings));
        });
    }

    [Theory]
    [InlineData("process:python3 mine.py", 4, "llf")]
    [InlineData("uncontrolled", 4, "llf,own")]
    [InlineData("uncontrolled", 31_000, "")]
    public async Task Neither_an_outside_controller_nor_a_long_run_is_played_again(string name, int hours, string plays)
    {
        var twin = TwinOf(Yaml($"{GridOf(9)}\nhall: {{type: load, power_kw: 12}}", hours));
        var record = await Run(twin, "uncontrolled");
        List<string> played = [];
        Task<RunRecord> Note(World world, string? controller)
        {
            played.Add(controller ?? "own");
            return Task.FromResult(record);
        }

        await new AdviceChecks(record, name, AdviceScope.Cheap, Note).RunAsync(World.Draw(twin, 1));

        Assert.Equal(plays, string.Join(',', played));
    }

    [Fact]
    public async Task A_backends_mistakes_are_findings_even_where_they_do_no_harm()
    {
        var twin = TwinOf(Yaml(BigGrid));
        BackendProblem[] problems =
        [
            new("over_allocation", "It allows 96 A.", ["board"], Count: 2, At(1), At(2)),
            new("over_allocation", "It allows 70 A.", ["grid"], Count: 1, At(3), At(3)),
        ];
        var record = await Run(twin, "llf") with { Backend = new BackendRecord(2, ["ocpp1.6"], problems) };

        var run = RunAssessment.Of(new RunFindings(record, ProvenanceOf(twin, "ws://backend")))!;

        Assert.EndsWith("are met, but the backend makes 3 mistakes.", run.Headline);
        Assert.Equal(
            "The backend makes 3 mistakes of the kind over_allocation at board, grid, from 2026-01-05 01:00:00. "
                + "It allows 96 A.",
            Assert.Single(run.Findings).Text
        );
    }

    private static string GridOf(double limitKw, string price = "0.1") =>
        $"grid: {{type: grid, import_limit_kw: {limitKw}, buy_price: {price}}}";

    private static string Lot(int chargers, params string[] cars) =>
        $"lot: {{type: car_park, chargers: {chargers}, charge_kw: 10, sessions: [{string.Join(", ", cars)}]}}";

    private static Provenance ProvenanceOf(Twin twin, string controller) =>
        new(["run"], twin.Expected, Seed: 1, ResolvedYaml: "", Inputs: []) { Controller = controller };

    private static async Task<Assessment> Judge(
        string yaml,
        string controller,
        string? baseline = null,
        AdviceScope scope = AdviceScope.Cheap
    )
    {
        var twin = TwinOf(yaml);
        var world = World.Draw(twin, 1);
        await using var simulator = new Simulator(1);
        Task<RunRecord> PlayUnder(World played, string? name) =>
            simulator.PlayAsync(played, Controllers.Prepare(new(name ?? controller, Exact)));

        var record = await PlayUnder(world, controller);
        var findings = new RunFindings(record, ProvenanceOf(twin, controller))
        {
            Baseline = baseline is null ? null : new Baseline(baseline, await PlayUnder(world, baseline)),
            Trials = await new AdviceChecks(record, controller, scope, PlayUnder).RunAsync(world),
        };
        return RunAssessment.Of(findings)!;
    }
}
