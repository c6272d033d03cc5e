namespace GridTwin.Control;

/// <summary>A car park's past sessions, and the instant from which none is missing.</summary>
internal sealed record SessionHistory(Instant CompleteFrom, IReadOnlyList<Session> Sessions);
