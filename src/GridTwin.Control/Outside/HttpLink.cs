using System.Net;
using System.Text;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>Posts JSON to a URL. A header tells apart the runs that one server may be asked about at once.</summary>
internal sealed class HttpLink : IJsonLink
{
    public const string TokenVariable = "GRIDTWIN_CONTROLLER_TOKEN";
    private const int MaxErrorCharacters = 1500;

    private readonly Uri _url;
    private readonly HttpClient _oneOffClient;
    private readonly HttpClient _keepAliveClient;

    // An HTTP/1.0 server, such as Python's own, closes each connection unannounced. So connections are reused only
    // after the server has answered in a newer version.
    private bool _serverKeepsAlive;

    public HttpLink(Uri url, Duration timeout)
    {
        var runId = Guid.NewGuid().ToString();
        _url = url;
        _oneOffClient = CreateClient(runId, timeout, connectionLifetime: TimeSpan.Zero);
        _keepAliveClient = CreateClient(runId, timeout, connectionLifetime: Timeout.InfiniteTimeSpan);
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        try
        {
            var answer = await PostAsync(json).ConfigureAwait(false);
            return JsonAnswers.Read(answer, read, Failure);
        }
        catch (TaskCanceledException)
        {
            throw Failure($"did not answer within {Text.Span(Duration.FromTimeSpan(_oneOffClient.Timeout))}.");
        }
        catch (HttpRequestException exception)
        {
            throw Failure($"could not be reached: {exception.GetBaseException().Message}.");
        }
    }

    public void Dispose()
    {
        _oneOffClient.Dispose();
        _keepAliveClient.Dispose();
    }

    private HttpClient CreateClient(string runId, Duration timeout, TimeSpan connectionLifetime)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !_url.IsLoopback,
            PooledConnectionLifetime = connectionLifetime,
        };
        var client = new HttpClient(handler)
        {
            Timeout = timeout.ToTimeSpan(),
            MaxResponseContentBufferSize = JsonAnswers.MaxCharacters,
            DefaultRequestHeaders = { { "GridTwin-Run", runId } },
        };

        var token = Environment.GetEnvironmentVariable(TokenVariable);
        if (!string.IsNullOrEmpty(token))
        {
            var printableToken = string.Concat(token.Where(letter => !char.IsControl(letter)));
            client.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"Bearer {printableToken}");
        }

        return client;
    }

    private async Task<string> PostAsync(string json)
    {
        var client = _serverKeepsAlive ? _keepAliveClient : _oneOffClient;
        using var content = new StringContent(json, Encoding.UTF8, "application/json");
        using var response = await client.PostAsync(_url, content).ConfigureAwait(false);
        _serverKeepsAlive = response.Version >= HttpVersion.Version11;

        var body = await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false);
        var answer = Encoding.UTF8.GetString(body);
        if (response.IsSuccessStatusCode)
            return answer;

        var excerpt = answer[..Math.Min(answer.Length, MaxErrorCharacters)];
        throw Failure($"answered with status {(int)response.StatusCode}: {excerpt}");
    }

    private OutsideFailureException Failure(string what) => new($"{_url.GetLeftPart(UriPartial.Path)} {what}");
}
