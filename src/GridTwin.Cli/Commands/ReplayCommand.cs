using System.CommandLine;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class ReplayCommand
{
    private static readonly Option<double?> Tolerance = SharedOptions.NumberOption(
        "--tolerance",
        $"The share by which an asset may depart from its model: {Text.Number(Drift.DefaultTolerance)}.",
        0.0,
        1.0
    );
    private static readonly Option<bool> Follow = new("--follow")
    {
        Description = "Keep up with a live database until Ctrl-C.",
    };
    private static readonly Option<Duration?> Poll = SharedOptions.DurationOption(
        "--poll-every",
        "How often --follow asks for new telemetry: 10s."
    );

    public static Command Create() =>
        TwinCommand.Create(
            "replay",
            "Drive the plant with a real site's telemetry, and flag what has drifted from the twin.",
            "gridtwin replay site.yaml --measured meters.csv",
            [.. MeasuredSource.Options, Tolerance, Follow, Poll, .. ResultWriter.Options],
            call => call.Arguments.GetValue(Follow) ? FollowAsync(call) : OnceAsync(call)
        );

    private static (Replay Replay, ReplayFolder Results) Write(
        Invocation call,
        MeasuredSource source,
        MeasuredSite measured,
        string folder
    )
    {
        var replay = new Replay(measured, call.Arguments.GetValue(Tolerance) ?? Drift.DefaultTolerance);
        var results = new ReplayFolder(replay, source.Provenance(measured, Tolerance) with { Controller = "replay" });
        SafeFiles.Write(folder, results.Files(), call.Cancellation);
        return (replay, results);
    }

    private static async Task<int> OnceAsync(Invocation call)
    {
        var (source, publishing, chooseFolder) = (
            new MeasuredSource(call),
            new InfluxPublisher(call.Arguments, call.Terminal),
            OutFolder.Choose(call, "replay", ReplayFolder.OwnNames)
        );
        var (measured, folder) = (await source.ReadAsync().ConfigureAwait(false), chooseFolder());
        var (replay, results) = Write(call, source, measured, folder);
        call.Terminal.Document(results.Summary());
        foreach (var sheet in results.Sheets)
            call.Terminal.Show(sheet.Listing);
        call.Terminal.Say(results.Verdict);
        call.Terminal.Note($"Report: {Path.GetFullPath(Path.Combine(folder, OutputFile.Report))}");
        await publishing.SendAsync(folder, call.Cancellation).ConfigureAwait(false);
        return replay.HasDrift ? ExitCode.NotMet : ExitCode.Done;
    }

    /// <summary>What was read while the database took no writes, or was written to it while it gave no answers, is caught up on.</summary>
    private static async Task<int> FollowAsync(Invocation call)
    {
        var (terminal, source, target) = (
            call.Terminal,
            new MeasuredSource(call, Duration.FromDays(30)),
            new InfluxPublisher(call.Arguments, call.Terminal).Target
        );
        if (!source.IsDatabase)
        {
            throw new InputException(
                new(Follow.Name, 0),
                "Only a database can be followed.",
                "Give --measured the URL of InfluxDB."
            );
        }

        var folder = OutFolder.Choose(call, "replay", ReplayFolder.OwnNames)();
        terminal.Note($"Following until Ctrl-C. Report: {Path.GetFullPath(Path.Combine(folder, OutputFile.Report))}");

        var (latest, flagged, trouble) = ((ReplayFolder?)null, (string?)null, (string?)null);
        var (sentUntil, isUnsent) = (Instant.MinValue, false);
        while (!call.Cancellation.IsCancellationRequested)
        {
            try
            {
                if (await source.ReadNewAsync().ConfigureAwait(false) is { } measured)
                {
                    (var replay, latest) = Write(call, source, measured, folder);
                    var statuses = string.Join(
                        '\n',
                        replay.Drifts.Select(drift => $"{drift.Asset} {drift.Signal} {drift.Status}")
                    );
                    if (statuses != flagged)
                        terminal.Note($"{Text.Local(measured.Steps.End, measured.Steps.Zone)}: {latest.Verdict}");
                    (flagged, isUnsent) = (statuses, target is not null);
                }

                if (isUnsent && target is not null)
                {
                    var (run, points) = StoredRun.InFolder(folder, sentUntil);
                    await InfluxQueue
                        .PublishAsync(target, run, points, call.Cancellation, sentUntil)
                        .ConfigureAwait(false);
                    (sentUntil, isUnsent) = (run.End - MeasuredSource.Lateness - TelemetryBlock.Shortest, false);
                }

                if (trouble is not null)
                    terminal.Note("It works again.");
                trouble = null;
            }
            catch (OutsideFailureException exception)
            {
                if (trouble is null)
                    terminal.Warn([new(new(Follow.Name, 0), exception.Message, "It is tried again.", IsWarning: true)]);
                trouble = exception.Message;
            }
            catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested)
            {
                break;
            }

            await Task.Delay(
                    (call.Arguments.GetValue(Poll) ?? Duration.FromSeconds(10)).ToTimeSpan(),
                    call.Cancellation
                )
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (latest is not null)
            terminal.Document(latest.Summary());
        return terminal.Fail("Interrupted.", ExitCode.Interrupted);
    }
}
