using System.Threading.Channels;

namespace GridTwin.Reporting;

/// <summary>
/// A bounded queue of batches in front of InfluxDB. The client's own batching writer is not used: its queue is
/// unbounded, and it drops failed batches silently.
/// </summary>
internal sealed class InfluxQueue : IAsyncDisposable
{
    private const int BatchPoints = 5000;
    private const int MaxBatches = 8;

    private readonly Channel<string[]> _batches = Channel.CreateBounded<string[]>(MaxBatches);
    private readonly InfluxTarget _target;
    private readonly Action<string> _reportLoss;
    private readonly CancellationTokenSource _stop;
    private readonly InfluxWriter _writer;
    private readonly Task _pump;
    private Exception? _failure;

    /// <summary>The queue gives up once a request has failed for good, or for as long as the target allows.</summary>
    /// <param name="target">Where the points go.</param>
    /// <param name="warn">Is told of delays.</param>
    /// <param name="reportLoss">Is told the cause and the fix at the first rejection, and on giving up.</param>
    /// <param name="cancellation">Stops the queue.</param>
    public InfluxQueue(
        InfluxTarget target,
        InfluxWarning warn,
        Action<string> reportLoss,
        CancellationToken cancellation
    )
    {
        _target = target;
        _reportLoss = reportLoss;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _writer = new InfluxWriter(target, warn, _stop.Token);
        _pump = Task.Run(PumpAsync, CancellationToken.None);
    }

    /// <summary>Sends all the lines, which number <paramref name="points"/>. Returns null if all were stored.</summary>
    public static async Task<UnsentPoints?> PublishAsync(
        InfluxTarget target,
        IEnumerable<string> lines,
        int points,
        InfluxWarning warn,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "influxdb");
        await using var queue = new InfluxQueue(target, warn, reportLoss: _ => { }, cancellation);
        await queue.AddAsync(lines).ConfigureAwait(false);
        queue._batches.Writer.TryComplete();
        await queue._pump.ConfigureAwait(false);
        return queue.UnsentOf(points);
    }

    /// <summary>Waits while the queue is full. Once the queue has given up, the rest is left out.</summary>
    public async Task AddAsync(IEnumerable<string> lines)
    {
        foreach (var batch in lines.Chunk(BatchPoints))
        {
            var isOpen = await _batches.Writer.WaitToWriteAsync().ConfigureAwait(false);
            if (!isOpen || !_batches.Writer.TryWrite(batch))
                return;
            Telemetry.QueueDepth.Record(_batches.Reader.Count);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _pump.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _writer.Dispose();
        _stop.Dispose();
    }

    private UnsentPoints? UnsentOf(int points)
    {
        if ((_failure ?? _writer.Rejection) is not { } cause)
            return null;

        var upTo = _writer.MayHaveStoredMore ? "Up to " : "";
        var count = $"{upTo}{points - _writer.StoredPoints} of {points} points";
        var message = $"{count} were not sent to InfluxDB at {_target.Url}: {CauseAndFix(cause)}";
        return new UnsentPoints(message, StoredAtStart: _writer.Rejection is null ? _writer.StoredPoints : 0);
    }

    private string CauseAndFix(Exception exception)
    {
        var cause = InfluxErrors.CauseOf(exception, _writer.AskedPause);
        return $"{cause}. {InfluxErrors.FixFor(exception, "--influx-bucket and --influx-org")}";
    }

    private async Task PumpAsync()
    {
        try
        {
            await _writer.PrepareAsync().ConfigureAwait(false);
            await foreach (var batch in _batches.Reader.ReadAllAsync(_stop.Token).ConfigureAwait(false))
            {
                var hadRejection = _writer.Rejection is not null;
                await _writer.WriteAsync(batch).ConfigureAwait(false);
                if (!hadRejection && _writer.Rejection is { } rejection)
                    _reportLoss($"InfluxDB at {_target.Url} is rejecting points: {CauseAndFix(rejection)}");
                Telemetry.QueueDepth.Record(_batches.Reader.Count);
            }
        }
        catch (Exception exception) when (InfluxErrors.IsRequestFailure(exception) && !_stop.IsCancellationRequested)
        {
            _failure = exception;
            _reportLoss($"The feed to InfluxDB at {_target.Url} has stopped: {CauseAndFix(exception)}");
        }
        finally
        {
            _batches.Writer.TryComplete();
        }
    }
}
