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

    /// <summary>Returns a summary of what was sent. Without <c>--influx</c> it does nothing and returns null.</summary>
    public async Task<JsonObject?> SendAsync(string folder, CancellationToken cancellation)
    {
        if (Target is null)
            return null;

        var (run, points) = StoredRun.InFolder(folder);
        try
        {
            var writing = Task.Run(() => InfluxQueue.PublishAsync(Target, run, points, cancellation), cancellation);
            await terminal.WithProgressAsync("Writing to InfluxDB", writing).ConfigureAwait(false);
        }
        catch (OutsideFailureException exception)
        {
            var message = $"{exception.Message} To send them later: {PublishCommandLine(folder)}";
            throw new OutsideFailureException(message, exception);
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

    private string PublishCommandLine(string folder)
    {
        var destination = arguments.WordsFor(InfluxOptions.Url, InfluxOptions.Bucket, InfluxOptions.Organisation);
        return Provenance.CommandLine(["publish", folder, .. destination]);
    }
}
