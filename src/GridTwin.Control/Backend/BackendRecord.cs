namespace GridTwin.Control;

/// <summary>What passed between a site's charge points and a real backend during one run.</summary>
/// <param name="ChargePoints">How many there are.</param>
/// <param name="Protocols">The versions of OCPP that the backend chose.</param>
/// <param name="Problems">What the backend got wrong, in order of first occurrence.</param>
internal sealed record BackendRecord(
    int ChargePoints,
    IReadOnlyList<string> Protocols,
    IReadOnlyList<BackendProblem> Problems
)
{
    public int MessagesSent { get; init; }

    public int MessagesReceived { get; init; }

    /// <summary>The time from a new limit's arrival until the car follows it.</summary>
    public Duration ReactionTime { get; init; }

    /// <summary>How far the times in the messages are ahead of the twin's.</summary>
    public Duration ClockOffset { get; init; }

    /// <summary>Why the run could not go on. Null if it could.</summary>
    public string? Failure { get; init; }

    /// <summary>Writes every message, one on each line. Null where they were not kept.</summary>
    public Action<TextWriter>? WriteLog { get; init; }
}

/// <summary>One mistake of a backend, with all its occurrences.</summary>
/// <param name="Kind">Such as <c>invalid_message</c>.</param>
/// <param name="Text">Describes the first occurrence, or for limits that add up to too much, the worst.</param>
/// <param name="Places">The charge points, or the grid connection or panel.</param>
/// <param name="Count">How often it occurred.</param>
/// <param name="First">In the twin's time.</param>
/// <param name="Last">In the twin's time.</param>
internal sealed record BackendProblem(
    string Kind,
    string Text,
    IReadOnlyList<string> Places,
    int Count,
    Instant First,
    Instant Last
);
