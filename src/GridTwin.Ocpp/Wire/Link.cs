using System.Diagnostics;
using System.Text.Json;

namespace GridTwin.Ocpp;

/// <summary>
/// A charge point's conversation with the backend. It has one call of its own outstanding at most, and answers the
/// backend's calls at any time.
/// </summary>
internal sealed class Link
{
    // A late answer is recognised for this many calls.
    private const int MaxAbandonedCalls = 16;

    private readonly ChargePoint _point;
    private readonly RunContext _run;
    private readonly Registration _registration;
    private readonly List<OpenCall> _abandoned = [];
    private Dialect? _dialect;
    private OpenCall? _open;
    private bool _isRebootDue;

    public Link(ChargePoint point, RunContext run)
    {
        _point = point;
        _run = run;
        _registration = new Registration(Id, point.Configuration, run);
        Outbox = new Outbox(point.Configuration, run);
        Uplink = new Uplink(Id, this, run);
    }

    public Outbox Outbox { get; }

    public Uplink Uplink { get; }

    /// <summary>It is connected, and its boot is accepted.</summary>
    public bool IsOnline => Uplink.IsConnected && _registration.IsAccepted && !_isRebootDue;

    /// <summary>The backend is out of reach. While it connects or boots, it is neither online nor offline.</summary>
    public bool IsOffline => !Uplink.IsWanted || Uplink.IsFailing;

    public bool IsRejected => _registration.Status == Answer.Rejected;

    public bool AwaitsAnswer => _open is not null;

    /// <summary>It has something of its own to settle. What the backend asks for does not count.</summary>
    public bool IsBusy =>
        Uplink.IsConnecting
        || _open is { Message.IsRequested: false }
        || (Uplink.IsConnected && Outbox.Ready(_registration.IsAccepted).Any(message => !message.IsRequested));

    private string Id => _point.Charger.Id;

    /// <summary>Queues a message. Without a connection, only those of a transaction are kept.</summary>
    public void Post(Message message)
    {
        if (Uplink.IsConnected || message is TransactionEvent)
            Outbox.Add(message);
    }

    public void SetSurroundings(bool hasSupply, bool isCut)
    {
        if (!hasSupply)
        {
            Uplink.Cut("The charge point lost its supply.");
            _registration.Restart("PowerUp");
        }
        else if (isCut)
        {
            Uplink.Cut("A fault cut the link.");
        }
        else if (!_run.IsEnding)
        {
            Uplink.Want();
        }
    }

    /// <summary>It first delivers what it can.</summary>
    public void Reboot() => _isRebootDue = true;

    /// <summary>At the end of the run, even a charge point that is cut off delivers its transactions.</summary>
    public void Finish()
    {
        if (Outbox.TransactionEvents.Any())
            Uplink.Want();
        SendNext();
    }

    public void Close()
    {
        Uplink.Close("The run is over.", redials: false);
        if (_registration.Status == Answer.Pending)
            _run.Problems.Note(ProblemKind.RefusedBoot, Id, "It left the boot Pending, so no driver was served.");
        if (Outbox.TransactionEvents.Any())
            _run.Problems.Note(ProblemKind.UnansweredCall, Id, "Transaction messages were undelivered at the end.");
    }

    public void SendNext()
    {
        while (_open is null && _dialect is { } dialect && NextMessage() is { } message)
        {
            if (dialect.Messages.Write(message) is not var (action, payload))
            {
                Outbox.Remove(message);
                continue;
            }

            _open = new OpenCall(Guid.NewGuid().ToString(), action, message, _run.Traffic.PatienceFor(message));
            _run.Traffic.NoteCall(message);
            Uplink.Send(Frames.CallOf(_open.Id, action, payload));
        }

        if (_isRebootDue && _open is null)
        {
            _isRebootDue = false;
            _registration.Restart("RemoteReset");
            Uplink.Close("The charge point reboots.", redials: true);
        }
    }

    /// <summary>Does what depends on the wall clock.</summary>
    public void Supervise()
    {
        Uplink.Supervise();
        _registration.Supervise();
        if (_open is { } call && Stopwatch.GetElapsedTime(call.SentAt) > call.Patience)
        {
            Abandon(call);
            _point.Proceed();
        }

        SendNext();
    }

    public void OnConnected(string protocol)
    {
        _dialect = Dialect.Of(protocol, _point, _run);
        _run.Traffic.Protocols.Add(_dialect.Name);
        _point.OnOnline();
        _point.Proceed();
    }

    /// <summary>A transaction's message that is still unanswered stays first in line.</summary>
    public void OnDisconnected()
    {
        _dialect = null;
        _open = null;
        foreach (var message in Outbox.DropPerishable())
            _point.OnAnswer(message, answer: null);
    }

    public void Receive(string text, bool isText)
    {
        if (_dialect is not { } dialect)
            return;

        if (new Inbox(_point, dialect, _run).Receive(text, isText) is { } answer)
            OnAnswerFrame(answer, dialect);
        _point.Proceed();
    }

    private Message? NextMessage() =>
        Outbox.Ready(_registration.IsAccepted).FirstOrDefault() ?? (_isRebootDue ? null : _registration.DueBoot);

    private void OnAnswerFrame(AnswerFrame frame, Dialect dialect)
    {
        if (_open is not { } call || call.Id != frame.Id)
        {
            if (_abandoned.Find(late => late.Id == frame.Id) is { } late)
                _run.Traffic.NoteAnswer(late.Message);
            else
                _run.Problems.Note(ProblemKind.InvalidMessage, Id, "It answered a call that was not outstanding.");
            return;
        }

        _open = null;
        _run.Traffic.NoteAnswer(call.Message);
        if (frame.ErrorCode is not { } code)
        {
            Conclude(call.Message, ReadAnswer(call, frame.Body, dialect), mayRetry: true);
            return;
        }

        var description = Spelling.Quote(_run.Backend.Secrets.Hide(frame.Body.ToString()));
        var text = $"It answered {call.Action} with the error {Spelling.Quote(code)}: {description}.";
        _run.Problems.Note(ProblemKind.ErrorAnswer, Id, text, topic: $"{call.Action} {code}");
        Conclude(call.Message, answer: null, mayRetry: code is not ("NotImplemented" or "NotSupported"));
    }

    private Answer? ReadAnswer(OpenCall call, JsonElement body, Dialect dialect)
    {
        void Remark(string fault) =>
            _run.Problems.Note(ProblemKind.InvalidMessage, Id, $"Its answer to {call.Action} is invalid: {fault}");

        try
        {
            return dialect.Messages.ReadAnswer(call.Action, new Payload(body, Remark, isAnswer: true));
        }
        catch (CallException exception)
        {
            Remark(exception.Message);
            return null;
        }
    }

    /// <summary>Another kind of call follows, to tell a backend that hangs from one that ignores this kind.</summary>
    private void Abandon(OpenCall call)
    {
        var isWorthRetrying =
            !_run.Traffic.Ignores(call.Message)
            || call.Message is TransactionEvent { Stage: not TransactionStage.Updated };
        _open = null;
        _abandoned.Add(call);
        if (_abandoned.Count > MaxAbandonedCalls)
            _abandoned.RemoveAt(0);

        _run.Traffic.NoteUnanswered(call.Message);
        var text = $"It did not answer {call.Action} within {_run.Settings.TimeoutText}.";
        _run.Problems.Note(ProblemKind.UnansweredCall, Id, text);
        Conclude(call.Message, answer: null, isWorthRetrying);

        Message probe = _run.Traffic.Ignores(new Heartbeat()) ? _point.StatusOf(Charger.Connector) : new Heartbeat();
        if (IsOnline)
            Post(probe with { IsProbe = true });
    }

    private void Conclude(Message message, Answer? answer, bool mayRetry)
    {
        if (answer is null && mayRetry && Outbox.Retries(message))
            return;

        Outbox.Remove(message);
        if (message is Boot)
        {
            _registration.OnAnswer(answer);
            _point.OnOnline();
        }

        _point.OnAnswer(message, answer);
    }

    private sealed record OpenCall(string Id, string Action, Message Message, TimeSpan Patience)
    {
        public long SentAt { get; } = Stopwatch.GetTimestamp();
    }
}
