using System.Diagnostics;
using System.Threading.Channels;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;

namespace GridTwin.Reporting;

/// <summary>
/// A bounded queue of batches in front of InfluxDB, which retries with exponential back-off. The client's own batching
/// writer is not used: its queue is unbounded, and it drops failed batches silently.
/// </summary>
internal sealed class InfluxQueue : IAsyncDisposable
{
    private const int BatchPoints = 5000;
    private const int MaxBatches = 8;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(125);
    private static readonly TimeSpan MaxBackOff = TimeSpan.FromSeconds(4);

    private readonly Channel<string[]> _batches = Channel.CreateBounded<string[]>(MaxBatches);
    private readonly CancellationTokenSource _stop;
    private readonly Task _pump;
    private int _sentPoints;

    /// <summary>
    /// The queue gives up once a request has kept failing for <paramref name="retryFor"/>, or the database has refused
    /// a batch for good.
    /// </summary>
    public InfluxQueue(InfluxTarget target, TimeSpan retryFor, CancellationToken cancellation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _pump = Task.Run(() => PumpAsync(target, retryFor), CancellationToken.None);
    }

    /// <summary>Sends all points, or throws <see cref="OutsideFailureException"/> with the number unsent.</summary>
    public static async Task PublishAsync(
        InfluxTarget target,
        StoredRun run,
        int points,
        CancellationToken cancellation,
        Instant? since = null
    )
    {
        using var activity = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "influxdb");
        await using var queue = new InfluxQueue(target, target.RetryFor, cancellation);
        await queue.AddAsync(new InfluxPoints(run, since ?? Instant.MinValue).Lines()).ConfigureAwait(false);
        queue._batches.Writer.TryComplete();
        try
        {
            await queue._pump.ConfigureAwait(false);
        }
        catch (Exception exception)
            when (InfluxErrors.IsRequestFailure(exception) && !cancellation.IsCancellationRequested)
        {
            var unsent = points - queue._sentPoints;
            var cause = exception.Message.TrimEnd('.', '\n');
            var fix = InfluxErrors.FixFor(exception, "--influx-bucket and --influx-org");
            throw new OutsideFailureException(
                $"{unsent} of {points} points were not sent to InfluxDB at {target.Url}: {cause}. {fix}",
                exception
            );
        }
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
        _stop.Dispose();
    }

    private static InfluxDBClientOptions ClientOptions(InfluxTarget target, HttpClient http) =>
        new(target.Url.AbsoluteUri)
        {
            HttpClient = http,
            Bucket = target.Bucket,
            Org = target.Organisation ?? "-",
            Timeout = RequestTimeout,
        };

    private async Task PumpAsync(InfluxTarget target, TimeSpan retryFor)
    {
        try
        {
            using var handler = new InfluxVersionHandler(target);
            using var http = new HttpClient(handler) { BaseAddress = target.Url, Timeout = RequestTimeout };
            using var client = new InfluxDBClient(ClientOptions(target, http));
            await RetryAsync(() => handler.PrepareAsync(http, _stop.Token), retryFor).ConfigureAwait(false);
            await foreach (var batch in _batches.Reader.ReadAllAsync(_stop.Token).ConfigureAwait(false))
            {
                await RetryAsync(() => WriteAsync(client, batch), retryFor).ConfigureAwait(false);
                _sentPoints += batch.Length;
                Telemetry.QueueDepth.Record(_batches.Reader.Count);
            }
        }
        finally
        {
            _batches.Writer.TryComplete();
        }
    }

    private Task WriteAsync(InfluxDBClient client, string[] batch) =>
        client.GetWriteApiAsync().WriteRecordsAsync([.. batch], WritePrecision.Ns, cancellationToken: _stop.Token);

    private async Task RetryAsync(Func<Task> request, TimeSpan retryFor)
    {
        var waited = Stopwatch.StartNew();
        var backOff = FirstBackOff;
        while (true)
        {
            try
            {
                await request().ConfigureAwait(false);
                return;
            }
            catch (Exception exception) when (InfluxErrors.IsTransient(exception) && waited.Elapsed < retryFor)
            {
                await Task.Delay(backOff, _stop.Token).ConfigureAwait(false);
                backOff = backOff * 2 < MaxBackOff ? backOff * 2 : MaxBackOff;
            }
        }
    }
}
