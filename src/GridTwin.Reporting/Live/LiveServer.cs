using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Serves the report on loopback while the run goes on. Another web site cannot drive or read it: every path holds a
/// secret, the host must be this address, and a command must come from this origin as JSON.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    public const double MaxSpeed = 1e7;

    private const int MaxBodyBytes = 4096;
    private const int SecretDigits = 32;
    private const string JsonType = "application/json";
    private const string UnknownCommand = "The run does not accept this command.";
    private static readonly TimeSpan MaxLinger = TimeSpan.FromSeconds(3);

    private readonly HttpListener _listener = new();
    private readonly string _secretRoot = $"/{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}/";
    private readonly string _origin;
    private readonly string _page;
    private readonly Pacer _pacer;
    private readonly Action<FaultRequest> _inject;
    private readonly Lock _commandLock = new();
    private readonly TaskCompletionSource _endSeen = new();
    private Snapshot _snapshot = new(Version: 0, Parts: null, Ending: null);
    private bool _isWatched;

    /// <summary>
    /// Port 0 takes any free port. To refuse a fault, <paramref name="inject"/> throws <see cref="InputException"/>.
    /// </summary>
    public LiveServer(int port, Provenance provenance, Pacer pacer, Action<FaultRequest> inject)
    {
        _page = LivePage.Html(provenance);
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

    public void Show(RunFindings findings, string? ending = null)
    {
        // Most snapshots of a fast run are never fetched, so they are rendered on demand.
        var parts = new Lazy<JsonObject>(() => RunReport.Parts(findings));
        _snapshot = new Snapshot(_snapshot.Version + 1, parts, ending);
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
        var snapshot = _snapshot;
        var reply = await AnswerAsync(context.Request, snapshot).ConfigureAwait(false);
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
        if (sentState && snapshot.Ending is not null)
            _endSeen.TrySetResult();
    }

    private async Task<Reply> AnswerAsync(HttpListenerRequest request, Snapshot snapshot)
    {
        var path = request.Url?.AbsolutePath ?? "";
        if (!StartsWithSecret(path) || !IsSameOrigin(request))
            return new Reply(HttpStatusCode.Forbidden, "text/plain", "Open the address that gridtwin printed.");

        switch (request.HttpMethod, path[_secretRoot.Length..])
        {
            case ("GET", ""):
                return new Reply(HttpStatusCode.OK, "text/html", _page);
            case ("GET", "state"):
                _isWatched = true;
                return Reply.Of(State(snapshot, seenVersion: request.QueryString["seen"]));
            case ("POST", "control") when HasSmallJsonBody(request):
                var error = await ExecuteAsync(request.InputStream).ConfigureAwait(false);
                return Reply.Of(new JsonObject { ["error"] = error });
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

    private JsonObject State(Snapshot snapshot, string? seenVersion)
    {
        var isUpToDate = seenVersion == $"{snapshot.Version}";
        var parts = isUpToDate ? null : snapshot.Parts?.Value.DeepClone();
        return new JsonObject
        {
            ["version"] = snapshot.Version,
            ["paused"] = _pacer.IsPaused,
            ["speed"] = _pacer.Speed,
            ["ending"] = snapshot.Ending,
            ["parts"] = parts,
        };
    }

    /// <summary>Returns why the command was refused, or null.</summary>
    private async Task<string?> ExecuteAsync(Stream body)
    {
        try
        {
            var command = await JsonSerializer
                .DeserializeAsync<LiveCommand>(body, JsonSerializerOptions.Web)
                .ConfigureAwait(false);
            lock (_commandLock)
                return TryExecute(command) ? null : UnknownCommand;
        }
        catch (JsonException)
        {
            return UnknownCommand;
        }
        catch (InputException exception)
        {
            var errors = exception.Problems.Where(problem => !problem.IsWarning);
            return string.Join(' ', errors.Select(error => $"{error.Cause} {error.Fix}"));
        }
    }

    private bool TryExecute(LiveCommand? command)
    {
        switch (command)
        {
            case { Action: "pause" }:
                _pacer.Pause();
                return true;
            case { Action: "resume" }:
                _pacer.Resume();
                return true;
            case { Action: "step" }:
                _pacer.Step();
                return true;
            case { Action: "speed", Speed: > 0 and <= MaxSpeed }:
                _pacer.SetSpeed(command.Speed);
                return true;
            case { Action: "fault", Fault: { Kind: not null, For: not null } fault }:
                _inject(fault);
                return true;
            default:
                return false;
        }
    }

    private sealed record LiveCommand(string? Action, double Speed, FaultRequest? Fault);

    private sealed record Snapshot(int Version, Lazy<JsonObject>? Parts, string? Ending);

    private sealed record Reply(HttpStatusCode Status, string ContentType, string Body)
    {
        public static Reply Of(JsonObject json) => new(HttpStatusCode.OK, JsonType, json.ToJsonString());
    }
}
