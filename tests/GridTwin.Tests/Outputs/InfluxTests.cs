namespace GridTwin.Tests;

public sealed class InfluxTests : IDisposable
{
    private readonly Scratch _folder = new();

    public InfluxTests() => _folder.Write("t.yaml", Yaml(
        $"{BigGrid}\n'a b,c=d\\': {{type: load, power_kw: 10}}",
        3,
        more: "name: \"two\\nlines\"\nreality: {assets: {'a b,c=d\\': {power_kw: [10, 12.5, 7]}}}"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Planned_realised_and_deviation_come_back_and_writing_twice_is_harmless()
    {
        using var influx = await Influxd.Start();
        for (var time = 0; time < 2; time++) Assert.Equal(0, (await Processes.GridTwin(_folder, "run", "t.yaml", "--controller", "day-ahead", "--influx", influx.Url)).ExitCode);

        var rows = await influx.Query("SELECT planned_kw, realised_kw, deviation_kw FROM asset WHERE asset = 'a b,c=d/' AND twin = 'two lines' AND controller = 'day-ahead'");
        Assert.Equal(["[1767571200,10,10,0]", "[1767574800,10,12.5,2.5]", "[1767578400,10,7,-3]"], rows.Select(row => row.ToJsonString()));
    }

    [Fact]
    public async Task A_login_comes_from_the_environment_and_is_never_shown()
    {
        using var influx = await Influxd.Start(needsLogin: true);
        await influx.Query("CREATE USER admin WITH PASSWORD 'right-secret' WITH ALL PRIVILEGES");
        Task<Finished> RunWith(string password) => Processes.GridTwin(
            _folder, new Dictionary<string, string> { ["INFLUX_USERNAME"] = "admin", ["INFLUX_PASSWORD"] = password }, "run", "t.yaml", "--influx", influx.Url, "--influx-bucket", "my \"own\" db");

        var refused = await RunWith("wrong-secret");
        Assert.Equal(3, refused.ExitCode);
        Assert.Contains("INFLUX_PASSWORD", refused.Error);
        Assert.DoesNotContain("secret", refused.Error + refused.Output);

        Assert.Equal(0, (await RunWith("right-secret")).ExitCode);
        Assert.Equal(6, (int)(await influx.Query("SELECT count(realised_kw) FROM asset", "my \"own\" db", "u=admin&p=right-secret"))[0][1]!);
    }

    [Fact]
    public async Task With_the_database_down_the_run_is_kept_and_the_exit_code_is_3()
    {
        var result = await Processes.GridTwin(_folder, "run", "t.yaml", "--json", "--out", "run", "--influx", $"http://127.0.0.1:{Influxd.FreePort()}");

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("took 0 of 6 points", result.Error);
        Assert.Equal(File.ReadAllText(_folder["run/summary.json"]), result.Output);
    }

    [Fact]
    public async Task The_campus_weeks_deviations_can_be_queried_back()
    {
        var twin = Repository.RealCase("campus-week.yaml");
        using var influx = await Influxd.Start();
        var totals = (await Processes.GridTwin(_folder, "run", twin, "--json", "--influx", influx.Url)).Json;

        var row = (await influx.Query("SELECT count(deviation_kw), sum(deviation_kw), stddev(deviation_kw) FROM asset WHERE asset = 'lot' AND controller = 'mpc'"))[0];
        Assert.Equal(676, (int)row[1]!);
        Assert.Equal((double)totals["realised"]!["ev_delivered_kwh"]! - (double)totals["planned"]!["ev_delivered_kwh"]!, (double)row[2]! / 4, 0.001);
        Assert.True((double)row[3]! > 0);
    }
}
