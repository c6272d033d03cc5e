using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>A fault that someone asks for on the live page. Its size is text, since it may be a number or a duration.</summary>
internal sealed record FaultRequest(string Kind, string? Asset, string For, string? Size);

/// <summary>
/// Serves the report on loopback while the run goes on. Another web site cannot drive or read it: every path holds a
/// secret, the host must be this address, and an order must come from this origin as JSON.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    public const double FastestSpeed = 1e7;
    private const int MostBodyBytes = 4096;
    private readonly HttpListener _listener = new();
    private readonly string _root = $"/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/";
    private readonly string _origin;
    private readonly string _page;
    private readonly Pacer _pacer;
    private readonly Action<FaultRequest> _inject;
    private readonly TaskCompletionSource _endSeen = new();
    private Snapshot _picture = new(0, null, null);
    private bool _isWatched;

    /// <summary>Port 0 takes any free one. <paramref name="inject"/> throws <see cref="InputException"/> to refuse.</summary>
    public LiveServer(int port, Provenance provenance, Pacer pacer, Action<FaultRequest> inject)
    {
        (_page, _pacer, _inject) = (LivePage.Html(provenance), pacer, inject);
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

    public string Url => _origin + _root;

    public void Show(RunFindings findings, string? ending = null) =>
        _picture = new(_picture.Version + 1, new(() => RunReport.Parts(findings)), ending);

    /// <summary>Gives an open page a moment to fetch the end, after which it stands by itself.</summary>
    public Task LingerAsync() =>
        _isWatched ? Task.WhenAny(_endSeen.Task, Task.Delay(TimeSpan.FromSeconds(3))) : Task.CompletedTask;

    public void Dispose() => _listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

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
        var picture = _picture;
        var (status, type, body) = await AnswerAsync(context.Request, picture).ConfigureAwait(false);
        var bytes = Encoding.UTF8.GetBytes(body);
        (response.StatusCode, response.ContentType, response.ContentLength64) = (
            (int)status,
            type + "; charset=utf-8",
            bytes.Length
        );
        response.Headers["Cache-Control"] = "no-store";
        response.Headers["Content-Security-Policy"] = "frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["X-Content-Type-Options"] = "nosniff";
        await response.OutputStream.WriteAsync(bytes).ConfigureAwait(false);
        if (picture.Ending is not null && type == "application/json" && context.Request.HttpMethod == "GET")
            _endSeen.TrySetResult();
    }

    private async Task<(HttpStatusCode, string, string)> AnswerAsync(HttpListenerRequest request, Snapshot picture)
    {
        var path = request.Url?.AbsolutePath ?? "";
        var knowsSecret = CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(path[..Math.Min(path.Length, _root.Length)]),
            Encoding.UTF8.GetBytes(_root)
        );
        if (
            !knowsSecret
            || $"http://{request.Headers["Host"]}" != _origin
            || (request.Headers["Origin"] ?? _origin) != _origin
        )
        {
            return (HttpStatusCode.Forbidden, "text/plain", "Open the address that gridtwin printed.");
        }

        switch (request.HttpMethod, path[_root.Length..])
        {
            case ("GET", ""):
                return (HttpStatusCode.OK, "text/html", _page);
            case ("GET", "state"):
                _isWatched = true;
                var parts =
                    request.QueryString["seen"] == $"{picture.Version}" ? null : picture.Parts?.Value.DeepClone();
                return (
                    HttpStatusCode.OK,
                    "application/json",
                    new JsonObject
                    {
                        ["version"] = picture.Version,
                        ["paused"] = _pacer.IsPaused,
                        ["speed"] = _pacer.Speed,
                        ["ending"] = picture.Ending,
                        ["parts"] = parts,
                    }.ToJsonString()
                );
            case ("POST", "control")
                when request.ContentType?.StartsWith("application/json", StringComparison.Ordinal) == true
                    && request.ContentLength64 is > 0 and <= MostBodyBytes:
                return (
                    HttpStatusCode.OK,
                    "application/json",
                    new JsonObject
                    {
                        ["error"] = await ObeyAsync(request.InputStream).ConfigureAwait(false),
                    }.ToJsonString()
                );
            default:
                return (HttpStatusCode.BadRequest, "text/plain", "There is no such request.");
        }
    }

    /// <summary>Returns why the order was refused, or null.</summary>
    private async Task<string?> ObeyAsync(Stream body)
    {
        try
        {
            Action obey = await JsonSerializer
                .DeserializeAsync<LiveCommand>(body, JsonSerializerOptions.Web)
                .ConfigureAwait(false) switch
            {
                { Action: "pause" } => () => _pacer.Pause(),
                { Action: "resume" } => _pacer.Resume,
                { Action: "step" } => _pacer.Step,
                { Action: "speed", Speed: > 0 and <= FastestSpeed and var speed } => () => _pacer.SetSpeed(speed),
                { Action: "fault", Fault: { Kind: not null, For: not null } fault } => () => _inject(fault),
                _ => throw new JsonException(),
            };
            lock (_listener)
                obey();
            return null;
        }
        catch (JsonException)
        {
            return "This is not an order that the run takes.";
        }
        catch (InputException exception)
        {
            return string.Join(
                ' ',
                exception
                    .Problems.Where(problem => !problem.IsWarning)
                    .Select(problem => $"{problem.Cause} {problem.Fix}")
            );
        }
    }

    private sealed record LiveCommand(string? Action, double Speed, FaultRequest? Fault);

    private sealed record Snapshot(int Version, Lazy<JsonObject>? Parts, string? Ending);
}
