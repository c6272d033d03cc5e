namespace GridTwin.Tests;

public sealed class InfluxTests : IDisposable
{
    private readonly Scratch _folder = new();

    public InfluxTests() =>
        _folder.Write(
            "t.yaml",
            Yaml(
                $"{BigGrid}\n'a b,c=d\\': {{type: load, power_kw: 10}}",
                3,
                more: "name: \"two\\nlines\"\nreality: {assets: {'a b,c=d\\': {power_kw: [10, 12.5, 7]}}}"
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Planned_realised_and_deviation_come_back_and_writing_twice_is_harmless()
    {
        using var influx = await Influxd.Start();
        for (var time = 0; time < 2; time++)
        {
            Assert.Equal(
                0,
                (
                    await Processes.GridTwin(
                        _folder,
                        "run",
                        "t.yaml",
                        "--controller",
                        "day-ahead",
                        "--influx",
                        influx.Url
                    )
                ).ExitCode
            );
        }

        var rows = await influx.Query(
            "SELECT planned_kw, realised_kw, deviation_kw FROM asset WHERE asset = 'a b,c=d/' AND twin = 'two lines' "
                + "AND controller = 'day-ahead'"
        );
        Assert.Equal(
            ["[1767571200,10,10,0]", "[1767574800,10,12.5,2.5]", "[1767578400,10,7,-3]"],
            rows.Select(row => row.ToJsonString())
        );
    }

    [Fact]
    public async Task A_login_comes_from_the_environment_and_is_never_shown()
    {
        using var influx = await Influxd.Start(needsLogin: true);
        await influx.Query("CREATE USER admin WITH PASSWORD 'right-secret' WITH ALL PRIVILEGES");
        Task<Finished> RunWith(string password) =>
            Processes.GridTwin(
                _folder,
                new Dictionary<string, string> { ["INFLUX_USERNAME"] = "admin", ["INFLUX_PASSWORD"] = password },
                "run",
                "t.yaml",
                "--influx",
                influx.Url,
                "--influx-bucket",
                "my \"own\" db"
            );

        var refused = await RunWith("wrong-secret");
        Assert.Equal(3, refused.ExitCode);
        Assert.Contains("INFLUX_PASSWORD", refused.Error);
        Assert.DoesNotContain("secret", refused.Error + refused.Output);

        Assert.Equal(0, (await RunWith("right-secret")).ExitCode);
        Assert.Equal(
            6,
            (int)
                (await influx.Query("SELECT count(realised_kw) FROM asset", "my \"own\" db", "u=admin&p=right-secret"))[
                    0
                ][1]!
        );
    }

    [Fact]
    public async Task With_the_database_down_the_run_is_kept_and_can_be_published_later()
    {
        using var influx = await Influxd.Start();
        influx.Kill();
        var result = await Processes.GridTwin(
            _folder,
            "run",
            "t.yaml",
            "--json",
            "--out",
            "run",
            "--influx",
            influx.Url,
            "--influx-wait",
            "1s"
        );

        // Six steps of assets, three plans, six lines of the ledger, one of the bill, and the totals.
        Assert.Equal(3, result.ExitCode);
        Assert.Contains("17 of 17 points were not sent", result.Error);
        Assert.Equal(File.ReadAllText(_folder["run/summary.json"]), result.Output);

        await influx.Launch();
        string[] publish = [.. ChildProcess.Words(result.Error.Split("later: ")[1]).Skip(1)];
        for (var time = 0; time < 2; time++)
            Assert.Equal(0, (await Processes.GridTwin(_folder, publish)).ExitCode);
        Assert.Equal(17, (await influx.Query("SELECT * FROM /.*/")).Count);
    }

    [Fact]
    public async Task A_database_that_is_killed_and_restarted_during_a_run_ends_up_with_every_point()
    {
        using var influx = await Influxd.Start();
        await influx.Query("CREATE DATABASE gridtwin");
        var run = Processes.StartGridTwin(
            _folder,
            [],
            "run",
            Repository.Workplace,
            "--controller",
            "day-ahead",
            "--speed",
            "4000",
            "--now",
            "--influx",
            influx.Url,
            "--influx-wait",
            "60s",
            "--out",
            "run"
        );
        async Task<int> StepsSeen() =>
            (
                await influx.Query(
                    "SELECT realised_kw FROM asset WHERE asset = 'grid' AND time > now() - 1h AND time <= now()"
                )
            ).Count;

        await Processes.Until(async () => await StepsSeen() > 0);
        Assert.InRange(await StepsSeen(), 1, 95);
        influx.Kill();
        await Task.Delay(2000);
        await influx.Launch();

        Assert.Equal(0, (await Processes.Finish(run)).ExitCode);
        Assert.Equal(96, await StepsSeen());
        await Processes.GridTwin(_folder, "publish", "run", "--influx", influx.Url, "--influx-bucket", "clean");
        Assert.Equal(
            (await influx.Query("SELECT * FROM /.*/ GROUP BY *", "clean")).Select(row => row.ToJsonString()),
            (await influx.Query("SELECT * FROM /.*/ GROUP BY *")).Select(row => row.ToJsonString())
        );
    }

    [Fact]
    public async Task More_cars_make_more_points_and_no_more_series()
    {
        using var influx = await Influxd.Start();
        async Task<(int Series, int Sessions, int Shortfalls)> With(int cars)
        {
            _folder.Write(
                "cars.yaml",
                Yaml(
                    $"{BigGrid}\nlot: {{type: car_park, chargers: 99, charge_kw: 1, sessions: {{per_day: {cars}, "
                        + "arrival: '01:00', stay: 1h, energy_kwh: 5}}"
                )
            );
            await Processes.GridTwin(
                _folder,
                "run",
                "cars.yaml",
                "--controller",
                "llf",
                "--influx",
                influx.Url,
                "--influx-bucket",
                $"db{cars}"
            );
            return (
                (await influx.Query("SHOW SERIES", $"db{cars}")).Count,
                (await influx.Query("SELECT car FROM session", $"db{cars}")).Count,
                (await influx.Query("SELECT worst FROM violation", $"db{cars}")).Count
            );
        }

        Assert.Equal(((await With(2)).Series, 60, 60), await With(60));
    }

    [Fact]
    public async Task A_newer_server_gets_the_clients_own_route_with_the_token()
    {
        using var server = new Receiver(("X-Influxdb-Version", "v2.9.1"));
        var result = await Processes.GridTwin(
            _folder,
            new Dictionary<string, string> { ["INFLUX_TOKEN"] = "t0ken" },
            "run",
            "t.yaml",
            "--influx",
            server.Url,
            "--influx-org",
            "my org"
        );
        var write = Assert.Single(server.Requests, request => request.Path.Contains("write", StringComparison.Ordinal));

        Assert.Equal((0, "Token t0ken"), (result.ExitCode, write.Authorization));
        Assert.Equal(
            ["/api/v2/write", "bucket=gridtwin", "org=my org", "precision=ns"],
            System.Web.HttpUtility.UrlDecode(write.Path).Split('?', '&').Order(StringComparer.Ordinal)
        );
        Assert.Contains("/d/gridtwin-overview?var-run=mpc-", result.Output);
        Assert.Contains("&from=1767571200000&to=1767582000001", result.Output);
    }

    [Fact]
    public async Task A_folder_that_is_not_whole_is_not_published()
    {
        using var server = new Receiver();
        await Processes.GridTwin(_folder, "run", "t.yaml", "--out", "run");
        File.AppendAllText(_folder["run/timeseries.csv"], "2026-01-05T03:00:00Z,grid,1");

        Assert.Equal(2, (await Processes.GridTwin(_folder, "publish", "run", "--influx", server.Url)).ExitCode);
        Assert.Equal(2, (await Processes.GridTwin(_folder, "publish", "nowhere", "--influx", server.Url)).ExitCode);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task The_campus_weeks_deviations_can_be_queried_back()
    {
        var twin = Repository.RealCase("campus-week.yaml");
        using var influx = await Influxd.Start();
        var totals = (await Processes.GridTwin(_folder, "run", twin, "--json", "--influx", influx.Url)).Json;

        var row = (
            await influx.Query(
                "SELECT count(deviation_kw), sum(deviation_kw), "
                    + "stddev(deviation_kw) FROM asset WHERE asset = 'lot' AND controller = 'mpc'"
            )
        )[0];
        Assert.Equal(676, (int)row[1]!);
        var planned = totals["planned"]!;
        var inForceKwh = (double)planned["ev_delivered_kwh"]! + (double)planned["replanned_kwh_by_asset"]!["lot"]!;
        Assert.Equal((double)totals["realised"]!["ev_delivered_kwh"]! - inForceKwh, (double)row[2]! / 4, 0.001);
        Assert.True((double)row[3]! > 0);
    }
}
