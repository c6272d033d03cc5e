using System.Text.Json.Nodes;
using static GridTwin.Tests.GrafanaFiles;

namespace GridTwin.Tests;

/// <summary>The dashboards' queries, on real runs in one real InfluxDB.</summary>
public sealed class DashboardQueryTests : IAsyncLifetime
{
    private const string AnyOther = "";

    // The oven trips its board and sags the voltage, the vans cannot make their trips, and the battery fails in a call.
    private const string WiredAssets = """
        grid: {type: grid, voltage_v: 400, limit_a: 200, buy_price: 0.2, demand_charge_per_kw: 1}
        board: {type: panel, to: hall, limit_a: 25, protection: {multiples: [2], times_s: [600]},
          transformer: {preset: distribution}, cable: {length_m: 500, r1_ohm_per_km: 1, x1_ohm_per_km: 0}}
        oven: {type: load, bus: hall, power_kw: {every: 1h, values: [3, 35, 3, 3]}}
        hub: {type: cabinet, limit_kw: 20}
        van: {type: vehicle, cabinet: hub, capacity_kwh: 80, charge_kw: 20, soc_initial: 0, soc_final: 0,
          trips: [{leave: "02:00", back: "03:00", energy_kwh: 70}]}
        battery: {type: battery, capacity_kwh: 40, charge_kw: 10, soc_initial: 0.8}
        reserve: {type: reserve, price_per_kw_h: 5, providers: [battery], penalty_per_kwh: 1}
        """;

    private readonly Scratch _folder = new();
    private Influxd _influx = null!;

    public async ValueTask InitializeAsync() => _influx = await Influxd.Start();

    public ValueTask DisposeAsync()
    {
        _influx.Dispose();
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Every_query_returns_data_in_every_column_and_the_overview_has_the_right_figures()
    {
        var runs = await PublishRunForEachDashboard();

        var queries = Dashboards
            .SelectMany(dashboard => All(dashboard, "query").Select(query => (Name: NameOf(dashboard), Query: query)))
            .ToList();
        Assert.InRange(queries.Count, 150, 250);
        var empty = new List<string>();
        foreach (var (name, query) in queries)
        {
            foreach (var run in new[] { runs.GetValueOrDefault(name, runs[AnyOther]), ".*" })
            {
                var rows = await Ask(query, run);
                var columns = Enumerable.Range(0, rows.FirstOrDefault()?.Count ?? 1);
                if (!columns.All(column => rows.Exists(row => row[column] is not null)))
                    empty.Add($"{name}, {run}: {query}");
            }
        }

        Assert.True(empty.Count == 0, string.Join('\n', empty));
        await AssertOverviewOfHandWorkedSite(runs["overview"]);
        await AssertReleasedPointsStillShow();
    }

    private static string NameOf(JsonNode dashboard) => ((string)dashboard["uid"]!)["gridtwin-".Length..];

    private async Task<Dictionary<string, string>> PublishRunForEachDashboard()
    {
        _folder.Write("t.yaml", new RandomSite(1).ToYaml());
        var faults = Faults(
            "kind: reserve_call, at: 2026-01-05T00:30, for: 1h",
            "kind: failure, asset: battery, at: 2026-01-05T00:45, for: 10min"
        );
        _folder.Write("wired.yaml", Yaml(WiredAssets, more: faults));
        var grid = WiredSites.GridOf(20, "import_limit_kw: 12, buy_price: {every: 1h, values: [0.4, 0.1, 0.3, 0.3]}");
        string[] cars = [Car("a", 0, 2, "energy_kwh: 10"), Car("b", 3, 3.5, "energy_kwh: 8")];
        var lot = $"lot: {{type: car_park, chargers: 1, charge_kw: 10, sessions: [{string.Join(", ", cars)}]}}";
        var harmlessFault = Faults("kind: silent_planner, at: 2026-01-05T00:30, for: 1min");
        _folder.Write("hand.yaml", Yaml($"{grid}\n{lot}", more: harmlessFault));
        _folder.Write("ocpp.yaml", OcppSites.Site(more: harmlessFault));
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Once(call => call.IsStart, peer => peer.Send("not a message"));

        var general = await Publish("run", "run", "t.yaml", "--controller", "day-ahead");
        var wired = await Publish("wired", "run", "wired.yaml", "--controller", "day-ahead", "--single-play");
        return new()
        {
            [AnyOther] = general,
            ["overview"] = await Publish("hand", "run", "hand.yaml", "--controller", "day-ahead"),
            ["controllers"] = await Publish(
                "stress",
                "stress",
                "t.yaml",
                "--controller",
                "llf",
                "--controller",
                "edf",
                "--runs",
                "3"
            ),
            ["replay"] = await Publish("replay", "replay", "t.yaml", "--measured", "run/timeseries.csv"),
            ["ocpp"] = await Publish("ocpp", "run", "ocpp.yaml", "--controller", backend.Url, "--speed", "1e6"),
            ["currents"] = wired,
            ["voltages"] = wired,
            ["protection"] = wired,
            ["fleet"] = wired,
            ["reserve"] = wired,
        };
    }

    /// <summary>
    /// The first car takes its 10 kWh at 0.1 in place of 0.4. The second gets 5 of its 8 kWh either way.
    /// </summary>
    private async Task AssertOverviewOfHandWorkedSite(string run)
    {
        Near([3, 3.0 / 15, 15, 15], await Figures("Saving, and the energy delivered", run));
        Near([2, 1, 3], await Figures("Service", run));
        Near([2, 100 - (100 * 10 / WiredSites.ThreePhaseKwPerA / 20)], await Figures("Least headroom", run));
    }

    /// <summary>
    /// The stored points are those of a car that got 11.085 of its 20 kWh at 16 A, behind a limit of 20 A.
    /// </summary>
    private async Task AssertReleasedPointsStillShow()
    {
        const string Run = "uncontrolled-875f50be30";
        var lines = File.ReadLines(Repository.At("tests/GridTwin.Tests/formats/1/points.lp"));
        await _influx.Write(lines, precision: "ns");

        Near([20 - (16 * WiredSites.ThreePhaseKwPerA)], await Figures("Service", Run));
        Near([20], await Figures("Least headroom", Run));
        Near([0.2 * 16 * WiredSites.ThreePhaseKwPerA], await Figures("Total cost", Run));
        Near(
            [16 * WiredSites.ThreePhaseKwPerA, 0, 16 * WiredSites.ThreePhaseKwPerA, 0],
            await Figures("Power by asset", Run)
        );
    }

    /// <summary>All the numbers that a panel of the overview gets for a run.</summary>
    private async Task<List<double>> Figures(string title, string run)
    {
        var panels = Dashboards.Single(dashboard => NameOf(dashboard) == "overview")["panels"]!.AsArray();
        var figures = new List<double>();
        foreach (var query in All(panels.Single(panel => (string?)panel!["title"] == title)!, "query"))
            figures.AddRange((await Ask(query, run)).SelectMany(row => row.Skip(1)).Select(cell => (double)cell!));
        return figures;
    }

    /// <summary>Returns the run's tag.</summary>
    private async Task<string> Publish(string folder, params string[] command)
    {
        var result = await Processes.GridTwin(_folder, [.. command, "--influx", _influx.Url, "--out", folder]);
        Assert.True(result.ExitCode <= 1, result.Error);
        return (string)JsonNode.Parse(File.ReadAllText(_folder[$"{folder}/manifest.json"]))!["run"]!;
    }

    private Task<List<JsonArray>> Ask(JsonNode query, string run)
    {
        var period = $"time >= {At(0).ToUnixTimeMilliseconds()}ms AND time <= {At(12).ToUnixTimeMilliseconds() + 1}ms";
        return _influx.Query(
            ((string)query!)
                .Replace("$run", run, StringComparison.Ordinal)
                .Replace("$asset", ".*", StringComparison.Ordinal)
                .Replace("$__interval", "1m", StringComparison.Ordinal)
                .Replace("$timeFilter", period, StringComparison.Ordinal)
        );
    }
}
