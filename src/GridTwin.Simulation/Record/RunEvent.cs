namespace GridTwin.Simulation;

/// <summary>Something that happened, for the log of events.</summary>
internal sealed record RunEvent(Instant Time, string Asset, string Kind, string Detail = "");
