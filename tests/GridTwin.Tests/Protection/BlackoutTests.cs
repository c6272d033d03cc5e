using GridTwin.Reporting;
using static GridTwin.Tests.ProtectedSites;
using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

public sealed class BlackoutTests
{
    private const string Battery =
        "type: battery, capacity_kwh: 100, charge_kw: 10, discharge_kw: 10, charge_efficiency: 1, "
        + "discharge_efficiency: 1, soc_min: 0, soc_max: 1, soc_initial: 0.5, soc_final: 0";

    // It trips at once on the surge below, and is reset at 02:00.
    private const string Quick = "{curve: B, reset_after: 1h}";

    public static TheoryData<string> Reacting => ["mpc", "oracle", "llf", "equal-share"];

    /// <summary>A surge in the first minute after 01:00, which no controller can make up for.</summary>
    private static string Surge(string bus = "hall") =>
        Oven("1min", Enumerable.Range(0, 240).Select(minute => minute == 60 ? 1000.0 : 0), $"bus: {bus}");

    private static double SecondHourKwh(RunRecord run, string id) => run.Kw(id)[4..8].Sum(Math.Abs) / 4;

    [Fact]
    public async Task All_that_is_behind_a_tripped_panel_gives_and_takes_nothing_until_the_reset()
    {
        var yaml = SiteOf(
            GridOf(2000, "buy_price: 0.2, export_limit_kw: 100"),
            Board(Quick),
            Surge(),
            "sub: {type: panel, from: hall, to: attic, limit_a: 50}",
            "lights: {type: load, bus: attic, power_kw: 2}",
            "office: {type: load, power_kw: 3}",
            "roof: {type: pv, bus: attic, power_kw: 4}",
            $"store: {{{Battery}, bus: hall}}",
            "genset: {type: generator, bus: hall, min_kw: 1, max_kw: 5, cost_per_kwh: 0.3}",
            "rectifier: {type: converter, from: hall, to: dc, rating_kw: 20, efficiency: 1}",
            "server: {type: load, bus: dc, power_kw: 1}",
            "canopy: {type: pv, bus: dc, power_kw: 3}",
            Lot(
                "{id: in, bus: attic, max_a: 16}, {id: out, max_a: 16}",
                "station: in, energy_kwh: 99",
                "station: out, energy_kwh: 99"
            )
        );

        var run = await Play(yaml, (0, "store", -5), (0, "genset", 2), (0, "lot/car1", 5), (0, "lot/car2", 6));

        Near([3600.01], run.TripSeconds(), 0.005);
        string[] dark = ["board", "sub", "lights", "roof", "store", "genset", "rectifier", "server", "canopy"];
        Assert.All(dark, id => Assert.Equal(0, SecondHourKwh(run, id), 0.01));
        Assert.All(dark, id => Assert.Equal(run.Kw(id)[0], run.Kw(id)[9], 1e-9));
        Assert.Equal(6 + 3, SecondHourKwh(run, "grid"), 0.01);
        Assert.Equal(2 + 1 + (1000 * ThreePhaseKwPerA / 60), run.Trips[0].UnservedKwh, 0.01);
        Assert.Equal("lot/car1", Assert.Single(run.Trips[0].Cars).Id);
        Assert.Equal(
            ["current_limit", "trip", "unserved_load"],
            run.Breaches().Select(each => each.Kind).Distinct().Order()
        );
    }

    [Fact]
    public async Task A_heat_store_goes_on_serving_its_bus_while_the_heat_pump_is_dark()
    {
        var yaml = SiteOf(
            GridOf(2000),
            Board(Quick),
            Surge(),
            "pump: {type: heat_pump, from: hall, to: heat, rating_kw: 20, efficiency: 3}",
            "rooms: {type: load, bus: heat, power_kw: 6}",
            "tank: {type: thermal_store, bus: heat, capacity_kwh: 8, charge_kw: 9, discharge_kw: 9, soc_initial: 0.5}"
        );

        var run = await Play(yaml);

        Assert.Equal(0, SecondHourKwh(run, "pump"), 0.01);
        Assert.Equal(6 - 4, run.Series("rooms", Quantity.UnservedKwh).Sum(), 1e-6);
        Assert.Equal(run.Outcome.UnservedKwh, run.Trips[0].UnservedKwh, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Reacting))]
    public async Task A_controller_gives_the_dark_panels_share_to_others_and_catches_up_after_the_reset(
        string controller
    )
    {
        // The connection gives 11 kW. Both cars are served only if the second one uses the dark hour.
        var run = await RunSite(
            controller,
            GridOf(2000, "buy_price: 0.2, import_limit_kw: 11"),
            Board(Quick),
            Surge(),
            Lot(
                "{id: in, bus: hall, max_a: 16}, {id: out, max_a: 16}",
                "station: in, energy_kwh: 19",
                "station: out, energy_kwh: 21"
            )
        );

        Assert.Single(run.Trips);
        Assert.Equal(0, SecondHourKwh(run, "board"), 0.01);
        Assert.Equal(0, run.Outcome.EvShortfallKwh, 0.01);
        Assert.DoesNotContain(run.Violations, violation =>
            violation.Kind == "import_limit" && violation.Start > At(1.01)
        );
    }

    [Theory]
    [MemberData(nameof(Reacting))]
    public async Task A_controller_does_not_count_on_a_dark_battery_or_array(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(2000, "buy_price: 0.2, import_limit_kw: 4"),
            Board(Quick),
            Surge(),
            $"store: {{{Battery}, bus: hall}}",
            "roof: {type: pv, bus: hall, power_kw: 2}",
            Lot("{max_a: 16}", "energy_kwh: 99")
        );

        Near([4, 4, 4], run.Kw("lot")[5..8], 1e-3);
        Assert.DoesNotContain(run.Violations, violation =>
            violation.Kind == "import_limit" && violation.Start > At(1.01)
        );
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("llf")]
    public async Task A_trip_of_the_grids_own_device_is_an_outage(string controller)
    {
        var run = await RunSite(
            controller,
            GridOf(50, $"buy_price: 0.2, protection: {Quick}"),
            Surge("main"),
            "office: {type: load, power_kw: 14}",
            "genset: {type: generator, min_kw: 1, max_kw: 20, cost_per_kwh: 0.5}",
            Lot("{count: 3, max_a: 16}", "energy_kwh: 99", "energy_kwh: 99", "energy_kwh: 99")
        );

        Assert.Single(run.Trips);
        Near([0, 0, 0], run.Kw("grid")[5..8]);
        Near([14, 14, 14], run.Kw("office")[5..8]);
        Assert.All(run.Kw("genset")[5..8], kw => Assert.InRange(kw, 14, 20.001));

        // A forecast that took the trip for an error in the limit would plan to import during it, or too much after.
        Assert.All(run.Planned.Trace.PowerKw("grid")[5..8], kw => Assert.Equal(0, kw, 0.01));
        Assert.All(run.Planned.Trace.PowerKw("grid")[9..], kw =>
            Assert.InRange(kw, 20, (50 * ThreePhaseKwPerA) + 0.01)
        );
    }

    [Fact]
    public async Task A_car_that_arrives_in_the_dark_waits_for_the_reset()
    {
        var lot =
            "lot: {type: car_park, bus: hall, chargers: 1, charge_kw: 10, "
            + $"sessions: [{Car("a", 1.5, 3, "energy_kwh: 15")}]}}";

        var run = await RunSite("uncontrolled", GridOf(2000), Board(Quick), Surge(), lot);

        Assert.Equal(5, run.Trips[0].ShortfallKwh, 1e-3);
        Assert.Equal(0, run.WithoutTrips!.Outcome.EvShortfallKwh, 1e-6);
    }

    [Fact]
    public async Task A_fleet_vehicle_that_the_dark_hour_leaves_short_counts_among_the_cars()
    {
        const string Van =
            "van: {type: vehicle, bus: hall, capacity_kwh: 100, charge_kw: 10, soc_min: 0, soc_initial: 0, "
            + "charge_efficiency: 1, trips: [{leave: \"03:00\", back: \"03:30\", energy_kwh: 25}]}";

        var run = await RunSite("uncontrolled", GridOf(2000), Board(Quick), Surge(), Van);

        var cost = TripCost.Of(run)!.ToJson();
        Assert.Equal(5, run.Trips[0].ShortfallKwh, 1e-3);
        Assert.Equal(1, (double)cost["cars_left_short"]!);
        Assert.Equal(5 + (1000 * ThreePhaseKwPerA / 60), (double)cost["unpriced_kwh"]!, 0.01);
    }

    [Fact]
    public async Task The_weaker_of_two_devices_in_series_trips_and_names_who_drew_the_current()
    {
        var run = await Play(
            SiteOf(
                GridOf(80, $"buy_price: 0.2, protection: {{{TenMinutes}}}"),
                Board($"{{{TenMinutes}, reset_after: 4h}}"),
                Oven("4h", [30]),
                "kiln: {type: load, bus: hall, phases: [L2], power_kw: 16.165807537}",
                "office: {type: load, phases: [L2], power_kw: 2}"
            )
        );

        var trip = Assert.Single(run.Violations, violation => violation.Kind == "trip");
        Assert.Equal("board", trip.Asset);
        Assert.Equal(
            "The 50 A custom protection trips: L2 carries 100 A, after 10 min above the rating. "
                + "Largest contributors then: kiln 70 A, oven 30 A.",
            trip.Cause
        );
        Near(Enumerable.Repeat(2.0, 15), run.Kw("grid")[1..]);
    }

    [Fact]
    public async Task Current_that_flows_to_the_grid_trips_it_too()
    {
        var roof = "roof: {type: pv, bus: hall, power_kw: 69.2820323028}";

        var run = await Play(
            SiteOf(
                GridOf(200, "buy_price: 0.2, export_limit_kw: 100"),
                Board($"{{{TenMinutes}, reset_after: 4h}}"),
                roof
            )
        );

        Near([600], run.TripSeconds());
        Assert.Equal("roof", Assert.Single(run.Trips[0].Trip.DrawnBy).AssetId);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("oracle")]
    public async Task A_panel_that_fails_is_dark_and_a_plan_that_has_notice_charges_around_it(string controller)
    {
        var assets = string.Join(
            "\n",
            GridOf(100, "buy_price: {every: 2h, values: [0.3, 0.1]}"),
            Board("none"),
            "lights: {type: load, bus: hall, power_kw: 2}",
            Lot("{bus: hall, max_a: 16}", "energy_kwh: 20")
        );
        var fault = Faults("kind: failure, asset: board, at: 2026-01-05T02:00, for: 2h, notice: 2h");

        var run = await Run(TwinOf(Yaml(assets, more: fault)), controller);

        Near([0, 0], run.Kw("board")[2..]);
        Assert.Equal(0, run.Outcome.EvShortfallKwh, 1e-3);
        Assert.Equal(4, run.Outcome.UnservedKwh, 1e-6);
        Assert.Equal(4, run.Planned.UnservedKwh, 1e-6);
        Assert.Equal("unserved_load", Assert.Single(run.Violations).Kind);
    }

    [Theory]
    [InlineData("mpc")]
    [InlineData("llf")]
    public async Task A_controller_that_fills_the_limit_does_not_trip_a_device_that_holds_just_that(string controller)
    {
        var lot = Lot("{count: 2, bus: hall, max_a: 32}", "energy_kwh: 99", "energy_kwh: 99");

        var run = await RunSite(controller, GridOf(100), Board("ul489"), lot);

        Assert.Empty(run.Trips);
        Near([50, 50, 50], run.PeaksA("board"), 0.01);
    }
}
