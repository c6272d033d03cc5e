using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>
/// A backend on loopback that accepts everything, unless a test's script answers otherwise. A fast run waits for each
/// answer, so whatever a script does before it answers happens at the instant of that call.
/// </summary>
internal sealed class FakeBackend : IDisposable
{
    public const string V16 = "ocpp1.6";
    public const string V201 = "ocpp2.0.1";

    /// <summary>A script returns this to leave a call unanswered.</summary>
    public const string Silence = "";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _clients = [];
    private readonly string? _protocol;
    private int _transactions;

    public FakeBackend(string? protocol)
    {
        _protocol = protocol;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public string Url => $"ws://127.0.0.1:{Port}/ocpp";

    /// <summary>Returns the answer's payload, or null for the usual one.</summary>
    public Func<Call, Task<string?>> Script { get; set; } = _ => Task.FromResult<string?>(null);

    public X509Certificate2? Certificate { get; init; }

    /// <summary>Such as <c>401 Unauthorized</c>, to refuse each connection.</summary>
    public string? HttpRefusal { get; init; }

    public ConcurrentQueue<Call> Calls { get; } = [];

    /// <summary>The HTTP request of each connection.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>What went wrong in a script, which runs on no test's thread.</summary>
    public ConcurrentQueue<Exception> Errors { get; } = [];

    /// <summary>Does something once, before it answers the first call that matches.</summary>
    public void Once(Func<Call, bool> matches, Func<Peer, Task> act)
    {
        var earlier = Script;
        var done = 0;
        Script = async call =>
        {
            if (matches(call) && Interlocked.Exchange(ref done, 1) == 0)
                await act(call.Peer);
            return await earlier(call);
        };
    }

    public void Answer(Func<Call, string?> answer)
    {
        var earlier = Script;
        Script = async call => answer(call) ?? await earlier(call);
    }

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var client in _clients)
            client.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync();
            client.NoDelay = true;
            _clients.Add(client);
            _ = Task.Run(() => ServeAsync(client.GetStream()));
        }
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5350", Justification = "WebSocket's handshake.")]
    private async Task ServeAsync(Stream stream)
    {
        if (Certificate is not null)
        {
            var secure = new SslStream(stream);
            await secure.AuthenticateAsServerAsync(Certificate);
            stream = secure;
        }

        var buffer = new byte[4096];
        var request = Encoding.ASCII.GetString(buffer, 0, await stream.ReadAsync(buffer));
        Requests.Enqueue(request);
        var key = request.Split("Sec-WebSocket-Key: ")[1].Split('\r')[0];
        var proof = SHA1.HashData(Encoding.ASCII.GetBytes($"{key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11"));
        var response =
            $"HTTP/1.1 {HttpRefusal ?? "101 Switching Protocols"}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
            + $"Sec-WebSocket-Accept: {Convert.ToBase64String(proof)}\r\n"
            + (_protocol is null ? "" : $"Sec-WebSocket-Protocol: {_protocol}\r\n");
        await stream.WriteAsync(Encoding.ASCII.GetBytes(response + "\r\n"));

        using var socket = WebSocket.CreateFromStream(stream, isServer: true, _protocol, TimeSpan.Zero);
        var id = Uri.UnescapeDataString(request.Split(' ')[1].Split('/')[^1]);
        using var peer = new Peer(id, socket);
        await foreach (var frame in peer.CallsAsync())
        {
            var call = new Call(peer, (string)frame[2]!, frame[3]!);
            Calls.Enqueue(call);
            _ = Task.Run(() => AnswerAsync(call, (string)frame[1]!));
        }
    }

    private async Task AnswerAsync(Call call, string id)
    {
        string? answer = null;
        try
        {
            answer = await Script(call);
        }
        catch (Exception exception)
        {
            Errors.Enqueue(exception);
        }

        if (answer != Silence)
        {
            await call.Peer.Send(
                answer is ['"', ..] ? $"[4,\"{id}\",{answer}]" : $"[3,\"{id}\",{answer ?? Usual(call)}]"
            );
        }
    }

    private string Usual(Call call) =>
        (call.Action, _protocol) switch
        {
            ("BootNotification", _) => OcppSites.BootAnswer("Accepted", interval: 1800),
            ("Heartbeat", _) => """{"currentTime":"2026-01-05T00:00:00Z"}""",
            ("Authorize", V16) => """{"idTagInfo":{"status":"Accepted"}}""",
            ("Authorize", _) => """{"idTokenInfo":{"status":"Accepted"}}""",
            ("StartTransaction", _) =>
                $$"""{"idTagInfo":{"status":"Accepted"},"transactionId":{{NextTransaction()}}}""",
            _ => "{}",
        };

    private int NextTransaction() => Interlocked.Increment(ref _transactions);
}

/// <summary>The backend's end of one charge point's connection.</summary>
internal sealed class Peer(string id, WebSocket socket) : IDisposable
{
    private readonly SemaphoreSlim _sending = new(1);
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> _waiting = [];

    public string Id => id;

    public bool Is201 => socket.SubProtocol == FakeBackend.V201;

    /// <summary>Returns the answer's payload, or an error's code.</summary>
    public async Task<JsonNode> Ask(string action, string payload, string? callId = null)
    {
        callId ??= Guid.NewGuid().ToString();
        var answer = _waiting[callId] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Send($"[2,\"{callId}\",\"{action}\",{payload.Replace('\'', '"')}]");
        return await answer.Task;
    }

    /// <summary>Returns the answer's status, or an error's code.</summary>
    public async Task<string> Status(string action, string payload)
    {
        var answer = await Ask(action, payload);
        return (string)(answer is JsonObject ? answer["status"] : answer)!;
    }

    public async Task Send(string frame, WebSocketMessageType type = WebSocketMessageType.Text)
    {
        await _sending.WaitAsync();
        await socket.SendAsync(Encoding.UTF8.GetBytes(frame), type, endOfMessage: true, CancellationToken.None);
        _sending.Release();
    }

    public void Abort() => socket.Abort();

    public async IAsyncEnumerable<JsonNode> CallsAsync()
    {
        var buffer = new byte[1 << 16];
        var length = 0;
        while (true)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            if (part.MessageType == WebSocketMessageType.Close)
                yield break;

            length += part.Count;
            if (!part.EndOfMessage)
                continue;

            var frame = JsonNode.Parse(buffer.AsSpan(0, length))!;
            length = 0;
            if ((int)frame[0]! == 2)
                yield return frame;
            else if (_waiting.TryRemove((string)frame[1]!, out var answer))
                answer.SetResult(frame[2]!);
        }
    }

    public void Dispose() => _sending.Dispose();
}

/// <summary>A charge point's call, with what tests ask of it in either version.</summary>
internal sealed record Call(Peer Peer, string Action, JsonNode Payload)
{
    public bool IsStart => Action == "StartTransaction" || Text("eventType") == "Started";

    public bool IsStop => Action == "StopTransaction" || Text("eventType") == "Ended";

    public bool IsSample => Payload["meterValue"] is not null && !IsStart && !IsStop;

    public string? Stamp => Text("timestamp") ?? (string?)Payload["meterValue"]?[0]?["timestamp"];

    /// <summary>Since <see cref="Sites.At"/> begins.</summary>
    public double? Minute =>
        Stamp is null ? null : (NodaTime.Text.InstantPattern.ExtendedIso.Parse(Stamp).Value - At(0)).TotalMinutes;

    /// <summary>The status of connector 1, or the charging state that has changed.</summary>
    public string? State =>
        Text("triggerReason") == "ChargingStateChanged" ? (string?)Payload["transactionInfo"]!["chargingState"]
        : (int?)Payload["connectorId"] == 1 ? Text("status") ?? Text("connectorStatus")
        : null;

    public string? TransactionId => (Payload["transactionInfo"] ?? Payload)["transactionId"]?.ToString();

    public string? StopReason => Text("reason") ?? (string?)Payload["transactionInfo"]?["stoppedReason"];

    public double EnergyWh =>
        (double?)(Payload["meterStart"] ?? Payload["meterStop"]) ?? Values("Energy.Active.Import.Register").Single();

    public string? Text(string field) => (string?)Payload[field];

    public double[] Values(string measurand) =>
        [
            .. Payload["meterValue"]![0]!["sampledValue"]!
                .AsArray()
                .Where(value => (string?)value!["measurand"] == measurand)
                .Select(value => double.Parse(value!["value"]!.ToString(), null)),
        ];
}
