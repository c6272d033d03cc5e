using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// Keeps a replay up to date with a live database. If reading or writing fails, it keeps trying, and catches up when
/// the database is back.
/// </summary>
/// <param name="call">The call of <c>replay --follow</c>.</param>
/// <param name="source">The database to read.</param>
/// <param name="target">The database to which results are written, if any.</param>
/// <param name="folder">Is rewritten whenever there is new telemetry.</param>
internal sealed class ReplayFollower(Invocation call, MeasuredSource source, InfluxTarget? target, string folder)
{
    private string? _reportedStatuses;
    private Instant _publishSince = Instant.MinValue;
    private bool _hasUnpublishedResults;
    private bool _isFailing;

    /// <summary>Null until there is some telemetry.</summary>
    public ReplayFolder? LatestResults { get; private set; }

    public async Task RunUntilCancelledAsync(Duration pollInterval)
    {
        while (!call.Cancellation.IsCancellationRequested)
        {
            try
            {
                await ReplayNewTelemetryAsync().ConfigureAwait(false);
                await PublishAsync().ConfigureAwait(false);
                RecordSuccess();
            }
            catch (OutsideFailureException exception)
            {
                RecordFailure(exception);
            }
            catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested)
            {
                return;
            }

            var pause = Task.Delay(pollInterval.ToTimeSpan(), call.Cancellation);
            await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReplayNewTelemetryAsync()
    {
        var measured = await source.ReadNewAsync().ConfigureAwait(false);
        if (measured is null)
            return;

        var (replay, results) = ReplayCommand.ReplayInto(folder, call, source, measured);
        LatestResults = results;
        _hasUnpublishedResults = true;

        var statuses = string.Join('\n', replay.Drifts.Select(drift => $"{drift.Asset} {drift.Signal} {drift.Status}"));
        if (statuses != _reportedStatuses)
            call.Terminal.Note($"{Text.Local(measured.Steps.End, measured.Steps.Zone)}: {results.Verdict}");
        _reportedStatuses = statuses;
    }

    private async Task PublishAsync()
    {
        if (target is null || !_hasUnpublishedResults)
            return;

        var (run, points) = StoredRun.InFolder(folder, _publishSince);
        var lines = new InfluxPoints(run, _publishSince).Lines();
        var publishing = InfluxQueue.PublishAsync(target, lines, points, Warn, call.Cancellation);
        if (await publishing.ConfigureAwait(false) is { } unsent)
            throw new OutsideFailureException(unsent.Message);
        _hasUnpublishedResults = false;

        // Late readings can still change the most recent results, so those are sent again next time.
        _publishSince = run.End - MeasuredSource.MaxLateness - TelemetryBlock.MinLength;
    }

    private void RecordSuccess()
    {
        if (_isFailing)
            call.Terminal.Note("Replay is working again.");
        _isFailing = false;
    }

    private void RecordFailure(OutsideFailureException exception)
    {
        if (!_isFailing)
            Warn(exception.Message, "GridTwin will keep trying.");
        _isFailing = true;
    }

    private void Warn(string cause, string fix) => call.Terminal.Warn(ReplayCommand.Follow.Name, cause, fix);
}
