using System.CommandLine;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin replay</c> compares the twin's models with a real site's telemetry, to detect drift.</summary>
internal static class ReplayCommand
{
    private const string Name = "replay";
    private const int DefaultPollSeconds = 10;

    private static readonly Duration DefaultFollowWindow = Duration.FromDays(30);
    private static readonly Option<double?> Tolerance = OptionFactory.Number(
        "--tolerance",
        "The fraction by which an asset may differ from its model before it counts as drift. "
            + $"[default: {Text.Number(Drift.DefaultTolerance)}]",
        min: 0.0,
        max: 1.0
    );
    public static readonly Option<bool> Follow = new("--follow")
    {
        Description = "Keep reading new telemetry from InfluxDB until Ctrl-C.",
    };
    private static readonly Option<Duration?> PollEvery = OptionFactory.PositiveDuration(
        "--poll-every",
        $"How often --follow checks for new telemetry. [default: {DefaultPollSeconds}s]"
    );

    public static Command Create() =>
        TwinCommand.Create(
            Name,
            description: "Replay a real site's telemetry through the twin's models, and flag the assets that "
                + "have drifted from them.",
            example: "gridtwin replay site.yaml --measured meters.csv",
            options: [.. MeasuredSource.Options, Tolerance, Follow, PollEvery, .. ResultWriter.Options],
            call => call.Arguments.GetValue(Follow) ? FollowAsync(call) : ReplayOnceAsync(call)
        );

    /// <summary>Replays the telemetry, and writes the results into the folder.</summary>
    public static (Replay Replay, ReplayFolder Results) ReplayInto(
        string folder,
        Invocation call,
        MeasuredSource source,
        MeasuredSite measured
    )
    {
        var replay = new Replay(measured, call.Arguments.GetValue(Tolerance) ?? Drift.DefaultTolerance);
        var provenance = source.CreateProvenance(measured, Tolerance) with { Controller = Name };
        var results = new ReplayFolder(replay, provenance);
        ResultFolder.Write(folder, results.Files(), call.Cancellation);
        return (replay, results);
    }

    private static async Task<int> ReplayOnceAsync(Invocation call)
    {
        var terminal = call.Terminal;
        var source = new MeasuredSource(call);
        var publisher = new InfluxPublisher(call.Arguments, terminal);
        var chooseFolder = OutFolder.Prepare(call, Name, ReplayFolder.OwnNames);

        var measured = await source.ReadAsync().ConfigureAwait(false);
        var folder = chooseFolder();
        var (replay, results) = ReplayInto(folder, call, source, measured);

        terminal.PrintJson(results.Summary());
        foreach (var table in results.Tables)
            terminal.Show(table.Display);
        terminal.Say(results.Verdict);
        terminal.Note($"Report: {OutFolder.ReportPathIn(folder)}");
        await publisher.SendAsync(folder, call.Cancellation).ConfigureAwait(false);
        return replay.HasDrift ? ExitCode.NotMet : ExitCode.Done;
    }

    private static async Task<int> FollowAsync(Invocation call)
    {
        var source = new MeasuredSource(call, DefaultFollowWindow);
        var target = InfluxOptions.ReadTarget(call.Arguments);
        if (!source.IsDatabase)
            throw InputError.About(Follow, "Only a database can be followed.", "Give --measured the URL of InfluxDB.");

        var chooseFolder = OutFolder.Prepare(call, Name, ReplayFolder.OwnNames);
        var folder = chooseFolder();
        call.Terminal.Note($"Following until Ctrl-C. Report: {OutFolder.ReportPathIn(folder)}");

        var pollInterval = call.Arguments.GetValue(PollEvery) ?? Duration.FromSeconds(DefaultPollSeconds);
        var follower = new ReplayFollower(call, source, target, folder);
        await follower.RunUntilCancelledAsync(pollInterval).ConfigureAwait(false);

        if (follower.LatestResults is { } results)
            call.Terminal.PrintJson(results.Summary());
        return call.Terminal.Fail("Interrupted.", ExitCode.Interrupted);
    }
}
