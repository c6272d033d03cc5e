using System.CommandLine;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>The options that say where in InfluxDB results are written, and where Grafana shows them.</summary>
internal static class InfluxOptions
{
    public static readonly Option<string?> Url = new("--influx")
    {
        HelpName = "url",
        Description =
            "Write the results to this InfluxDB server. "
            + "Credentials come from the environment: INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD.",
    };
    public static readonly Option<string> Bucket = new("--influx-bucket")
    {
        HelpName = "name",
        Description = "The InfluxDB bucket or database to write to.",
        DefaultValueFactory = _ => InfluxTarget.DefaultBucket,
    };
    public static readonly Option<string?> Organisation = new("--influx-org")
    {
        HelpName = "name",
        Description = "The organisation, for InfluxDB 2.x. [default: the environment variable INFLUX_ORG]",
    };
    public static readonly Option<string> Grafana = new("--grafana")
    {
        HelpName = "url",
        Description = "The URL of Grafana, used for the dashboard link that is printed.",
        DefaultValueFactory = _ => "http://localhost:3000",
    };

    private const int DefaultWaitSeconds = 10;

    // InfluxDB Cloud counts its quota over five minutes.
    private const int DefaultLongestPauseMinutes = 10;
    private static readonly Option<Duration?> Wait = OptionFactory.PositiveDuration(
        "--influx-wait",
        $"How long to keep trying after the run if InfluxDB accepts no data. [default: {DefaultWaitSeconds}s, or up to "
            + $"{DefaultLongestPauseMinutes}min where the server asks for a pause]"
    );

    public static IEnumerable<Option> All => [Url, Bucket, Organisation, Wait, Grafana];

    /// <summary>Returns null without <c>--influx</c>.</summary>
    public static InfluxTarget? ReadTarget(ParseResult arguments)
    {
        if (arguments.GetValue(Url) is not { } url)
            return null;

        var uri = ParseUrl(url, Url, Bucket);
        var bucket = arguments.GetValue(Bucket);
        if (string.IsNullOrWhiteSpace(bucket))
            throw InputError.About(Bucket, "The name is empty.", "Name a bucket or database.");

        var organisation = arguments.GetValue(Organisation) ?? Environment.GetEnvironmentVariable("INFLUX_ORG");
        var statedWait = arguments.GetValue(Wait)?.ToTimeSpan();
        return new InfluxTarget(uri, bucket, organisation, statedWait ?? TimeSpan.FromSeconds(DefaultWaitSeconds))
        {
            LongestAskedPause = statedWait is null ? TimeSpan.FromMinutes(DefaultLongestPauseMinutes) : TimeSpan.Zero,
        };
    }

    /// <summary>The errors never repeat the URL, because it may contain a password.</summary>
    public static Uri ParseUrl(string url, Option urlOption, Option bucketOption)
    {
        var withSlash = url.TrimEnd('/') + "/";
        if (!Uri.TryCreate(withSlash, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw InputError.About(
                urlOption,
                "This is not an http or https URL.",
                "Write it like http://127.0.0.1:8086."
            );
        }

        if (uri.UserInfo.Length > 0 || uri.Query.Length > 0)
        {
            throw InputError.About(
                urlOption,
                "The URL holds credentials or a query.",
                "Put credentials in INFLUX_TOKEN, or INFLUX_USERNAME and INFLUX_PASSWORD, "
                    + $"and name the database with {bucketOption.Name}."
            );
        }

        return uri;
    }
}
