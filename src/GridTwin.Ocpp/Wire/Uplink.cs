using System.Diagnostics;

namespace GridTwin.Ocpp;

/// <summary>Keeps a charge point connected while it has supply and a link, and redials after a failure.</summary>
internal sealed class Uplink(string id, Link link, RunContext run) : IDisposable
{
    private const int MaxLossesInARow = 10;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TimeToStartListening = TimeSpan.FromSeconds(3);

    // The attempt lasts from dialling until the socket is gone. The connection is set while it may be used.
    private CancellationTokenSource? _attempt;
    private Connection? _connection;
    private long _connectedAt;
    private long _firstFailureAt;
    private long _lastFailureAt;
    private int _failures;
    private int _losses;

    public bool IsWanted { get; private set; }

    public bool IsConnected => _connection is not null;

    public bool HasSocket => _attempt is not null;

    /// <summary>It should be connected, but has lost the connection or could not get one.</summary>
    public bool IsFailing => !IsConnected && _failures > 0;

    /// <summary>It is not connected yet, and has not been trying for long.</summary>
    public bool IsConnecting => IsWanted && !IsConnected && (_failures == 0 || FailingFor < run.Settings.Timeout);

    private TimeSpan FailingFor => Stopwatch.GetElapsedTime(_firstFailureAt);

    public void Want()
    {
        IsWanted = true;
        Supervise();
    }

    /// <summary>The socket goes without a closing frame, as it does when a cable is pulled.</summary>
    public void Cut(string why)
    {
        if (!IsWanted)
            return;

        Dispose();
        _failures = 0;
        Detach(why);
    }

    public void Close(string why, bool redials)
    {
        IsWanted &= redials;
        if (_connection is null)
            _ = _attempt?.CancelAsync();
        _connection?.Close();
        Detach(why);
    }

    public void Send(string frame)
    {
        run.Traffic.NoteSent();
        run.Log(id, LogEntry.Sent, frame);
        _connection?.Send(frame);
    }

    /// <summary>Dials, if it is time to.</summary>
    public void Supervise()
    {
        if (!IsWanted || HasSocket || run.Failure is not null)
            return;

        var pause = TimeSpan.FromTicks(Math.Min(LongestPause.Ticks, FirstPause.Ticks * _failures * _failures));
        if (Stopwatch.GetElapsedTime(_lastFailureAt) < pause)
            return;

        var attempt = _attempt = new CancellationTokenSource();
        _ = Task.Run(() => ConnectAndReadAsync(attempt.Token));
    }

    public void Dispose()
    {
        IsWanted = false;
        _ = _attempt?.CancelAsync();
    }

    private async Task ConnectAndReadAsync(CancellationToken cancellation)
    {
        // What happens to a socket that has been given up is of no interest.
        void UnlessCancelled(Action work) =>
            run.Guard(() =>
            {
                if (!cancellation.IsCancellationRequested)
                    work();
            });

        try
        {
            using var socket = await run.Dialer.ConnectAsync(id, cancellation).ConfigureAwait(false);
            var connection = new Connection(socket);
            UnlessCancelled(() => Attach(connection, socket.SubProtocol ?? ""));
            var why = await connection
                .RunAsync((text, isText) => UnlessCancelled(() => Receive(text, isText)), cancellation)
                .ConfigureAwait(false);
            UnlessCancelled(() => OnLost(why));
        }
        catch (Exception exception)
        {
            UnlessCancelled(() => OnRefused(exception));
        }

        run.Guard(() =>
        {
            _attempt = null;
            Supervise();
        });
    }

    private void Attach(Connection connection, string protocol)
    {
        _connection = connection;
        _connectedAt = Stopwatch.GetTimestamp();
        _failures = 0;
        run.Log(id, LogEntry.Event, $"Connected with {protocol}.");
        link.OnConnected(protocol);
    }

    private void Detach(string why)
    {
        if (_connection is null)
            return;

        _connection = null;
        run.Log(id, LogEntry.Event, why);
        link.OnDisconnected();
    }

    private void Receive(string text, bool isText)
    {
        run.Traffic.NoteReceived();
        run.Log(id, LogEntry.Received, text);
        if (IsConnected)
            link.Receive(text, isText);
    }

    private void OnLost(string why)
    {
        if (!IsConnected)
            return;

        _losses = Stopwatch.GetElapsedTime(_connectedAt) < run.Settings.Timeout ? _losses + 1 : 1;
        NoteFailure();
        run.Problems.Note(ProblemKind.LostConnection, id, why);
        if (_losses >= MaxLossesInARow)
            run.Fail($"lost its connection with {id} {MaxLossesInARow} times in quick succession. {why}");
        Detach(why);
    }

    private void OnRefused(Exception exception)
    {
        NoteFailure();
        var text = $"The charge point could not connect: {exception.Message}";
        run.Log(id, LogEntry.Event, text);

        var mayBeStarting = exception is DialException { MayBeStarting: true } && FailingFor < TimeToStartListening;
        if (run.Clock.IsRunning)
            run.Problems.Note(ProblemKind.LostConnection, id, text);
        else if (!mayBeStarting)
            run.Fail($"could not be reached by {id}: {exception.Message}");
    }

    private void NoteFailure()
    {
        _lastFailureAt = Stopwatch.GetTimestamp();
        if (_failures == 0)
            _firstFailureAt = _lastFailureAt;
        _failures++;
    }
}
