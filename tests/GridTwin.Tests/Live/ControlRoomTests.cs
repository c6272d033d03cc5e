using System.Text.Json.Nodes;
using GridTwin.Reporting;
using static GridTwin.Tests.ProtectedSites;
using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

/// <summary>What the live page is sent, on sites whose figures are worked out by hand.</summary>
public sealed class ControlRoomTests
{
    [Fact]
    public async Task A_board_shows_its_headroom_by_phase_and_a_car_park_appears_on_each_of_its_buses()
    {
        // The oven draws 10 A on each line, and the car 16 A more on L2.
        var stations = "{id: in, bus: hall, phases: [L2], max_a: 16}, {id: out, max_a: 16}";
        var yaml = SiteOf(
            GridOf(63),
            "board: {type: panel, to: hall, limit_a: 25}",
            Oven("4h", [10]),
            Lot(stations, "energy_kwh: 12")
        );

        var (items, _) = (await Watch(yaml, "uncontrolled"))[3];

        Assert.Equal(
            ["L1 15.0 A free", "L2 1.0 A over", "L3 15.0 A free"],
            items["nodes"]!["board/main"]!["limits"]!.AsArray().Select(bar => $"{bar!["name"]} {bar["headroom"]}")
        );
        Assert.Equal("board is 1.0 A over its limit (L2).", (string?)items["top"]!["headline"]!["text"]);
        Assert.Equal("draws 3.7 kW", (string?)items["nodes"]!["lot/hall"]!["flow"]);
        Assert.Equal("0 cars parked", (string?)items["nodes"]!["lot/main"]!["note"]);
        Assert.Equal("imports 10.6 kW", (string?)items["nodes"]!["grid/main"]!["flow"]);
        Assert.Equal(["charging", "free"], StatusesIn(items));
        Assert.Equal("current limit by 1 A for 60 min", ProblemsIn(items).Single().Split('.')[0]);
    }

    [Fact]
    public async Task A_trip_is_foretold_and_then_darkens_even_the_chargers_without_a_car()
    {
        // Twice the rating trips the device in 10 min. The oven starts at 00:10.
        var currentsA = Enumerable.Repeat(100.0, 23).Prepend(0);
        var lot = Lot("{id: in, bus: hall, max_a: 16}, {id: out, max_a: 16}");
        var yaml = SiteOf(GridOf(200), Board($"{{{TenMinutes}}}"), Oven("10min", currentsA), lot);

        var pauses = await Watch(yaml, "uncontrolled");

        Assert.Equal("Trips in 5 min at this current", (string?)pauses[0].All["nodes"]!["board/main"]!["trouble"]);
        Assert.StartsWith("board has tripped. 69.3 kW of load", (string?)pauses[1].All["top"]!["headline"]!["text"]);
        Assert.Equal(["dead", "free"], StatusesIn(pauses[1].All));
    }

    [Fact]
    public async Task Tiles_tell_a_car_that_cannot_make_it_from_one_that_is_ready_and_drivers_are_counted()
    {
        string[] cars = [Car("slow", 0, 2.5, "energy_kwh: 40"), Car("quick", 0, 2.5, "energy_kwh: 5")];
        var lot = $"lot: {{type: car_park, chargers: 3, charge_kw: 10, sessions: [{string.Join(", ", cars)}]}}";
        var van =
            "van: {type: vehicle, capacity_kwh: 40, charge_kw: 10, soc_initial: 1, soc_final: 0, "
            + "trips: [{leave: '00:30', back: '03:30', energy_kwh: 10}]}";

        var pauses = await Watch(Yaml($"{BigGrid}\n{lot}\n{van}"), "uncontrolled");

        var (atOne, atThree) = (pauses[0].All, pauses[2].All);
        Assert.Equal(["away", "free", "ready", "short"], StatusesIn(atOne).Order());
        Assert.Contains("slow · 10.0 of 40.0 kWh · leaves 02:30", ValuesIn(atOne, "chargers", "detail"));
        Assert.Contains("back 03:30 · 75% full", ValuesIn(atOne, "chargers", "detail"));
        Assert.Equal("2 of 3", (string?)atThree["figures"]!["service"]!["value"]);
        Assert.Equal("1 short, by 15.0 kWh", (string?)atThree["figures"]!["service"]!["note"]);
        Assert.StartsWith("3.00 ", (string?)atThree["figures"]!["cost"]!["value"]);
        Assert.Equal("with 30.0 kWh delivered, up to 03:00", (string?)atThree["figures"]!["cost"]!["note"]);
    }

    [Fact]
    public async Task The_plan_ahead_stands_beside_the_past()
    {
        const string Grid = "grid: {type: grid, import_limit_kw: 50, buy_price: {every: 1h, values: [3, 2, 1, 4]}}";
        var lot =
            $"lot: {{type: car_park, chargers: 1, charge_kw: 10, sessions: [{Car("a", 0, 4, "energy_kwh: 15")}]}}";

        var (items, _) = (await Watch(Yaml($"{Grid}\n{lot}"), "day-ahead"))[1];

        // The grid's realised, planned and limit, the chargers' realised and planned, and the price.
        Assert.Equal(
            ["[0,0,50,0,0,3]", "[5,5,50,5,5,2]", "[null,10,50,null,10,1]", "[null,0,50,null,0,4]"],
            items["steps"]!.AsObject().Select(step => step.Value!["values"]!.ToJsonString())
        );
    }

    [Fact]
    public async Task Neither_a_change_nor_the_whole_page_grows_with_the_run()
    {
        const string Sessions = "{per_day: 30, arrival: {min: '00:00', max: '20:00'}, stay: 3h, energy_kwh: 5}";
        var lot = $"lot: {{type: car_park, chargers: 20, charge_kw: 10, sessions: {Sessions}}}";

        var pauses = await Watch(Yaml($"{BigGrid}\n{lot}", hours: 24 * 16, step: "4h"), "uncontrolled");

        double MeanLength(Range steps, Func<(JsonObject All, JsonObject Changed), JsonObject> part) =>
            pauses[steps].Average(pause => part(pause).ToJsonString().Length);
        Assert.InRange(MeanLength(^24.., pause => pause.All) / MeanLength(18..42, pause => pause.All), 0.9, 1.1);
        Assert.True(MeanLength(^24.., pause => pause.Changed) < MeanLength(^24.., pause => pause.All) / 4);
    }

    [Fact]
    public void An_island_with_gas_has_two_sources_and_every_asset_is_drawn_once()
    {
        var site = TwinOf(new RandomSite(5).WithEverything()).Expected;
        static IEnumerable<string> Paths(DiagramNode node) =>
            node.Children.SelectMany(Paths).Select(path => $"{node.Name}>{path}").Prepend(node.Name);

        var paths = new SiteDiagram(site).Roots.SelectMany(Paths).ToList();

        Assert.Equal(
            site.Assets.Select(asset => asset.Id).Append("No grid").Order(),
            paths.Select(path => path.Split('>')[^1]).Order()
        );
        Assert.Contains("No grid>inverter>battery", paths);
        Assert.Contains("gas>furnace>chiller>cooling", paths);
    }

    [Fact]
    public void What_lies_along_cables_is_drawn_behind_the_supply_from_which_they_lead()
    {
        var yaml = SiteOf(
            GridOf(63, "buy_price: 0.2, cables: {file: cables.csv}"),
            "board: {type: panel, from: a, to: hall, limit_a: 25}",
            Oven("4h", [10], "bus: b")
        );
        var table = ("cables.csv", "from,to,length_m,cross_section_mm2\nmain,a,10,16\nhall,b,10,16\n");

        var grid = new SiteDiagram(TwinOf(yaml, table).Expected).Roots.Single();

        Assert.Equal("oven", grid.Children.Single(node => node.Name == "board").Children.Single().Name);
    }

    [Fact]
    public async Task The_chargers_of_a_failed_cabinet_have_no_power()
    {
        const string Hub = """
            east: {type: cabinet, limit_kw: 50}
            west: {type: cabinet, limit_kw: 50}
            hub: {type: car_park, chargers: 3, charge_kw: 50, cabinet: [east, west], sessions: []}
            """;
        const string Fault = "reality: {faults: [{kind: failure, asset: east, at: 2026-01-05T00:00, for: 3h}]}";

        var (items, _) = (await Watch(Yaml($"{BigGrid}\n{Hub}", hours: 3, more: Fault), "uncontrolled"))[0];

        Assert.Equal(["dead", "free", "dead"], StatusesIn(items));
    }

    [Fact]
    public async Task A_set_point_that_is_not_followed_is_a_warning_whatever_the_asset()
    {
        var yaml = Yaml($"{BigGrid}\ng: {{type: generator, max_kw: 10, cost_per_kwh: 1}}", hours: 3);
        var site = TwinOf(yaml).Expected;
        var items = new VersionedItems();
        await using var simulator = new Simulator(1);
        ScheduleRow[] tooMuch = [new(At(0), "g", 50)];
        var record = await simulator.PlayAsync(World.Draw(TwinOf(yaml), seed: 1), (_, _, _) =>
            new ScheduleController(tooMuch, site)
        );

        new EventFeed(site.Time, items).End(record);

        Assert.Equal(
            [Tone.Warning],
            ValuesIn(items.ChangedSince(0), "events", "tone").Where(tone => tone != Tone.Fine)
        );
    }

    private static IEnumerable<string?> ValuesIn(JsonObject items, string group, string key) =>
        items[group]!.AsObject().Select(item => (string?)item.Value![key]);

    private static IEnumerable<string?> StatusesIn(JsonObject items) => ValuesIn(items, "chargers", "status");

    private static IEnumerable<string> ProblemsIn(JsonObject items) =>
        items["events"]!
            .AsObject()
            .Where(item => (string?)item.Value!["tone"] != Tone.Fine)
            .Select(item => (string)item.Value!["text"]!);

    /// <summary>At the end of each step but the last: all items, and those that changed in that step.</summary>
    private static async Task<List<(JsonObject All, JsonObject Changed)>> Watch(string yaml, string controller)
    {
        var world = World.Draw(TwinOf(yaml), seed: 1);
        var time = world.Expected.Time;
        var room = new ControlRoom(world.Expected);
        var pauses = new List<(JsonObject, JsonObject)>();
        var seen = 0;
        Pacer pacer = null!;
        pacer = new Pacer(time, speed: 1, view =>
        {
            room.Show(view, isPaused: true);
            if (view.Now != time.At(pauses.Count + 1) || view.Now == time.End)
                return;

            (seen, var changed) = room.ChangedSince(seen);
            pauses.Add((room.ChangedSince(0).Items, changed));
            pacer.Step();
        });
        pacer.Pause();

        await using var simulator = new Simulator(1) { PlaysOnce = true };
        await simulator.RunAsync(world, Controllers.Prepare(new(controller, Exact)), pacer, default);
        return pauses;
    }
}
