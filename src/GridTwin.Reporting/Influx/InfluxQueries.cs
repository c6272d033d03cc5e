using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>The answer to a query of one measurement.</summary>
/// <param name="Columns">The first is the time, in nanoseconds.</param>
/// <param name="Rows">The rows that the server gave.</param>
/// <param name="IsTruncated">The server left out further rows, because of a limit of its own.</param>
internal sealed record QueryResult(List<string> Columns, List<JsonArray> Rows, bool IsTruncated);

/// <summary>Asks queries in InfluxQL, which all versions of InfluxDB answer.</summary>
internal sealed class InfluxQueries : IDisposable
{
    private const int MaxErrorCharacters = 300;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    private readonly InfluxTarget _target;
    private readonly InfluxVersionHandler _handler;
    private readonly HttpClient _http;
    private readonly CancellationToken _cancellation;
    private bool _knowsVersion;

    public InfluxQueries(InfluxTarget target, CancellationToken cancellation)
    {
        _target = target;
        _handler = new InfluxVersionHandler(target);
        _http = new HttpClient(_handler) { Timeout = RequestTimeout };
        _cancellation = cancellation;
    }

    /// <summary>Returns null if the query covers more files than InfluxDB 3 Core reads at once.</summary>
    public async Task<QueryResult?> AskAsync(string query)
    {
        try
        {
            return Parse(await GetAsync(query).ConfigureAwait(false));
        }
        catch (HttpRequestException exception) when (exception.Message.Contains("file limit", StringComparison.Ordinal))
        {
            return null;
        }
        catch (Exception exception) when (IsReadFailure(exception))
        {
            var cause = InfluxErrors.CauseOf(exception, _handler.AskedPause);
            throw Failure(cause, InfluxErrors.FixFor(exception, "--measured-bucket"));
        }
    }

    public OutsideFailureException Failure(string cause, string fix) =>
        new($"InfluxDB at {_target.Url} could not be read: {cause}. {fix}");

    public void Dispose()
    {
        _http.Dispose();
        _handler.Dispose();
    }

    private static QueryResult Parse(string json)
    {
        var reply = JsonNode.Parse(json);
        var result = reply?["results"]?[0];
        if ((result?["error"] ?? reply?["error"]) is { } error)
            throw new HttpRequestException(error.ToString(), inner: null, HttpStatusCode.NotFound);

        var series = result?["series"]?[0];
        var columns = series?["columns"]?.AsArray().Select(name => (string?)name ?? "") ?? [];
        var rows = series?["values"]?.AsArray().OfType<JsonArray>() ?? [];
        var isTruncated = (bool?)series?["partial"] == true || (bool?)result?["partial"] == true;
        return new QueryResult([.. columns], [.. rows], isTruncated);
    }

    private async Task<string> GetAsync(string query)
    {
        if (!_knowsVersion)
            await _handler.AskVersionAsync(_http, _cancellation).ConfigureAwait(false);
        _knowsVersion = true;

        var path = $"query?epoch=ns&db={Uri.EscapeDataString(_target.Bucket)}&q={Uri.EscapeDataString(query)}";
        using var response = await _http.GetAsync(new Uri(_target.Url, path), _cancellation).ConfigureAwait(false);
        var body = await response.Content.ReadAsStringAsync(_cancellation).ConfigureAwait(false);
        if (response.IsSuccessStatusCode)
            return body;

        var reason = body[..Math.Min(body.Length, MaxErrorCharacters)].ReplaceLineEndings(" ");
        var message = $"{(int)response.StatusCode} {response.ReasonPhrase} {reason}".Trim();
        throw new HttpRequestException(message, inner: null, response.StatusCode);
    }

    private bool IsReadFailure(Exception exception)
    {
        var isTimeout = exception is OperationCanceledException && !_cancellation.IsCancellationRequested;
        return isTimeout
            || exception is HttpRequestException or JsonException or InvalidOperationException or IOException;
    }
}
