using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

/// <summary>
/// Awkward wirings, each worked by hand. Every controller must keep the limits and use what they leave.
/// </summary>
public sealed class LineLimitTests
{
    // 4.6188 kW at a power factor of 0.8 is 20 A active and 15 A reactive.
    private const string Motor = "motor: {type: load, power_kw: 4.618802, phases: [L2], power_factor: 0.8}";

    [Fact]
    public async Task Currents_add_as_phasors()
    {
        var run = await RunSite(
            "uncontrolled",
            GridOf(32),
            Motor,
            Lot($"{{phases: [L2, L3, L1], {Stepped}}}", "energy_kwh: 7, phases: 2")
        );

        // L2 carries 36 A active and 15 A reactive, which is 39 A, until the car is full after 7 / 7.39 h.
        Near([0, 39, 16], run.PeaksA("grid"), 1e-4);
        var violation = Assert.Single(run.Violations);
        Assert.Equal(("grid", "current_limit", "A"), (violation.Asset, violation.Kind, violation.Unit));
        Assert.Equal(7, violation.Worst, 1e-4);
        Assert.Equal(7 / (32 * LineKwPerA), violation.Start.HoursUntil(violation.End), 1e-6);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task A_reactive_load_leaves_what_the_circle_allows(string controller)
    {
        var run = await RunSite(controller, GridOf(32), Motor, Lot($"{{{Stepped}}}", "energy_kwh: 50"));

        // √(32² − 15²) − 20 is 8.27 A, and the pilot can offer 8.
        Assert.Empty(run.Breaches());
        Assert.Equal(8 * ThreePhaseKwPerA * 4, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task Nested_panels_each_keep_their_limit(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(40),
            "house: {type: panel, to: house, limit_a: 25}",
            "shed: {type: panel, from: house, to: shed, limit_a: 10, phases: [L1]}",
            "heater: {type: load, bus: house, power_kw: 2.309401, phases: [L1]}",
            Lot(
                $"{{bus: shed, phases: [L1], {Stepped}}}, {{bus: house, phases: [L2], max_a: 32}}, {{phases: [L1], "
                    + "max_a: 32}",
                "energy_kwh: 50",
                "energy_kwh: 50",
                "energy_kwh: 50"
            )
        );

        // L1 has 40 A less the heater's 10 for the first and third car, and L2 the house's 25 A for the second.
        Assert.Empty(run.Breaches());
        Assert.Equal((30 + 25) * LineKwPerA * 4, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task Listed_levels_leave_the_rest_of_a_limit_unused(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(30),
            Lot(
                "{count: 2, rotate: false, phases: [L1-L2], levels_a: [0, 8, 16, 24, 32]}",
                "energy_kwh: 60",
                "energy_kwh: 60"
            )
        );

        Assert.Empty(run.Breaches());
        Assert.Equal(24 * 0.4 * 4, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task Solar_power_on_a_line_adds_to_its_fuse_and_is_curtailed_beyond_it(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(16, "buy_price: 0.2, export_limit_kw: 50, sell_price: 0.1"),
            "east: {type: pv, power_kw: 2.309401, phases: [L1]}",
            "west: {type: pv, power_kw: 6, phases: [L3]}",
            Lot("{phases: [L1], max_a: 32, min_a: 6, step_a: 1}", "energy_kwh: 50")
        );

        Assert.Empty(run.Breaches());
        Assert.Equal(26 * LineKwPerA * 4, run.Outcome.EvDeliveredKwh, 0.01);
        Assert.Equal(16 * LineKwPerA, run.Kw("west").Average(), 0.001);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task A_limit_on_unbalance_holds_one_car_back_but_not_three(string controller)
    {
        var grid = GridOf(63, "buy_price: 0.2, unbalance_limit_a: 20");
        const string Stations = "{count: 3, max_a: 32, min_a: 6, step_a: 1}";
        const string OnePhase = "energy_kwh: 50, phases: 1";

        var alone = await RunSite(controller, grid, Lot(Stations, OnePhase));
        var together = await RunSite(controller, grid, Lot(Stations, OnePhase, OnePhase, OnePhase));

        Assert.Empty(alone.Breaches().Concat(together.Breaches()));
        Assert.Equal(20 * LineKwPerA * 4, alone.Outcome.EvDeliveredKwh, 0.01);
        Assert.Equal(96 * LineKwPerA * 4, together.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [MemberData(nameof(WiredSites.Controlled), MemberType = typeof(WiredSites))]
    public async Task Chargers_behind_a_converter_load_its_panel(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(200),
            "board: {type: panel, to: yard, limit_a: 50}",
            "rectifier: {type: converter, from: yard, to: dc, rating_kw: 100, efficiency: 0.9}",
            "lot: {type: car_park, bus: dc, chargers: 1, charge_kw: 100, "
                + $"sessions: [{Car("bus", 0, 4, "energy_kwh: 500")}]}}"
        );

        Assert.Empty(run.Breaches());
        Assert.Equal(50 * ThreePhaseKwPerA * 0.9 * 4, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("mpc")]
    [InlineData("llf")]
    public async Task A_battery_relieves_a_line_that_a_load_overloads(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(25),
            "oven: {type: load, power_kw: 6.928203, phases: [L3]}",
            "store: {type: battery, capacity_kwh: 10, charge_kw: 3, soc_initial: 1, soc_final: 0, phases: [L3], "
                + "wear_cost_per_kwh: 1}"
        );

        // The oven draws 30 A, so the battery gives 5.
        Assert.Empty(run.Violations);
        Assert.Equal(-5 * LineKwPerA, run.Kw("store").Average(), 0.001);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("llf")]
    [InlineData("equal-share")]
    public async Task A_load_that_is_not_on_the_expected_line_shows_at_the_meter(string controller)
    {
        var assets = string.Join(
            "\n",
            GridOf(25),
            "heater: {type: load, power_kw: 3.464101, phases: [L2]}",
            Lot($"{{phases: [L1], {Stepped}}}", "energy_kwh: 50")
        );
        var run = await Run(
            TwinOf(Yaml(assets, step: "15min", more: "reality: {assets: {heater: {phases: [L1]}}}")),
            controller
        );

        Assert.Empty(run.Breaches());
        Assert.Equal(10 * LineKwPerA * 4, run.Outcome.EvDeliveredKwh, 0.01);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    [InlineData("llf")]
    public async Task A_fault_derates_a_panel(string controller)
    {
        var assets = string.Join(
            "\n",
            GridOf(63),
            "board: {type: panel, to: yard, limit_a: 20}",
            Lot($"{{bus: yard, {Stepped}}}", "energy_kwh: 50")
        );
        var fault = Faults("kind: failure, asset: board, power_fraction: 0.5, at: 2026-01-05T01:05, for: 1h");
        var run = await Run(TwinOf(Yaml(assets, step: "15min", more: fault)), controller);

        Assert.Empty(run.Breaches());
        Assert.Equal(((3 * 16) + 10) * ThreePhaseKwPerA, run.Outcome.EvDeliveredKwh, 0.02);
    }

    [Fact]
    public async Task Equal_shares_are_equal_behind_each_limit()
    {
        var run = await RunSite(
            "equal-share",
            GridOf(40),
            "board: {type: panel, to: yard, limit_a: 15}",
            Lot(
                "{count: 2, bus: yard, max_a: 16}, {count: 2, max_a: 16}",
                "energy_kwh: 50",
                "energy_kwh: 50",
                "energy_kwh: 50",
                "energy_kwh: 50"
            )
        );

        Near([7.5, 7.5, 12.5, 12.5], run.Sessions.Select(car => car.DeliveredKwh / 4 / ThreePhaseKwPerA), 0.01);
    }

    [Fact]
    public async Task Cars_that_outlast_the_run_are_owed_no_more_than_their_panel_can_still_give()
    {
        var cars = $"{Car("a", 0, 5, "energy_kwh: 15")}, {Car("b", 0, 5, "energy_kwh: 15")}";
        var run = await RunSite(
            "plan",
            GridOf(63, "buy_price: 0.2"),
            "board: {type: panel, to: yard, limit_a: 16}",
            $"lot: {{type: car_park, bus: yard, stations: {{count: 2, max_a: 16}}, sessions: [{cars}]}}"
        );

        Assert.InRange(run.Outcome.EvOwedKwh, 0, (16 * ThreePhaseKwPerA) + 0.001);
    }
}
