using System.Diagnostics;

namespace GridTwin.Ocpp;

/// <summary>How much has passed between a run's charge points and the backend, and how promptly that answers.</summary>
internal sealed class Traffic(BackendSettings settings, ChargerClock clock)
{
    // How long a backend is given to follow its answer with a command, before a fast run goes on.
    private static readonly TimeSpan AfterSample = TimeSpan.FromMilliseconds(3);
    private static readonly TimeSpan AfterNews = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan AfterBoot = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LeastPatience = TimeSpan.FromMilliseconds(50);

    private readonly HashSet<(Type, TransactionStage?)> _ignored = [];
    private long _lastFrameAt;
    private TimeSpan _quietTime;

    public SortedSet<string> Protocols { get; } = new(StringComparer.Ordinal);

    public int Sent { get; private set; }

    public int Received { get; private set; }

    public long LastAnswerAt { get; private set; }

    /// <summary>No more commands are expected in response to what has been sent.</summary>
    public bool IsQuiet => Stopwatch.GetElapsedTime(_lastFrameAt) >= _quietTime;

    public void NoteSent()
    {
        Sent++;
        _lastFrameAt = Stopwatch.GetTimestamp();
    }

    public void NoteReceived()
    {
        Received++;
        _lastFrameAt = Stopwatch.GetTimestamp();
    }

    public void NoteCall(Message message)
    {
        var quietTime = message switch
        {
            Boot => AfterBoot,
            Heartbeat or { IsRequested: true } or { IsProbe: true } => TimeSpan.Zero,
            MeterReport or TransactionEvent { Stage: TransactionStage.Updated, Sample: not null } => AfterSample,
            _ => AfterNews,
        };
        if (quietTime > _quietTime)
            _quietTime = quietTime;
    }

    public void ExpectNothing() => _quietTime = TimeSpan.Zero;

    public void NoteAnswer(Message message)
    {
        LastAnswerAt = Stopwatch.GetTimestamp();
        _ignored.Remove(KindOf(message));
    }

    public void NoteUnanswered(Message message) => _ignored.Add(KindOf(message));

    /// <summary>Whether the last message of this kind went unanswered.</summary>
    public bool Ignores(Message message) => _ignored.Contains(KindOf(message));

    /// <summary>
    /// For a kind of message that the backend ignores, the timeout passes in simulated time. Otherwise each one would
    /// hold a fast run for as long as the first.
    /// </summary>
    public TimeSpan PatienceFor(Message message)
    {
        if (!Ignores(message) || message.IsProbe || clock.FollowsWall)
            return settings.Timeout;
        return TimeSpan.FromTicks(Math.Max(LeastPatience.Ticks, (settings.Timeout / clock.Speed).Ticks));
    }

    private static (Type, TransactionStage?) KindOf(Message message) =>
        (message.GetType(), (message as TransactionEvent)?.Stage);
}
