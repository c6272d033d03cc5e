namespace GridTwin.Simulation;

/// <summary>An FMU or a backend ended a run. This holds the steps that were complete by then, if any were.</summary>
internal sealed class FailedRunException(string message, RunRecord? soFar) : OutsideFailureException(message)
{
    public RunRecord? SoFar => soFar is null ? null : soFar with { IsPartial = true, Failure = Message };
}
