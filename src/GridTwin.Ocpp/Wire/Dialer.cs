using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace GridTwin.Ocpp;

/// <summary>A charge point could not connect. The text says why, as the end of a sentence.</summary>
internal sealed class DialException(string message, bool mayBeStarting = false) : Exception(message)
{
    /// <summary>Nothing listens there, which a backend that is just starting would soon change.</summary>
    public bool MayBeStarting => mayBeStarting;
}

/// <summary>Opens the charge points' WebSockets, a few at a time so as not to swamp the backend.</summary>
internal sealed class Dialer(BackendSettings settings, Secrets secrets) : IDisposable
{
    private const int MaxAtOnce = 32;

    private readonly SemaphoreSlim _turns = new(MaxAtOnce);
    private readonly HttpMessageInvoker _invoker = new(
        new SocketsHttpHandler
        {
            // A redirect could lead from loopback to a backend that bills.
            AllowAutoRedirect = false,
            UseProxy = !settings.Url.IsLoopback,
            UseCookies = false,
            SslOptions = { CertificateChainPolicy = PolicyFor(settings.Authorities) },
        }
    );

    public async Task<ClientWebSocket> ConnectAsync(string id, CancellationToken cancellation)
    {
        await _turns.WaitAsync(cancellation).ConfigureAwait(false);
        var socket = CreateSocket(id);
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(settings.Timeout);
            var url = new Uri($"{settings.Url.AbsoluteUri.TrimEnd('/')}/{Uri.EscapeDataString(id)}");
            await socket.ConnectAsync(url, _invoker, patience.Token).ConfigureAwait(false);
            return socket.SubProtocol is not null ? socket : throw new WebSocketException();
        }
        catch (Exception exception) when (exception is WebSocketException or OperationCanceledException)
        {
            var failure = Explain(exception, socket.HttpStatusCode);
            socket.Dispose();
            throw failure;
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _invoker.Dispose();

    private static X509ChainPolicy? PolicyFor(X509Certificate2Collection? authorities)
    {
        if (authorities is null)
            return null;

        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private ClientWebSocket CreateSocket(string id)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        foreach (var protocol in settings.Protocols)
            socket.Options.AddSubProtocol(protocol);
        if (secrets.AuthorizationOf(id) is { } authorization)
            socket.Options.SetRequestHeader("Authorization", authorization);
        return socket;
    }

    private DialException Explain(Exception exception, HttpStatusCode status)
    {
        var cause = exception.GetBaseException();
        var detail = cause.Message.TrimEnd('.');
        var answer = $"it answered with HTTP status {(int)status}";
        return (exception, cause, status) switch
        {
            (OperationCanceledException, _, _) => new($"it did not take the connection within {settings.TimeoutText}."),
            (_, SocketException, _) => new($"{detail}. Is it running, at that address?", mayBeStarting: true),
            (_, AuthenticationException, _) => new(
                $"TLS failed: {detail}. For a private certificate authority, add --ocpp-ca."
            ),
            (_, _, HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden) => new(
                $"{answer}. Check that it knows this id, and the password in {Secrets.Variable}."
            ),
            (_, _, HttpStatusCode.SwitchingProtocols) => new(
                $"it did not agree on {string.Join(" or ", settings.Protocols)} as the WebSocket's subprotocol."
            ),
            (_, _, > 0) => new($"{answer}. Check the URL's path, and that it knows this id."),
            _ => new($"{detail}. Check the URL, and whether it should begin with ws or wss."),
        };
    }
}
