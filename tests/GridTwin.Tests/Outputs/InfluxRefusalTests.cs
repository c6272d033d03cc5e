using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Web;
using GridTwin.Reporting;

namespace GridTwin.Tests;

/// <summary>What InfluxDB Cloud and InfluxDB 3 are documented to answer, played by a mock.</summary>
public sealed partial class InfluxRefusalTests : IDisposable
{
    private const long NanosecondsPerHour = NodaConstants.NanosecondsPerHour;

    private readonly Scratch _folder = new();
    private readonly Receiver _server = new();
    private readonly List<string> _warnings = [];

    private InfluxTarget Target => new(new Uri(_server.Url), "gridtwin", Organisation: null, RetryFor: TimeSpan.Zero);

    private List<string> Writes =>
        [.. _server.Requests.Where(request => IsWrite(request.Path)).Select(request => request.Body)];

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_pause_that_the_server_asks_for_is_kept(bool asDate)
    {
        var clock = new Stopwatch();
        _server.Answer = path =>
        {
            if (!IsWrite(path) || Writes.Count > 1)
                return new Reply(204);
            clock.Start();
            return new Reply(429, RetryAfter: asDate ? $"{DateTimeOffset.UtcNow.AddSeconds(2):r}" : "1");
        };
        var target = Target with { LongestAskedPause = TimeSpan.FromMinutes(1), WarnAfter = TimeSpan.FromSeconds(1) };

        Assert.Null(await Publish(target, points: 3));
        Assert.Equal(2, Writes.Count);
        Assert.True(clock.Elapsed > TimeSpan.FromSeconds(0.95));
        Assert.Contains("asks for a pause", Assert.Single(_warnings));
    }

    [Fact]
    public async Task A_rejection_without_a_count_is_reported_as_a_bound_and_later_batches_are_sent()
    {
        var partial = new Reply(400, """{"code":"invalid","message":"partial write has occurred"}""");
        _server.Answer = path => IsWrite(path) && Writes.Count == 1 ? partial : new Reply(204);

        Assert.StartsWith("Up to 5000 of 5007 points", (await Publish(Target, points: 5007))?.Message);
    }

    [Fact]
    public async Task After_too_long_a_pause_the_advice_sends_just_the_rest()
    {
        _folder.Write("t.yaml", Yaml($"{BigGrid}\nload: {{type: load, power_kw: 1}}", hours: 2600));
        _server.Answer = path =>
            Writes.Count == 2 && IsWrite(path) ? new Reply(429, RetryAfter: "3600") : new Reply(204);
        string[] run = ["run", "t.yaml", "--controller", "uncontrolled", "--influx", _server.Url];

        var refused = await Processes.GridTwin(_folder, run);
        Assert.Equal(3, refused.ExitCode);
        Assert.Contains("asks for a pause of 1h", refused.Error);

        var advice = ChildProcess.Words(refused.Error.Split("later: ")[1]).Skip(1);
        Assert.Equal(0, (await Processes.GridTwin(_folder, [.. advice])).ExitCode);
        Assert.Equal(3, Writes.Count);
        Assert.Equal(Writes[1], Writes[2]);
    }

    [Fact]
    public async Task A_feed_that_is_refused_says_so_while_the_run_goes_on()
    {
        _folder.Write("t.yaml", Yaml(BigGrid, hours: 240));
        _server.Answer = path => new Reply(IsWrite(path) ? 401 : 204);
        string[] command = ["run", "t.yaml", "--controller", "llf", "--speed", "7200", "--influx", _server.Url];
        using var run = Processes.StartGridTwin(_folder, [], command);
        _folder.Own(run);

        var line = "";
        while (line?.Contains("has stopped", StringComparison.Ordinal) == false)
            line = await run.StandardError.ReadLineAsync();

        Assert.Contains("INFLUX_TOKEN", line);
        Assert.False(Directory.Exists(_folder["runs"]));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(500)]
    public async Task A_period_with_more_files_than_a_query_may_read_is_read_in_parts(int status)
    {
        var hours = Enumerable.Range(0, 300).Select(hour => At(hour).ToUnixTimeSeconds() / 3600).ToList();
        _server.Answer = path =>
            path == "/ping" ? new Reply(204) : AnswerFrom(hours, HttpUtility.UrlDecode(path), status);
        var source = new InfluxSource(Target, "telemetry", []);
        var measurements = new Measurements(TwinOf(Meters.Twin).Expected);

        await source.ReadAsync(measurements, since: null, default);

        Assert.Equal(300, measurements.Changes);
        Assert.Equal(At(299), await source.NewestAsync(default));
    }

    private static bool IsWrite(string path) => path.Contains("write", StringComparison.Ordinal);

    /// <summary>A server with a reading an hour, which reads at most 72 hours of them for one query.</summary>
    private static Reply AnswerFrom(List<long> hours, string query, int refusalStatus)
    {
        var times = hours.Select(hour => hour * NanosecondsPerHour).ToList();
        foreach (Match bound in TimeBound().Matches(query))
        {
            var limit = long.Parse(bound.Groups[2].Value);
            times.RemoveAll(time => bound.Groups[1].Value == "<" ? time >= limit : time < limit);
        }

        if (times.Count > 72)
            return new Reply(refusalStatus, """{"results":[{"error":"Query would exceed file limit of 432 files"}]}""");

        var chosen = query.Contains("DESC", StringComparison.Ordinal) ? times.TakeLast(1) : times;
        var values = JsonSerializer.Serialize(chosen.Select(time => new object[] { time, "roof", 1 }));
        return new Reply(
            200,
            $$"""{"results":[{"series":[{"columns":["time","asset","power_kw"],"values":{{values}}}]}]}"""
        );
    }

    [GeneratedRegex(@"time (<|>=) (\d+)")]
    private static partial Regex TimeBound();

    private Task<UnsentPoints?> Publish(InfluxTarget target, int points)
    {
        var lines = Enumerable.Range(0, points).Select(time => $"m v=1 {time}");
        return InfluxQueue.PublishAsync(target, lines, points, (cause, _) => _warnings.Add(cause), default);
    }
}
