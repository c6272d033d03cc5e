namespace GridTwin.Ocpp;

/// <summary>
/// The messages that a charge point has yet to deliver, in order. A message stays until it is answered. While a
/// transaction's message waits for another attempt, other kinds may overtake it, but those of its own kind may not.
/// </summary>
internal sealed class Outbox(Configuration configuration, RunContext run)
{
    private readonly LinkedList<Message> _waiting = [];
    private int _failedAttempts;
    private Instant _retryAt = Instant.MinValue;

    /// <summary>On the charge point's clock.</summary>
    public Instant NextRetry => IsPaused ? _retryAt : Instant.MaxValue;

    public IEnumerable<TransactionEvent> TransactionEvents => _waiting.OfType<TransactionEvent>();

    private bool IsPaused => run.Clock.Now < _retryAt && !run.IsEnding;

    public void Add(Message message)
    {
        if (message.IsProbe)
            _waiting.AddFirst(message);
        else
            _waiting.AddLast(message);
    }

    /// <summary>Until the boot is accepted, only what the backend has asked for may go.</summary>
    public IEnumerable<Message> Ready(bool isAccepted) =>
        _waiting.Where(message =>
            message is TransactionEvent ? isAccepted && !IsPaused : isAccepted || message.IsRequested
        );

    public void Remove(Message message)
    {
        _waiting.Remove(message);
        if (message is TransactionEvent)
            _failedAttempts = 0;
    }

    /// <summary>Returns whether a failed message will be sent again. Each pause is longer than the last.</summary>
    public bool Retries(Message message)
    {
        if (message is not TransactionEvent || ++_failedAttempts >= configuration.Integer(Setting.MessageAttempts))
            return false;

        _retryAt = run.Clock.Now + (configuration.Seconds(Setting.RetryInterval) * _failedAttempts);
        return true;
    }

    /// <summary>Removes and returns what is not worth keeping until the link is back.</summary>
    public List<Message> DropPerishable()
    {
        var dropped = _waiting.Where(message => message is not TransactionEvent).ToList();
        dropped.ForEach(Remove);
        return dropped;
    }
}
