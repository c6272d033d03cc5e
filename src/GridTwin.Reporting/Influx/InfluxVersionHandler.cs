using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace GridTwin.Reporting;

/// <summary>
/// Adds credentials to each request. InfluxDB 1.x lacks the route that the client writes to, so writes to it are
/// redirected to <c>/write</c>.
/// </summary>
internal sealed class InfluxVersionHandler(InfluxTarget target)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !target.Url.IsLoopback })
{
    private const string Version2WriteRoute = "api/v2/write";
    private const int LargeBodyBytes = 64 * 1024;
    private bool _isVersion1;

    /// <summary>The pause that the last response asked for, by its <c>Retry-After</c>. Zero if it did not.</summary>
    public TimeSpan AskedPause { get; private set; }

    public async Task AskVersionAsync(HttpClient http, CancellationToken cancellation)
    {
        using var ping = await http.GetAsync(new Uri(target.Url, "ping"), cancellation).ConfigureAwait(false);

        // InfluxDB 3 may refuse a ping and still take the token for writing.
        if (ping.StatusCode >= HttpStatusCode.InternalServerError)
            ping.EnsureSuccessStatusCode();
        _isVersion1 =
            ping.Headers.TryGetValues("X-Influxdb-Version", out var versions)
            && versions.First().TrimStart('v').StartsWith("1.", StringComparison.Ordinal);
    }

    /// <summary>On 1.x, creates the database if it is allowed to.</summary>
    public async Task PrepareAsync(HttpClient http, CancellationToken cancellation)
    {
        await AskVersionAsync(http, cancellation).ConfigureAwait(false);
        if (!_isVersion1)
            return;

        // A user who may only write is refused here, and can still write to a database that exists.
        var name = target
            .Bucket.Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        using var query = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{name}\"")]);
        var queryUrl = new Uri(target.Url, "query");
        using var response = await http.PostAsync(queryUrl, query, cancellation).ConfigureAwait(false);
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var path = request.RequestUri?.AbsolutePath ?? "";
        if (_isVersion1 && path.EndsWith(Version2WriteRoute, StringComparison.Ordinal))
            request.RequestUri = new Uri(target.Url, $"write?db={Uri.EscapeDataString(target.Bucket)}");
        request.Headers.Authorization = Credentials();

        // A server that refuses a large body while it is being sent just closes the connection, with no status.
        if (request.Content?.Headers.ContentLength > LargeBodyBytes)
            request.Headers.ExpectContinue = true;

        AskedPause = TimeSpan.Zero;
        var response = await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        AskedPause = PauseAskedBy(response.Headers);

        // The client reads this header only as a number, and throws on a date.
        response.Headers.Remove("Retry-After");
        return response;
    }

    private static TimeSpan PauseAskedBy(HttpResponseHeaders headers)
    {
        var serverTime = headers.Date ?? DateTimeOffset.UtcNow;
        var pause = headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - serverTime);
        return pause > TimeSpan.Zero ? pause.Value : TimeSpan.Zero;
    }

    private static string? NonEmptyVariable(string name)
    {
        var value = Environment.GetEnvironmentVariable(name)?.Trim();
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static AuthenticationHeaderValue BasicCredentials(string user)
    {
        var password = Environment.GetEnvironmentVariable("INFLUX_PASSWORD");
        var encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"));
        return new AuthenticationHeaderValue("Basic", encoded);
    }

    private static AuthenticationHeaderValue TokenCredentials(string token)
    {
        var isVisibleAscii = token.All(character => character is > ' ' and <= '~');
        if (!isVisibleAscii)
        {
            throw new HttpRequestException(
                "INFLUX_TOKEN contains spaces or characters that are not printable ASCII",
                inner: null,
                HttpStatusCode.Unauthorized
            );
        }

        return new AuthenticationHeaderValue("Token", token);
    }

    /// <summary>Given both a user name and a token, 1.x gets the name and later versions get the token.</summary>
    private AuthenticationHeaderValue? Credentials()
    {
        var token = NonEmptyVariable("INFLUX_TOKEN");
        var user = NonEmptyVariable("INFLUX_USERNAME");
        if (user is not null && (_isVersion1 || token is null))
            return BasicCredentials(user);
        return token is null ? null : TokenCredentials(token);
    }
}
