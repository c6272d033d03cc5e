namespace GridTwin.Control;

/// <summary>What a controller may know of one car park's drivers before the run.</summary>
/// <param name="PastSessions">Sessions that ended before the run, as they were stated and as they were.</param>
/// <param name="StateTheirPlans">Whether drivers state a departure of their own, which need not be true.</param>
/// <param name="Habits">The statistics of their habits, where the twin gives them.</param>
internal sealed record DriverKnowledge(
    IReadOnlyList<Session> PastSessions,
    bool StateTheirPlans,
    DriverBehaviour? Habits
);
