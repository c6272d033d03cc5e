using System.Text.Json.Nodes;

namespace GridTwin.Tests;

public sealed class ReplayTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_battery_that_lost_a_tenth_is_flagged_from_that_day_and_a_healthy_one_is_not(int seed)
    {
        var healthy = new Replay(new Meters(seed).ToSite(), Drift.DefaultTolerance);
        var worn = new Replay(
            (new Meters(seed) with { CapacityKwh = 180, FromDay = 7 }).ToSite(),
            Drift.DefaultTolerance
        );

        Assert.Equal(["ok", "ok", "ok"], healthy.Drifts.Select(drift => drift.Status));
        var drift = Assert.Single(worn.Drifts, each => each.Since is not null);
        Assert.Equal(("battery", "soc"), (drift.Asset, drift.Signal));
        Assert.Equal(200 / 180.0, drift.Ratio!.Value, 0.01);
        Assert.InRange(drift.Since!.Value, At((7 * 24) - 8), At((7 * 24) + 8));
    }

    [Fact]
    public void The_plant_follows_the_measured_set_points_and_weather_and_not_the_measured_power()
    {
        const string Csv = """
            time,asset,set_point_kw,power_kw,soc (%),irradiance_w_m2
            2026-03-01 00:00,battery,40,38,85,
            2026-03-01 00:15,battery,40,38,89,
            2026-03-01 00:30,battery,-19,-19,90,
            2026-03-01 00:45,battery,-19,-19,87,
            2026-03-01 00:00,roof,,50,,600
            2026-03-01 00:15,roof,20,20,,600
            2026-03-01 00:30,roof,99,9,,100
            """;
        var assets = new Replay(Meters.SiteOf(Meters.Twin, Csv), Drift.DefaultTolerance).Assets;

        // 10 kWh of room: 9.5 go in at 40 kW, and 0.5 / 0.95 kWh in the next quarter. 19 kW take 5 kWh a quarter.
        Near([40, 2 / 0.95, -19], assets[2].SimulatedKw);
        Near([0.8975, 0.9, 0.875], assets[2].SimulatedLevel);
        Near([0.89, 0.9, 0.87], assets[2].MeasuredLevel);
        Near([60, 20, 10], assets[1].SimulatedKw);
        Near([-20, (2 / 0.95) - 20, -29], assets[0].SimulatedKw);
    }

    [Fact]
    public void A_gap_in_the_telemetry_is_no_drift()
    {
        var rows = new Meters(1).ToCsv().Split('\n').Where((_, line) => line % 500 < 400);
        var replay = new Replay(Meters.SiteOf(Meters.Twin, string.Join('\n', rows)), Drift.DefaultTolerance);

        Assert.False(replay.HasDrift);
        Assert.True(double.IsNaN(replay.Assets[2].MeasuredKw[150]));
    }

    [Theory]
    [InlineData("time,battery.soc\n2026-01-05 00:00,55", "soc_percent")]
    [InlineData("time,volts\n2026-01-05 00:00,230", "grid.power_kw")]
    [InlineData("time,asset,soc\n2026-01-05 00:00,battery,0.5\n2026-01-05 00:00,battery,0.6", "--where")]
    public void Doubtful_telemetry_gets_a_message(string csv, string mend) =>
        Assert.Contains(mend, Assert.Throws<InputException>(() => Meters.SiteOf(Meters.Twin, csv)).Message);

    [Fact]
    public async Task Following_a_database_rides_out_its_restart_and_writes_the_drift_back()
    {
        using var influx = await Influxd.Start();
        using var folder = new Scratch();
        var meters = new Meters(1)
        {
            CapacityKwh = 180,
            FromDay = 4,
            Days = 8,
        };
        await influx.Write(meters.ToLines(0, 4));
        string[] common = ["replay", folder.Write("t.yaml", Meters.Twin), "--measured", influx.Url, "--json"];
        var following = Processes.StartGridTwin(
            folder,
            [],
            [.. common, "--follow", "--poll-every", "1s", "--influx", influx.Url, "--out", "live"]
        );
        folder.Own(following);
        async Task<bool> StatusIs(string status) =>
            await influx.Query("SELECT last(status) FROM drift WHERE signal = 'soc'") is [var row]
            && (string?)row[1] == status;

        await Processes.Until(() => StatusIs("ok"));
        influx.Kill();
        while (
            await following.StandardError.ReadLineAsync() is { } line
            && !line.Contains("keep trying", StringComparison.Ordinal)
        )
        {
            Assert.DoesNotContain("error:", line);
        }

        await influx.Launch();
        await influx.Write(meters.ToLines(4, 8));
        await Processes.Until(async () =>
            await StatusIs("drift")
            && (await influx.Query("SELECT measured_kw FROM replay WHERE asset = 'battery'")).Count == 8 * 96
        );
        await Processes.CtrlC(following, folder);

        Assert.Equal(130, (await Processes.Finish(following)).ExitCode);
        var once = await Processes.GridTwin(folder, common);
        Assert.Equal(1, once.ExitCode);
        Assert.True(
            JsonNode.DeepEquals(
                once.Json["drift"],
                JsonNode.Parse(File.ReadAllText(folder["live/summary.json"]))!["drift"]
            )
        );
        Assert.Equal(
            2,
            (
                await Processes.GridTwin(
                    folder,
                    [.. common, "--measurement", "a\"; DROP DATABASE gridtwin; --", "--where", "a=b' OR 'a'='a"]
                )
            ).ExitCode
        );
        Assert.True(await StatusIs("drift"));
    }
}
