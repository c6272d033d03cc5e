using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>The InfluxDB options, and sending a finished folder there. They are read before the work, so that a bad one costs no time.</summary>
internal sealed class InfluxPublisher(ParseResult arguments, Terminal terminal)
{
    public static readonly Option<string?> Influx = new("--influx")
    {
        HelpName = "url",
        Description = "Write to InfluxDB, with credentials from INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD.",
    };
    private static readonly Option<string> Bucket = new("--influx-bucket")
    {
        HelpName = "name",
        Description = "The bucket or database.",
        DefaultValueFactory = _ => InfluxTarget.DefaultBucket,
    };
    private static readonly Option<string?> Organisation = new("--influx-org")
    {
        HelpName = "name",
        Description = "The organisation, for InfluxDB 2.x: INFLUX_ORG.",
    };
    private static readonly Option<Duration?> Patience = SharedOptions.DurationOption(
        "--influx-wait",
        "How long to wait, after the run, for a database that takes nothing: 10s."
    );
    private static readonly Option<string> Grafana = new("--grafana")
    {
        HelpName = "url",
        Description = "Where Grafana is, for the link that is printed.",
        DefaultValueFactory = _ => "http://localhost:3000",
    };

    public static IEnumerable<Option> Options => [Influx, Bucket, Organisation, Patience, Grafana];

    public InfluxTarget? Target { get; } = arguments.GetValue(Influx) is { } url ? TargetOf(url, arguments) : null;

    public string Link(string dashboard, string run, Instant from, Instant to) =>
        $"{arguments.GetRequiredValue(Grafana).TrimEnd('/')}/d/gridtwin-{dashboard}?var-run={Uri.EscapeDataString(run)}&from={from.ToUnixTimeMilliseconds()}&to={to.ToUnixTimeMilliseconds() + 1}";

    /// <summary>Does nothing, and returns null, without <c>--influx</c>.</summary>
    public async Task<JsonObject?> SendAsync(string folder, CancellationToken cancellation)
    {
        if (Target is null)
            return null;

        var (run, points) = StoredRun.InFolder(folder);
        try
        {
            await terminal
                .WithProgressAsync(
                    "Writing to InfluxDB",
                    () => null,
                    Task.Run(
                        async () =>
                        {
                            await InfluxQueue.PublishAsync(Target, run, points, cancellation).ConfigureAwait(false);
                            return points;
                        },
                        cancellation
                    )
                )
                .ConfigureAwait(false);
        }
        catch (OutsideFailureException exception)
        {
            throw new OutsideFailureException(
                $"{exception.Message} To send them later: {Provenance.CommandLine(["publish", folder, .. Invocation.Given(arguments, Influx, Bucket, Organisation)])}",
                exception
            );
        }

        var link = Link(
            run.IsReplay ? "replay"
                : run.IsCampaign ? "controllers"
                : "overview",
            run.Tag,
            run.Stamps.Of(run.Start),
            run.Stamps.Of(run.End)
        );
        terminal.Note($"InfluxDB: {Text.Count(points, "point")} in {Target.Bucket}, tagged run={run.Tag}");
        terminal.Note($"Grafana: {link}");
        return new()
        {
            ["format"] = Summary.Format,
            ["status"] = "published",
            ["run"] = run.Tag,
            ["points"] = points,
            ["grafana"] = link,
        };
    }

    // The URL is never echoed here, since it may hold a password.
    public static Uri UrlOf(string url, string option, string bucketOption)
    {
        if (
            !Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var uri)
            || uri.Scheme is not ("http" or "https")
        )
        {
            throw new InputException(
                new(option, 0),
                "This is not an http or https URL.",
                "Write it like http://127.0.0.1:8086."
            );
        }

        return uri.UserInfo.Length > 0 || uri.Query.Length > 0
            ? throw new InputException(
                new(option, 0),
                "The URL holds credentials or a query.",
                $"Put credentials in INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD, and name the database with {bucketOption}."
            )
            : uri;
    }

    private static InfluxTarget TargetOf(string url, ParseResult arguments)
    {
        var uri = UrlOf(url, Influx.Name, Bucket.Name);
        if (string.IsNullOrWhiteSpace(arguments.GetValue(Bucket)))
            throw new InputException(new(Bucket.Name, 0), "The name is empty.", "Name a bucket or database.");
        return new(
            uri,
            arguments.GetRequiredValue(Bucket),
            arguments.GetValue(Organisation) ?? Environment.GetEnvironmentVariable("INFLUX_ORG"),
            arguments.GetValue(Patience)?.ToTimeSpan() ?? TimeSpan.FromSeconds(10)
        );
    }
}
