using GridTwin.Reporting;

namespace GridTwin.Tests;

/// <summary>Reading from and writing to a real server whose limits are set low.</summary>
public sealed class InfluxLimitTests(InfluxLimitTests.LimitedServer server)
    : IClassFixture<InfluxLimitTests.LimitedServer>
{
    private static readonly Site Site = TwinOf(Meters.Twin).Expected;

    [Fact]
    public async Task A_reply_that_the_server_cuts_short_is_read_on_in_pages()
    {
        var influx = await server.Influx;

        // Three assets an instant, so a page of 200 rows ends within one.
        string[] assets = ["battery", "grid", "roof"];
        await influx.Write(
            from quarter in Enumerable.Range(0, 160)
            from asset in assets
            select $"paged,asset={asset} power_kw={quarter} {At(quarter / 4.0).ToUnixTimeSeconds()}"
        );
        var measurements = new Measurements(Site);
        await new InfluxSource(Target(influx, "gridtwin"), "paged", []).ReadAsync(measurements, since: null, default);

        Assert.Equal(200, (await influx.Query("SELECT * FROM paged")).Count);
        Assert.Equal(480, measurements.Changes);
    }

    [Fact]
    public async Task An_instant_with_more_rows_than_a_reply_holds_is_refused()
    {
        var influx = await server.Influx;
        await influx.Write(Enumerable.Range(0, 201).Select(meter => $"wide,asset=m{meter} power_kw=1 1767571200"));
        var source = new InfluxSource(Target(influx, "gridtwin"), "wide", []);

        var failure = await Assert.ThrowsAsync<OutsideFailureException>(() =>
            source.ReadAsync(new Measurements(Site), since: null, default)
        );
        Assert.Contains("max-row-limit", failure.Message);
    }

    [Fact]
    public async Task A_batch_that_is_too_large_is_split()
    {
        var influx = await server.Influx;
        var padding = new string('x', 250);
        var lines = Enumerable.Range(0, 6000).Select(second => Line($"big v=1,text=\"{padding}\"", second / 3600.0));

        Assert.Null(await Publish(Target(influx, "split"), [.. lines]));
        Assert.Equal(6000, (int)(await influx.Query("SELECT count(v) FROM big", "split"))[0][1]!);
    }

    [Fact]
    public async Task A_point_that_is_too_large_by_itself_is_named_as_that()
    {
        var influx = await server.Influx;
        var unsent = await Publish(
            Target(influx, "huge"),
            [Line("m v=1", 0), Line($"m t=\"{new string('x', 1_100_000)}\"", 1)]
        );

        Assert.StartsWith("1 of 2 points", unsent?.Message);
        Assert.Contains("one point exceeds it", unsent?.Message);
    }

    [Fact]
    public async Task After_a_type_conflict_the_rest_is_sent_and_the_count_is_true()
    {
        var influx = await server.Influx;
        var target = Target(influx, "conflict");
        Assert.Null(await Publish(target, [Line("clash v=1i", 0), Line("clash v=1i", 24 * 7)]));

        // The first batch has conflicts in two weekly shards, of which the server reports one.
        var clashes = Enumerable.Range(1, 5).SelectMany(hour => new[] { hour, (24 * 7) + hour });
        var good = Enumerable.Range(0, 6000).Select(minute => Line("good v=1", minute / 60.0));
        var unsent = await Publish(target, [.. clashes.Select(hour => Line("clash v=1.5", hour)), .. good]);

        Assert.StartsWith("10 of 6010 points were not sent", unsent?.Message);
        Assert.Contains("another type", unsent?.Message);
        Assert.Equal(0, unsent?.StoredAtStart);
        Assert.Equal(6000, (int)(await influx.Query("SELECT count(v) FROM good", "conflict"))[0][1]!);
    }

    private static InfluxTarget Target(Influxd influx, string bucket) =>
        new(new Uri(influx.Url), bucket, Organisation: null, RetryFor: TimeSpan.FromSeconds(30));

    private static string Line(string point, double hours) => $"{point} {At(hours).ToUnixTimeSeconds()}000000000";

    private static Task<UnsentPoints?> Publish(InfluxTarget target, string[] lines) =>
        InfluxQueue.PublishAsync(target, lines, lines.Length, warn: (_, _) => { }, default);

    public sealed class LimitedServer : IDisposable
    {
        internal Task<Influxd> Influx { get; } =
            Influxd.Start(httpSettings: "max-row-limit = 200\nmax-body-size = 1000000");

        public void Dispose()
        {
            if (Influx.IsCompletedSuccessfully)
                Influx.Result.Dispose();
        }
    }
}
