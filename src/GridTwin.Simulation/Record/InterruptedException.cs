namespace GridTwin.Simulation;

/// <summary>A run was cancelled. It holds the steps that were complete by then, if any were.</summary>
internal sealed class InterruptedException(RunRecord? soFar) : OperationCanceledException("The run was interrupted.")
{
    public RunRecord? SoFar => soFar;
}
