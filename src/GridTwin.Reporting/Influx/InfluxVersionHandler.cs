using System.Net.Http.Headers;
using System.Text;

namespace GridTwin.Reporting;

/// <summary>Adds credentials, and for InfluxDB 1.x, which lacks the client's write route, sends writes to <c>/write</c>.</summary>
internal sealed class InfluxVersionHandler(InfluxTarget target)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !target.Url.IsLoopback })
{
    private const string ClientRoute = "api/v2/write";
    private bool _isVersion1;

    public async Task AskVersionAsync(HttpClient http, CancellationToken cancellation)
    {
        using var ping = await http.GetAsync(new Uri(target.Url, "ping"), cancellation).ConfigureAwait(false);

        // InfluxDB 3 may refuse a ping and still take the token for writing.
        if (ping.StatusCode >= System.Net.HttpStatusCode.InternalServerError)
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
        using var created = await http.PostAsync(new Uri(target.Url, "query"), query, cancellation)
            .ConfigureAwait(false);
    }

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (_isVersion1 && request.RequestUri?.AbsolutePath.EndsWith(ClientRoute, StringComparison.Ordinal) == true)
            request.RequestUri = new(target.Url, $"write?db={Uri.EscapeDataString(target.Bucket)}");
        request.Headers.Authorization = Credentials();
        return base.SendAsync(request, cancellationToken);
    }

    private AuthenticationHeaderValue? Credentials()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

        var token = Variable("INFLUX_TOKEN");
        if (Variable("INFLUX_USERNAME") is { } user && (_isVersion1 || token is null))
        {
            return new(
                "Basic",
                Convert.ToBase64String(
                    Encoding.UTF8.GetBytes($"{user}:{Environment.GetEnvironmentVariable("INFLUX_PASSWORD")}")
                )
            );
        }

        if (token?.All(letter => letter is > ' ' and <= '~') == false)
        {
            throw new HttpRequestException(
                "INFLUX_TOKEN holds characters that no token has",
                null,
                System.Net.HttpStatusCode.Unauthorized
            );
        }

        return token is null ? null : new("Token", token);
    }
}
