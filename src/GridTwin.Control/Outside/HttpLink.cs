using System.Text;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>Posts JSON to a URL. A header tells apart the runs that one server may be asked about at once.</summary>
internal sealed class HttpLink : IJsonLink
{
    public const string TokenVariable = "GRIDTWIN_CONTROLLER_TOKEN";
    private readonly HttpClient _oneOff;
    private readonly HttpClient _keptAlive;
    private readonly Uri _url;

    // An HTTP/1.0 server, such as Python's own, closes each connection unannounced, so one is reused only once the server proves newer.
    private bool _keepsAlive;

    public HttpLink(Uri url, Duration timeout)
    {
        var run = Guid.NewGuid().ToString();
        HttpClient Client(TimeSpan connectionLifetime)
        {
            var handler = new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = !url.IsLoopback,
                PooledConnectionLifetime = connectionLifetime,
            };
            var http = new HttpClient(handler)
            {
                Timeout = timeout.ToTimeSpan(),
                MaxResponseContentBufferSize = JsonAnswers.MostCharacters,
                DefaultRequestHeaders = { { "GridTwin-Run", run } },
            };
            if (Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } token)
            {
                http.DefaultRequestHeaders.TryAddWithoutValidation(
                    "Authorization",
                    $"Bearer {string.Concat(token.Where(letter => !char.IsControl(letter)))}"
                );
            }

            return http;
        }

        (_url, _oneOff, _keptAlive) = (url, Client(TimeSpan.Zero), Client(Timeout.InfiniteTimeSpan));
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        try
        {
            using var content = new StringContent(json, Encoding.UTF8, "application/json");
            using var response = await (_keepsAlive ? _keptAlive : _oneOff)
                .PostAsync(_url, content)
                .ConfigureAwait(false);
            _keepsAlive = response.Version >= System.Net.HttpVersion.Version11;
            var answer = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false));
            if (!response.IsSuccessStatusCode)
            {
                throw Failure(
                    $"answered with status {(int)response.StatusCode}: {answer[..Math.Min(answer.Length, 1500)]}"
                );
            }

            return JsonAnswers.Read(answer, read, Failure);
        }
        catch (TaskCanceledException)
        {
            throw Failure($"did not answer within {Text.Span(Duration.FromTimeSpan(_oneOff.Timeout))}.");
        }
        catch (HttpRequestException exception)
        {
            throw Failure($"could not be asked: {exception.GetBaseException().Message}.");
        }
    }

    public void Dispose()
    {
        _oneOff.Dispose();
        _keptAlive.Dispose();
    }

    private OutsideFailureException Failure(string what) => new($"{_url.GetLeftPart(UriPartial.Path)} {what}");
}
