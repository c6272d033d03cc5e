using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridTwin.Reporting;
using static GridTwin.Tests.GrafanaFiles;

namespace GridTwin.Tests;

/// <summary>What can be checked of the Grafana stack without Grafana or Docker.</summary>
public sealed partial class DashboardTests
{
    private static readonly string[] Units =
    [
        "none",
        "short",
        "kwatt",
        "kwatth",
        "percent",
        "percentunit",
        "pressurebar",
        "m",
        "amp",
        "celsius",
    ];
    private static readonly string Compose = File.ReadAllText(Repository.At("docker-compose.yml"));

    // Grafana names a raw query's columns measurement.field, and compares this setting with the whole name.
    [Fact]
    public void An_annotations_end_is_named_as_Grafana_names_the_column() =>
        Assert.Equal(
            Enumerable.Repeat("violation.end_ms", 3),
            Dashboards.SelectMany(dashboard => All(dashboard, "timeEndColumn")).Select(name => (string?)name)
        );

    // Without a period, InfluxDB 3 lists only the tags of the last day.
    [Fact]
    public void Every_variable_names_its_period() =>
        Assert.All(Dashboards.SelectMany(dashboard => All(dashboard["templating"]!, "query")), query =>
            Assert.Contains("$timeFilter", (string?)query)
        );

    [Fact]
    public void Panels_fit_the_grid_and_share_the_data_source_units_and_colours()
    {
        Assert.Equal(13, Dashboards.Select(dashboard => (string?)dashboard["uid"]).Distinct().Count());
        Assert.Contains(
            "uid: gridtwin\n",
            File.ReadAllText(Repository.At("dashboards/provisioning/datasources/influxdb.yaml"))
        );
        Assert.All(Dashboards, dashboard =>
        {
            var panels = dashboard["panels"]!.AsArray().OfType<JsonNode>().ToList();
            var cells = panels
                .Select(panel => panel["gridPos"]!)
                .SelectMany(at =>
                    from x in Enumerable.Range((int)at["x"]!, (int)at["w"]!)
                    from y in Enumerable.Range((int)at["y"]!, (int)at["h"]!)
                    select (x, y)
                )
                .ToList();
            Assert.Distinct(cells);
            Assert.All(cells, cell => Assert.InRange(cell.x, 0, 23));
            Assert.Equal(["run", "asset"], All(dashboard["templating"]!, "name").Select(name => (string?)name));
            Assert.All(All(dashboard, "datasource"), source => Assert.Equal("gridtwin", (string?)source["uid"]));
            Assert.All(panels, panel => Assert.Contains((string?)panel["fieldConfig"]!["defaults"]!["unit"], Units));
            Assert.All(panels.SelectMany(panel => panel["targets"]!.AsArray()), target =>
                Assert.True((bool)target!["rawQuery"]!)
            );
            foreach (
                var colouring in All(dashboard, "overrides")
                    .SelectMany(list => list.AsArray())
                    .Where(item => All(item!, "fixedColor").Any())
            )
            {
                Assert.Equal(
                    ChartData.Colours[((string)colouring!["matcher"]!["options"]!).Split('(', '\\')[2]],
                    (string?)All(colouring, "fixedColor").Single()
                );
            }
        });
    }

    [Fact]
    public async Task The_compose_file_names_paths_that_exist_loopback_ports_pinned_images_and_a_command_that_runs()
    {
        static IEnumerable<string> Found(Regex pattern, string text) =>
            pattern.Matches(text).Select(match => match.Groups[1].Value);
        var dockerfile = File.ReadAllText(Repository.At("Dockerfile"));
        var paths = Found(BindMount(), Compose)
            .Concat(Found(Copied(), dockerfile).SelectMany(sources => sources.Split(' ')))
            .Concat(Found(Published(), dockerfile))
            .Concat(Found(HomeDashboard(), Compose).Select(name => $"dashboards/json/{name}"))
            .ToList();

        Assert.Equal(16, paths.Count);
        Assert.All(paths, path => Assert.True(Path.Exists(Repository.At(path)), path));
        Assert.Equal(["127.0.0.1:8086:8086", "127.0.0.1:3000:3000"], Found(Ports(), Compose));
        Assert.Equal(4, Found(Image(), Compose + dockerfile).Count(image => Pinned().IsMatch(image)));

        using var influx = await Influxd.Start();
        using var folder = new Scratch();
        var command = Repository.ComposeCommand(
            "run",
            new() { ["http://influxdb:8086"] = influx.Url, ["180"] = "1e6" }
        );
        Assert.Equal(0, (await Processes.GridTwin(folder, command)).ExitCode);
        Assert.Equal(
            96 * 5,
            (await influx.Query("SELECT realised_kw FROM asset WHERE time > now() - 15m AND time <= now()")).Count
        );
        Assert.Equal(
            "live",
            (string?)Assert.Single(await influx.Query("SHOW TAG VALUES FROM asset WITH KEY = run"))[1]
        );
    }

    [GeneratedRegex(@"- (\./[^:]+):")]
    private static partial Regex BindMount();

    [GeneratedRegex(@"COPY (?!--from)(.+) \S+")]
    private static partial Regex Copied();

    [GeneratedRegex(@"dotnet publish (\S+)")]
    private static partial Regex Published();

    [GeneratedRegex(@"HOME_DASHBOARD_PATH: /etc/grafana/dashboards/(\S+)")]
    private static partial Regex HomeDashboard();

    [GeneratedRegex("""ports: \["(.+)"\]""")]
    private static partial Regex Ports();

    [GeneratedRegex(@"(?:image:|FROM) (\S+)")]
    private static partial Regex Image();

    [GeneratedRegex(@":\d+\.\d+\.\d+$")]
    private static partial Regex Pinned();
}
