using System.CommandLine;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>The options for watching a run while it is simulated.</summary>
internal static class WatchOptions
{
    public static readonly Option<bool> Now = new("--now")
    {
        Description = "Stamp InfluxDB's points with the wall clock, so that Grafana's \"last hour\" shows the run.",
    };
    public static readonly Option<bool> Live = new("--live")
    {
        Description = "Serve the report on loopback as the run goes, with pause, step, speed and faults.",
    };

    private const double DefaultLiveSpeed = 600;
    private const int AnyFreePort = 0;

    private static readonly Option<double?> Speed = OptionFactory.Number(
        "--speed",
        $"Pace the run at this multiple of the wall clock: as fast as it goes, or {DefaultLiveSpeed} with --live.",
        min: 0.001,
        max: LiveServer.FastestSpeed
    );
    private static readonly Option<int?> Port = OptionFactory.Number<int>(
        "--port",
        "The live page's port: any free one.",
        min: 0,
        max: ushort.MaxValue
    );

    public static IEnumerable<Option> All => [Speed, Now, Live, Port];

    /// <summary>Returns a multiple of real time, or null for a run that goes as fast as it can.</summary>
    public static double? ReadSpeed(ParseResult arguments)
    {
        if (arguments.GetValue(Speed) is { } speed)
            return speed;
        return arguments.GetValue(Live) ? DefaultLiveSpeed : null;
    }

    public static int ReadPort(ParseResult arguments) => arguments.GetValue(Port) ?? AnyFreePort;
}
