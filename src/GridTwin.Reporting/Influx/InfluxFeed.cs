using System.Threading.Channels;

namespace GridTwin.Reporting;

/// <summary>
/// Streams a paced run to InfluxDB without ever holding it up. Only the newest snapshot of the run is kept waiting. It
/// contains all the earlier ones, so nothing is lost while the database is down.
/// </summary>
internal sealed class InfluxFeed : IAsyncDisposable
{
    private static readonly TimeSpan OutageWorthAWarning = TimeSpan.FromSeconds(1);

    private readonly Channel<RunFindings> _newest = Channel.CreateBounded<RunFindings>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly InfluxQueue _queue;
    private readonly Task _feeding;

    /// <summary>An outage, rejected points and the feed's end are told to <paramref name="warn"/> at once.</summary>
    public InfluxFeed(InfluxTarget target, InfluxWarning warn)
    {
        var patientTarget = target with { RetryFor = TimeSpan.MaxValue, WarnAfter = OutageWorthAWarning };
        void ReportLoss(string causeAndFix) => warn(causeAndFix, "The run goes on, and is sent whole when it ends.");

        _queue = new InfluxQueue(patientTarget, warn, ReportLoss, CancellationToken.None);
        _feeding = Task.Run(FeedAsync);
    }

    public void Show(RunFindings soFar) => _newest.Writer.TryWrite(soFar);

    /// <summary>What is still queued is dropped, since the finished run is published whole.</summary>
    public async ValueTask DisposeAsync()
    {
        _newest.Writer.TryComplete();
        await _queue.DisposeAsync().ConfigureAwait(false);
        await _feeding.ConfigureAwait(false);
    }

    private async Task FeedAsync()
    {
        var since = Instant.MinValue;
        await foreach (var findings in _newest.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            var files = RunFolder.Files(findings, Summary.Of(findings, elapsed: TimeSpan.Zero));
            var points = new InfluxPoints(StoredRun.InMemory(files), since);
            await _queue.AddAsync(points.Lines()).ConfigureAwait(false);
            since = findings.Record.Site.Time.End;
        }
    }
}
