using System.Diagnostics;
using System.Net;
using System.Threading.Channels;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;

namespace GridTwin.Reporting;

/// <summary>
/// A bounded queue of batches in front of InfluxDB, tried again with back-off. The client's own batching writer is not
/// used: its queue is unbounded, and it drops failed batches without a word.
/// </summary>
internal sealed class InfluxQueue : IAsyncDisposable
{
    private const int BatchPoints = 5000;
    private const int MostBatches = 8;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(4);
    private readonly Channel<string[]> _batches = Channel.CreateBounded<string[]>(MostBatches);
    private readonly CancellationTokenSource _stop;
    private readonly Task _pump;
    private int _sent;

    /// <summary>It gives up once the database has taken nothing for as long as <paramref name="patience"/>, or has refused a batch for good.</summary>
    public InfluxQueue(InfluxTarget target, TimeSpan patience, CancellationToken cancellation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _pump = Task.Run(() => PumpAsync(target, patience), CancellationToken.None);
    }

    /// <summary>Sends everything, or throws <see cref="OutsideFailureException"/> saying how much was not sent.</summary>
    public static async Task PublishAsync(
        InfluxTarget target,
        StoredRun run,
        int points,
        CancellationToken cancellation,
        Instant? since = null
    )
    {
        using var writing = Telemetry.Traces.StartActivity("write")?.SetTag("gridtwin.destination", "influxdb");
        await using var queue = new InfluxQueue(target, target.Patience, cancellation);
        await queue.AddAsync(new InfluxPoints(run, since ?? Instant.MinValue).Lines()).ConfigureAwait(false);
        queue._batches.Writer.TryComplete();
        try
        {
            await queue._pump.ConfigureAwait(false);
        }
        catch (Exception exception) when (IsFailure(exception) && !cancellation.IsCancellationRequested)
        {
            throw new OutsideFailureException(
                $"{points - queue._sent} of {points} points were not sent to InfluxDB at {target.Url}: {exception.Message.TrimEnd('.', '\n')}. {FixFor(exception, "--influx-bucket and --influx-org")}",
                exception
            );
        }
    }

    /// <summary>Waits while the queue is full. Once the queue has given up, the rest is left out.</summary>
    public async Task AddAsync(IEnumerable<string> lines)
    {
        foreach (var batch in lines.Chunk(BatchPoints))
        {
            if (!await _batches.Writer.WaitToWriteAsync().ConfigureAwait(false) || !_batches.Writer.TryWrite(batch))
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

    private static bool IsFailure(Exception exception) =>
        exception is InfluxException or HttpRequestException or OperationCanceledException or TimeoutException;

    private static int StatusOf(Exception exception) =>
        (exception as InfluxException)?.Status ?? (int?)(exception as HttpRequestException)?.StatusCode ?? 0;

    public static string FixFor(Exception exception, string namingOptions) =>
        (HttpStatusCode)StatusOf(exception) switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                "Set INFLUX_TOKEN, or for 1.x INFLUX_USERNAME and INFLUX_PASSWORD.",
            HttpStatusCode.NotFound => $"Check the URL, {namingOptions}.",
            HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity =>
                "Check --influx-org, and that the bucket's retention reaches back to the simulated dates.",
            _ => "Check that it is running and that the URL is right.",
        };

    private async Task PumpAsync(InfluxTarget target, TimeSpan patience)
    {
        try
        {
            using var handler = new InfluxVersionHandler(target);
            using var http = new HttpClient(handler) { BaseAddress = target.Url, Timeout = RequestTimeout };
            using var client = new InfluxDBClient(
                new InfluxDBClientOptions(target.Url.AbsoluteUri)
                {
                    HttpClient = http,
                    Bucket = target.Bucket,
                    Org = target.Organisation ?? "-",
                    Timeout = RequestTimeout,
                }
            );
            await RetryAsync(() => handler.PrepareAsync(http, _stop.Token), patience).ConfigureAwait(false);
            await foreach (var batch in _batches.Reader.ReadAllAsync(_stop.Token).ConfigureAwait(false))
            {
                await RetryAsync(
                        () =>
                            client
                                .GetWriteApiAsync()
                                .WriteRecordsAsync([.. batch], WritePrecision.Ns, cancellationToken: _stop.Token),
                        patience
                    )
                    .ConfigureAwait(false);
                _sent += batch.Length;
                Telemetry.QueueDepth.Record(_batches.Reader.Count);
            }
        }
        finally
        {
            _batches.Writer.TryComplete();
        }
    }

    private async Task RetryAsync(Func<Task> request, TimeSpan patience)
    {
        var waited = Stopwatch.StartNew();
        for (
            var backOff = TimeSpan.FromMilliseconds(125);
            ;
            backOff = backOff * 2 < LongestBackOff ? backOff * 2 : LongestBackOff
        )
        {
            try
            {
                await request().ConfigureAwait(false);
                return;
            }
            catch (Exception exception)
                when (IsFailure(exception)
                    && StatusOf(exception) is 0 or 408 or 429 or >= 500
                    && waited.Elapsed < patience
                )
            {
                await Task.Delay(backOff, _stop.Token).ConfigureAwait(false);
            }
        }
    }
}
