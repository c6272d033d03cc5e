using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>
/// Sends a finished folder to InfluxDB. Create it before the work, so that a bad option is refused at once.
/// </summary>
internal sealed class InfluxPublisher(ParseResult arguments, Terminal terminal)
{
    public const string OverviewDashboard = "overview";

    /// <summary>Null without <c>--influx</c>.</summary>
    public InfluxTarget? Target { get; } = InfluxOptions.ReadTarget(arguments);

    public string GrafanaLink(string dashboard, string run, Instant from, Instant to)
    {
        var server = arguments.GetRequiredValue(InfluxOptions.Grafana).TrimEnd('/');
        var fromMs = from.ToUnixTimeMilliseconds();

        // The extra millisecond keeps the last point inside the range.
        var toMs = to.ToUnixTimeMilliseconds() + 1;
        return $"{server}/d/gridtwin-{dashboard}?var-run={Uri.EscapeDataString(run)}&from={fromMs}&to={toMs}";
    }

    public void Warn(string cause, string fix) => terminal.Warn(InfluxOptions.Url.Name, cause, fix);

    /// <summary>
    /// Sends all but the first <paramref name="skipped"/> points, and returns a summary of that. Without
    /// <c>--influx</c> it does nothing and returns null.
    /// </summary>
    public async Task<JsonObject?> SendAsync(string folder, CancellationToken cancellation, int skipped = 0)
    {
        if (Target is null)
            return null;

        var (run, allPoints) = StoredRun.InFolder(folder);
        var points = Math.Max(0, allPoints - skipped);
        var lines = new InfluxPoints(run, since: Instant.MinValue).Lines().Skip(skipped);
        var writing = Task.Run(() => InfluxQueue.PublishAsync(Target, lines, points, Warn, cancellation), cancellation);
        if (await terminal.WithProgressAsync("Writing to InfluxDB", writing).ConfigureAwait(false) is { } unsent)
        {
            var command = PublishCommandLine(folder, skipped + unsent.StoredAtStart);
            throw new OutsideFailureException($"{unsent.Message} To send them later: {command}");
        }

        var link = GrafanaLink(DashboardFor(run), run.Tag, run.TimeAxis.Of(run.Start), run.TimeAxis.Of(run.End));
        terminal.Note($"InfluxDB: {Text.Count(points, "point")} in {Target.Bucket}, tagged run={run.Tag}");
        terminal.Note($"Grafana: {link}");
        return new JsonObject
        {
            ["format"] = Summary.Format,
            ["status"] = "published",
            ["run"] = run.Tag,
            ["points"] = points,
            ["grafana"] = link,
        };
    }

    private static string DashboardFor(StoredRun run)
    {
        if (run.IsReplay)
            return "replay";
        return run.IsCampaign ? "controllers" : OverviewDashboard;
    }

    private string PublishCommandLine(string folder, int storedPoints)
    {
        var destination = arguments.WordsFor(InfluxOptions.Url, InfluxOptions.Bucket, InfluxOptions.Organisation);
        string[] skip = storedPoints > 0 ? [PublishCommand.Skip.Name, $"{storedPoints}"] : [];
        return Provenance.CommandLine(["publish", folder, .. destination, .. skip]);
    }
}
