using System.Net;
using GridTwin.Simulation;
using InfluxDB.Client;
using InfluxDB.Client.Core.Exceptions;

namespace GridTwin.Reporting;

internal static class InfluxPublisher
{
    private const int BatchPoints = 5000;
    private const int Attempts = 3;
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    /// <summary>Returns the number of points written. Throws <see cref="OutsideFailureException"/> unless that is all of them.</summary>
    public static async Task<int> PublishAsync(InfluxTarget target, RunRecord record, Provenance provenance, CancellationToken cancellation)
    {
        var written = 0;
        try
        {
            using var handler = new InfluxVersionHandler(target);
            using var http = new HttpClient(handler) { BaseAddress = target.Url, Timeout = Timeout };
            await handler.PrepareAsync(http, cancellation).ConfigureAwait(false);
            using var client = new InfluxDBClient(new InfluxDBClientOptions(target.Url.AbsoluteUri) { HttpClient = http, Bucket = target.Bucket, Org = target.Organisation ?? "-", Timeout = Timeout });

            // The client's batching writer drops failed batches silently, so batches are sent one at a time.
            var writer = client.GetWriteApiAsync();
            foreach (var batch in InfluxPoints.Of(record, provenance).Chunk(BatchPoints))
            {
                await RetryAsync(() => writer.WritePointsAsync([.. batch], cancellationToken: cancellation), cancellation).ConfigureAwait(false);
                written += batch.Length;
            }

            return written;
        }
        catch (Exception exception) when (exception is InfluxException or HttpRequestException or TaskCanceledException or TimeoutException && !cancellation.IsCancellationRequested)
        {
            var total = record.Site.Assets.Count * record.Site.Time.Count;
            throw new OutsideFailureException($"InfluxDB at {target.Url} took {written} of {total} points: {exception.Message.TrimEnd('.', '\n')}. {Mend(exception)}", exception);
        }
    }

    private static int StatusOf(Exception exception) => (exception as InfluxException)?.Status ?? (int?)(exception as HttpRequestException)?.StatusCode ?? 0;

    private static string Mend(Exception exception) => (HttpStatusCode)StatusOf(exception) switch
    {
        HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => "Set INFLUX_TOKEN, or for 1.x INFLUX_USERNAME and INFLUX_PASSWORD.",
        HttpStatusCode.NotFound => "Check the URL, --influx-bucket and --influx-org.",
        HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity => "Check that the bucket's retention reaches back to the simulated dates.",
        _ => "Check that it is running and that the URL is right.",
    };

    private static async Task RetryAsync(Func<Task> write, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await write().ConfigureAwait(false);
                return;
            }
            catch (InfluxException exception) when (attempt < Attempts && exception.Status is 0 or 429 or >= 500)
            {
                await Task.Delay(TimeSpan.FromSeconds(attempt), cancellation).ConfigureAwait(false);
            }
        }
    }
}
