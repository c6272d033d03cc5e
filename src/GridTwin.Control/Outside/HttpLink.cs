using System.Text;
using System.Text.Json;

namespace GridTwin.Control;

/// <summary>Posts JSON to a URL. A header tells apart the runs that one server may be asked about at once.</summary>
internal sealed class HttpLink : ILink
{
    public const string TokenVariable = "GRIDTWIN_CONTROLLER_TOKEN";
    private readonly HttpClient _http;
    private readonly Uri _url;

    public HttpLink(Uri url, Duration timeout)
    {
        _url = url;
        _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback }) { Timeout = timeout.ToTimeSpan(), MaxResponseContentBufferSize = Answers.MostCharacters };

        // An HTTP/1.0 server, such as Python's own, closes each connection, so one is kept only when the server proves newer.
        _http.DefaultRequestHeaders.ConnectionClose = true;
        _http.DefaultRequestHeaders.Add("GridTwin-Run", Guid.NewGuid().ToString());
        if (Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } token) _http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"Bearer {string.Concat(token.Where(letter => !char.IsControl(letter)))}");
    }

    public async Task<T> AskAsync<T>(string json, Func<JsonElement, T> read)
    {
        try
        {
            using var content = new StringContent(json, Encoding.UTF8, "application/json");
            using var response = await _http.PostAsync(_url, content).ConfigureAwait(false);
            _http.DefaultRequestHeaders.ConnectionClose = response.Version < System.Net.HttpVersion.Version11;
            var answer = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false));
            if (!response.IsSuccessStatusCode) throw Failure($"answered with status {(int)response.StatusCode}: {answer[..Math.Min(answer.Length, 1500)]}");
            return Answers.Read(answer, read, Failure);
        }
        catch (TaskCanceledException)
        {
            throw Failure($"did not answer within {Text.Span(Duration.FromTimeSpan(_http.Timeout))}.");
        }
        catch (HttpRequestException exception)
        {
            throw Failure($"could not be asked: {exception.GetBaseException().Message}.");
        }
    }

    public void Dispose() => _http.Dispose();

    private OutsideFailureException Failure(string what) => new($"{_url.GetLeftPart(UriPartial.Path)} {what}");
}
