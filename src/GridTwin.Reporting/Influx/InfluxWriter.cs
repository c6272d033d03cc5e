using System.Globalization;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;

namespace GridTwin.Reporting;

/// <summary>
/// Writes batches of line protocol, and counts the points that the server stored. It splits a batch that is too large,
/// and goes on after points that the server rejects. Writing a point twice changes nothing, so it may send any again.
/// </summary>
internal sealed class InfluxWriter : IDisposable
{
    private const long NanosecondsPerHour = NodaConstants.NanosecondsPerHour;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    private readonly InfluxVersionHandler _handler;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;
    private readonly InfluxRetries _retries;
    private readonly CancellationToken _cancellation;
    private int _maxPoints = int.MaxValue;

    public InfluxWriter(InfluxTarget target, InfluxWarning warn, CancellationToken cancellation)
    {
        _handler = new InfluxVersionHandler(target);
        _http = new HttpClient(_handler) { BaseAddress = target.Url, Timeout = RequestTimeout };
        _client = new InfluxDBClient(ClientOptions(target, _http));
        _retries = new InfluxRetries(target, _handler, warn, cancellation);
        _cancellation = cancellation;
    }

    public int StoredPoints { get; private set; }

    /// <summary>Why the server first rejected points. Null if it has rejected none.</summary>
    public Exception? Rejection { get; private set; }

    /// <summary>The server rejected a batch without saying how much of it, so it may have stored more.</summary>
    public bool MayHaveStoredMore { get; private set; }

    public TimeSpan AskedPause => _handler.AskedPause;

    public Task PrepareAsync() => _retries.RunAsync(() => _handler.PrepareAsync(_http, _cancellation));

    public async Task WriteAsync(string[] lines)
    {
        var written = 0;
        while (written < lines.Length)
        {
            var part = lines[written..(written + Math.Min(_maxPoints, lines.Length - written))];
            try
            {
                await _retries.RunAsync(() => PostAsync(part)).ConfigureAwait(false);
                StoredPoints += part.Length;
            }
            catch (Exception exception) when (InfluxErrors.IsTooLarge(exception) && part.Length > 1)
            {
                _maxPoints = part.Length / 2;
                continue;
            }
            catch (Exception exception) when (InfluxErrors.IsRejection(exception))
            {
                Rejection ??= exception;
                await CountStoredAsync(part, InfluxErrors.DroppedPoints(exception)).ConfigureAwait(false);
            }

            written += part.Length;
        }
    }

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
        _handler.Dispose();
    }

    private static InfluxDBClientOptions ClientOptions(InfluxTarget target, HttpClient http) =>
        new(target.Url.AbsoluteUri)
        {
            HttpClient = http,
            Bucket = target.Bucket,
            Org = target.Organisation ?? "-",
            Timeout = RequestTimeout,
        };

    private static long HourOf(string line) =>
        long.Parse(line.AsSpan(line.LastIndexOf(' ') + 1), CultureInfo.InvariantCulture) / NanosecondsPerHour;

    private Task PostAsync(string[] lines) =>
        _client.GetWriteApiAsync().WriteRecordsAsync([.. lines], WritePrecision.Ns, cancellationToken: _cancellation);

    /// <summary>
    /// The server reports what only one of its shards dropped. No shard divides an hour, so the batch is sent again in
    /// halves until each is wholly stored, wholly dropped, or within one hour.
    /// </summary>
    private async Task CountStoredAsync(string[] lines, int? dropped)
    {
        if (dropped is null)
        {
            MayHaveStoredMore = true;
            return;
        }

        var hours = lines.Select(HourOf).Distinct().Order().ToList();
        if (dropped >= lines.Length || hours.Count == 1)
        {
            StoredPoints += Math.Max(0, lines.Length - dropped.Value);
            return;
        }

        var middleHour = hours[hours.Count / 2];
        foreach (var half in lines.GroupBy(line => HourOf(line) < middleHour))
            await WriteAsync([.. half]).ConfigureAwait(false);
    }
}
