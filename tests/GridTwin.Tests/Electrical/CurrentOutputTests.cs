using static GridTwin.Tests.WiredSites;

namespace GridTwin.Tests;

/// <summary>Currents in the run folder, the report, the terminal and InfluxDB, and what check and init say.</summary>
public sealed class CurrentOutputTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_files_the_terminal_and_InfluxDB_hold_each_line_against_its_limit()
    {
        // For the first hour, a three-phase car draws 16 A, and a single-phase car at the second station 16 A from L2.
        var lot = Lot(
            "{id: bay, count: 2, bus: garage, max_a: 16}",
            "energy_kwh: 11.085",
            "phases: 1, energy_kwh: 3.695"
        );
        _folder.Write("t.yaml", Yaml($"{GridOf(64)}\nboard: {{type: panel, to: garage, limit_a: 25}}\n{lot}"));
        using var influx = await Influxd.Start();
        string[] command = ["run", "t.yaml", "--controller", "uncontrolled", "--out", "run", "--influx", influx.Url];

        var run = await Processes.GridTwin(_folder, command);

        Assert.Matches(@"\| board +\| +25.0 \| +16.0 \| +32.0 \| +16.0 \| +128.0 \| +60.0 \|", run.Output);
        var series = File.ReadAllLines(_folder["run/timeseries.csv"]).Select(line => line.Split(',')).ToList();
        var firstOfBoard = series[0].Zip(series.First(row => row[1] == "board")).ToDictionary();
        Assert.Equal(("32", "25"), (firstOfBoard["realised_l2_a"], firstOfBoard["realised_limit_a"]));
        var stations = File.ReadLines(_folder["run/sessions.csv"]).Select(line => line.Split(',')[15]);
        Assert.Equal(["station", "bay1", "bay2"], stations);

        const string Fields = "realised_l1_a, realised_l2_a, realised_limit_a, realised_loading_percent";
        var points = await influx.Query($"SELECT {Fields} FROM asset WHERE asset = 'board'");
        Near([16, 32, 25, 128], points[0].Skip(1).Select(value => (double)value!));
        Near([0, 0, 25, 0], points[3].Skip(1).Select(value => (double)value!));
        Assert.Equal(
            ["bay1", "bay2"],
            (await influx.Query("SELECT station FROM session")).Select(row => (string?)row[1])
        );
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("uncontrolled")]
    public async Task An_overload_names_what_loads_that_line_behind_that_panel(string controller)
    {
        // On L2, the oven draws 30 A and the hall 5 A. The heater's 10 A between L2 and L3 are 30° off.
        // Together that is 43.66 − j5 A, along which the three count for 29.8, 5.0 and 9.2 A.
        var run = await RunSite(
            controller,
            GridOf(200),
            "board: {type: panel, to: garage, limit_a: 32}",
            "oven: {type: load, bus: garage, phases: [L2], power_kw: 6.9282}",
            "hall: {type: load, bus: garage, power_kw: 3.4641}",
            "heater: {type: load, bus: garage, phases: [L2-L3], power_kw: 4}",
            "kiln: {type: load, bus: garage, phases: [L1], power_kw: 5}",
            "elsewhere: {type: load, phases: [L2], power_kw: 20}"
        );

        const string Cause =
            "The current on L2 exceeds the limit of 32 A. "
            + "Largest contributors on L2 at the start: oven 29.8 A, heater 9.2 A, hall 5 A.";
        Assert.Equal(Cause, Assert.Single(run.Violations).Cause);
    }

    [Fact]
    public async Task A_report_of_900_panels_shows_the_most_loaded()
    {
        // The load draws 10 A through every panel. The last but one has the smallest limit.
        var panels = Enumerable
            .Range(1, 900)
            .Select(n => $"p{n}: {{type: panel, from: b{n - 1}, to: b{n}, limit_a: {(n == 899 ? 8 : 2000 - n)}}}");
        var assets = $"{GridOf(5000, "bus: b0, buy_price: 0.2")}\n{string.Join('\n', panels)}";
        _folder.Write("t.yaml", Yaml($"{assets}\nhall: {{type: load, bus: b900, power_kw: 6.9282}}"));

        var run = await Processes.GridTwin(_folder, "run", "t.yaml", "--controller", "uncontrolled", "--out", "run");
        await using var browser = await Browser.Open(new Uri(_folder["run/report.html"]).AbsoluteUri);

        const string Titles = "[...document.querySelectorAll('#currents h3')].map(title => title.textContent).join()";
        Assert.Equal("p893,p894,p895,p896,p897,p898,p899,p900", await browser.Value<string>(Titles));

        // Beside those are the stack, and the grid and the load against their plan.
        Assert.Equal(8 + 3, await browser.Value<int>("document.querySelectorAll('canvas').length"));
        var tile = await browser.Value<string>("document.querySelector('.tile.bad').innerText");
        Assert.Contains("125.00 %", tile);
        Assert.Contains("p899: at most 10.0 A; over its limit for 240.0 min", tile);
        Assert.Empty(browser.Errors);
        Assert.Contains("the 12 most loaded of 901", run.Output);
    }

    [Fact]
    public async Task Check_adds_up_the_stations_behind_each_panel_as_phasors()
    {
        const string Stations =
            "{bus: garage, phases: [L1-L2], max_a: 32}, {bus: garage, phases: [L3-L1], max_a: 32}, "
            + "{phases: [L2], max_a: 10}";
        var board = "board: {type: panel, to: garage, limit_a: 50}";
        _folder.Write("t.yaml", Yaml($"{GridOf(100)}\n{board}\n{Lot(Stations, "energy_kwh: 5")}"));

        var panels = (await Processes.GridTwin(_folder, "check", "t.yaml", "--json")).Json["panels"]!;
        var text = (await Processes.GridTwin(_folder, "check", "t.yaml")).Output;

        // On the grid's L2, 32 A and 10 A are 30° apart.
        Near([55.426, 40.967, 32], panels[0]!["full_current_a"]!.AsArray().Select(a => (double)a!), 0.001);
        Assert.Matches(@"\| board +\| +2 \| +55.4 \| +32.0 \| +32.0 \| +50.0 \| +111 \|", text);
        Assert.Contains("2 stations of 32 A on 1 phase, 1 station of 10 A on 1 phase", text);
    }

    // Three phases at 400 V carry 1.4434 A for each kW.
    [Theory]
    [InlineData("limit_kw: 90", 90 * 1.4434)]
    [InlineData("plugs: 2", (80 + 50) * 1.4434)]
    [InlineData("limit_kw: 900", (80 + (4 * 50)) * 1.4434)]
    public void Check_gives_chargers_no_more_than_their_cabinet_allows(string shared, double currentA)
    {
        const string Users =
            "lot: {type: car_park, chargers: 4, charge_kw: 50, cabinet: c, sessions: []}\n"
            + "van: {type: vehicle, capacity_kwh: 90, charge_kw: 80, soc_initial: 1, cabinet: c, trips: []}";
        var site = TwinOf(Yaml($"{GridOf(100)}\nc: {{type: cabinet, {shared}}}\n{Users}")).Expected;

        var grid = GridTwin.Cli.WiringNote.Of(site)!.ToJson()[0]!;

        Assert.Equal(5, (int)grid["chargers"]!);
        Assert.Equal(currentA, (double)grid["full_current_a"]![0]!, 0.02);
    }

    [Theory]
    [InlineData("", 20)]
    [InlineData("--sessions log.csv --zone UTC", 2)]
    public async Task Init_writes_the_amps_that_it_is_given(string files, int stations)
    {
        const string Stay = "2026-01-05T08:00Z,2026-01-06T16:00Z,10";
        _folder.Write("log.csv", $"arrival,departure,energy_kwh\n{Stay}\n{Stay}\n");
        var command = $"init --voltage 208 --fuse 125 --station-amps 32 --station-phases line-to-line {files}";

        Assert.Equal(0, (await Processes.GridTwin(_folder, command.Trim().Split(' '))).ExitCode);

        var site = TwinFile.Load(_folder["twin.yaml"], []).Twin.Expected;
        Assert.Equal((208, 125), (site.Grid!.VoltageV, site.Grid.Incomer!.LimitA));
        var all = site.Assets.OfType<CarPark>().Single().Hardware.Stations!.All;
        Assert.Equal(stations, all.Count);
        Assert.Equal(
            ("L2-L3", new PilotLevels(MinA: 6, MaxA: 32, StepA: 1)),
            (all[1].Wiring.ToString(), all[1].Levels)
        );
    }

    [Fact]
    public async Task Init_refuses_amps_for_a_template_in_kW()
    {
        var result = await Processes.GridTwin(_folder, "init", "--template", "island", "--fuse", "63");

        Assert.Equal(2, result.ExitCode);
        Assert.False(File.Exists(_folder["twin.yaml"]));
    }
}
