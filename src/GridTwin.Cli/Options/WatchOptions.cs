using System.CommandLine;
using GridTwin.Control;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>The options for watching a run while it is simulated.</summary>
internal static class WatchOptions
{
    public static readonly Option<bool> Now = new("--now")
    {
        Description =
            "Write to InfluxDB with current timestamps instead of simulated ones, so that Grafana's \"last "
            + "hour\" shows the run.",
    };
    public static readonly Option<bool> Live = new("--live")
    {
        Description =
            "Show the run live on a local web page, where you can pause it, step it, change its speed and inject "
            + "faults.",
    };

    private const double DefaultLiveSpeed = 600;
    private const int AnyFreePort = 0;

    public static readonly Option<double?> Speed = OptionFactory.Number(
        "--speed",
        $"Run at this multiple of real time. [default: 1 with an OCPP backend or --modbus, "
            + $"{DefaultLiveSpeed} with --live, and otherwise as fast as possible]",
        min: 0.001,
        max: LiveServer.MaxSpeed
    );
    private static readonly Option<int?> Port = OptionFactory.Number<int>(
        "--port",
        "The port of the live page. [default: any free port]",
        min: 0,
        max: ushort.MaxValue
    );
    private static readonly Option<string?> RunTag = new("--run-tag")
    {
        HelpName = "name",
        Description =
            "The run's tag in InfluxDB. Runs that follow each other with --now can share one. [default: a tag of its "
            + "own]",
    };

    public static IEnumerable<Option> All => [Speed, Now, RunTag, Live, Port];

    /// <summary>Returns a multiple of real time, or null for a run that goes as fast as it can.</summary>
    public static double? ReadSpeed(ParseResult arguments)
    {
        if (arguments.GetValue(Speed) is { } speed)
            return speed;

        var hasBackend = Controllers.IsBackend(arguments.GetRequiredValue(SharedOptions.Controller));
        if (hasBackend || arguments.GetValue(BackendOptions.Modbus) is not null)
            return 1;
        return arguments.GetValue(Live) ? DefaultLiveSpeed : null;
    }

    public static string? ReadRunTag(ParseResult arguments)
    {
        var tag = arguments.GetValue(RunTag);
        var isPlain =
            tag is { Length: > 0 } && tag.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        if (tag is null || isPlain)
            return tag;
        throw InputError.About(RunTag, $"{Spelling.Quote(tag)} cannot be a tag.", "Use letters, digits, '-' and '_'.");
    }

    public static int ReadPort(ParseResult arguments) => arguments.GetValue(Port) ?? AnyFreePort;
}
