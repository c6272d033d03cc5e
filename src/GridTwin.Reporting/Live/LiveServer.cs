using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Serves the live page on loopback while the run goes on. Another web site cannot drive or read it: every path holds a
/// secret, the host must be this address, and a command must come from this origin as JSON.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    public const double MaxSpeed = 1e7;

    private const int MaxBodyBytes = 4096;
    private const int SecretDigits = 32;
    private const string HtmlType = "text/html";
    private const string JsonType = "application/json";
    private const string UnknownCommand = "The run does not accept this command.";
    private static readonly TimeSpan MaxLinger = TimeSpan.FromSeconds(3);

    private readonly HttpListener _listener = new();
    private readonly string _secretRoot = $"/{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}/";
    private readonly string _origin;
    private readonly string _page;
    private readonly Pacer _pacer;
    private readonly Func<FaultRequest, Instant> _inject;
    private readonly DateTimeZone _zone;
    private readonly ControlRoom _room;
    private readonly ReportOnDemand _report;
    private readonly Lock _commandLock = new();
    private readonly TaskCompletionSource _endSeen = new();
    private string? _ending;
    private bool _isWatched;

    /// <summary>
    /// Port 0 takes any free port. <paramref name="inject"/> returns when the fault begins, or refuses it with an
    /// <see cref="InputException"/>.
    /// </summary>
    public LiveServer(
        int port,
        Provenance provenance,
        ControlRoom room,
        Pacer pacer,
        Func<FaultRequest, Instant> inject
    )
    {
        _room = room;
        _report = new ReportOnDemand(pacer);
        _page = LivePage.Html(provenance, _room);
        _zone = provenance.Site.Time.Zone;
        _pacer = pacer;
        _inject = inject;
        _origin = $"http://127.0.0.1:{(port == 0 ? FreePort() : port)}";
        _listener.Prefixes.Add(_origin + "/");
        try
        {
            _listener.Start();
        }
        catch (HttpListenerException exception)
        {
            throw new OutsideFailureException(
                $"Could not listen on {_origin}: {exception.Message}. Choose another --port, or leave it out.",
                exception
            );
        }

        _ = Task.Run(ListenAsync);
    }

    public string Url => _origin + _secretRoot;

    public void Show(RunView view, Provenance provenance)
    {
        _room.Show(view, _pacer.IsPaused);
        _report.Show(view, provenance);
    }

    public void End(RunFindings findings, string ending)
    {
        _room.End(findings.Record);
        _report.Keep(findings);
        _ending = ending;
    }

    /// <summary>Gives an open page a moment to fetch the final state, after which it needs no server.</summary>
    public Task LingerAsync() => _isWatched ? Task.WhenAny(_endSeen.Task, Task.Delay(MaxLinger)) : Task.CompletedTask;

    public void Dispose() => _listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private static bool HasSmallJsonBody(HttpListenerRequest request) =>
        request.ContentType?.StartsWith(JsonType, StringComparison.Ordinal) == true
        && request.ContentLength64 is > 0 and <= MaxBodyBytes;

    private static JsonObject Answer(string? error) => new() { ["error"] = error };

    private async Task ListenAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync().ConfigureAwait(false);
            _ = Task.Run(() => ServeAsync(context));
        }
    }

    private async Task ServeAsync(HttpListenerContext context)
    {
        using var response = context.Response;
        var ending = _ending;
        var reply = await AnswerAsync(context.Request, ending).ConfigureAwait(false);
        var bytes = Encoding.UTF8.GetBytes(reply.Body);
        response.StatusCode = (int)reply.Status;
        response.ContentType = reply.ContentType + "; charset=utf-8";
        response.ContentLength64 = bytes.Length;
        response.Headers["Cache-Control"] = "no-store";
        response.Headers["Content-Security-Policy"] = "frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["X-Content-Type-Options"] = "nosniff";
        await response.OutputStream.WriteAsync(bytes).ConfigureAwait(false);

        var sentState = reply.ContentType == JsonType && context.Request.HttpMethod == "GET";
        if (sentState && ending is not null)
            _endSeen.TrySetResult();
    }

    private async Task<Reply> AnswerAsync(HttpListenerRequest request, string? ending)
    {
        var path = request.Url?.AbsolutePath ?? "";
        if (!StartsWithSecret(path) || !IsSameOrigin(request))
            return new Reply(HttpStatusCode.Forbidden, "text/plain", "Open the address that gridtwin printed.");

        switch (request.HttpMethod, path[_secretRoot.Length..])
        {
            case ("GET", ""):
                return new Reply(HttpStatusCode.OK, HtmlType, _page);
            case ("GET", "changes"):
                return Reply.Of(Changes(request.QueryString["seen"], ending));
            case ("GET", "state"):
                return Reply.Of(await StateAsync(request.QueryString["seen"], ending).ConfigureAwait(false));
            case ("GET", "report"):
                return await ReportAsync().ConfigureAwait(false);
            case ("POST", "control") when HasSmallJsonBody(request):
                return Reply.Of(await ExecuteAsync(request.InputStream).ConfigureAwait(false));
            default:
                return new Reply(HttpStatusCode.BadRequest, "text/plain", "There is no such request.");
        }
    }

    private bool StartsWithSecret(string path)
    {
        var start = path[..Math.Min(path.Length, _secretRoot.Length)];
        return CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(start),
            Encoding.UTF8.GetBytes(_secretRoot)
        );
    }

    private bool IsSameOrigin(HttpListenerRequest request)
    {
        var isOwnHost = $"http://{request.Headers["Host"]}" == _origin;
        var origin = request.Headers["Origin"];
        return isOwnHost && (origin is null || origin == _origin);
    }

    private JsonObject Changes(string? seenVersion, string? ending)
    {
        var (version, items) = _room.ChangedSince(int.TryParse(seenVersion, out var seen) ? seen : 0);
        var changes = Status(version, ending);
        changes["items"] = items;
        return changes;
    }

    /// <summary>The whole report so far, unless the caller already has this version of it.</summary>
    private async Task<JsonObject> StateAsync(string? seenVersion, string? ending)
    {
        var copy = await _report.LatestAsync().ConfigureAwait(false);
        var isUpToDate = seenVersion == $"{copy.Version}";
        var state = Status(copy.Version, ending);
        state["parts"] = isUpToDate || copy.Findings is null ? null : RunReport.Parts(copy.Findings);
        return state;
    }

    private JsonObject Status(int version, string? ending)
    {
        _isWatched = true;
        return new JsonObject
        {
            ["version"] = version,
            ["paused"] = _pacer.IsPaused,
            ["speed"] = _pacer.Speed,
            ["ending"] = ending,
        };
    }

    private async Task<Reply> ReportAsync()
    {
        var copy = await _report.LatestAsync().ConfigureAwait(false);
        return copy.Findings is { } findings
            ? new Reply(HttpStatusCode.OK, HtmlType, RunReport.Html(findings))
            : new Reply(HttpStatusCode.OK, "text/plain", "There is no report until the first step is complete.");
    }

    /// <summary>The answer says why the command was refused, and for a fault when it begins.</summary>
    private async Task<JsonObject> ExecuteAsync(Stream body)
    {
        try
        {
            var command = await JsonSerializer
                .DeserializeAsync<LiveCommand>(body, JsonSerializerOptions.Web)
                .ConfigureAwait(false);
            lock (_commandLock)
                return Execute(command);
        }
        catch (JsonException)
        {
            return Answer(UnknownCommand);
        }
        catch (InputException exception)
        {
            var errors = exception.Problems.Where(problem => !problem.IsWarning);
            return Answer(string.Join(' ', errors.Select(error => $"{error.Cause} {error.Fix}")));
        }
    }

    private JsonObject Execute(LiveCommand? command)
    {
        var answer = Answer(error: null);
        switch (command)
        {
            case { Action: "pause" }:
                _pacer.Pause();
                break;
            case { Action: "resume" }:
                _pacer.Resume();
                break;
            case { Action: "step" }:
                _pacer.Step();
                break;
            case { Action: "speed", Speed: > 0 and <= MaxSpeed }:
                _pacer.SetSpeed(command.Speed);
                break;
            case { Action: "fault", Fault: { Kind: not null, For: not null } fault }:
                answer["begins"] = Text.LocalExact(_inject(fault), _zone);
                break;
            default:
                return Answer(UnknownCommand);
        }

        return answer;
    }

    private sealed record LiveCommand(string? Action, double Speed, FaultRequest? Fault);

    private sealed record Reply(HttpStatusCode Status, string ContentType, string Body)
    {
        public static Reply Of(JsonObject json) => new(HttpStatusCode.OK, JsonType, json.ToJsonString());
    }
}
