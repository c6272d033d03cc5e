namespace GridTwin.Simulation;

/// <summary>A device or the controller keeps the clock from advancing, which ends the run.</summary>
internal sealed class StallException(string who, Instant when, string cause) : Exception(cause)
{
    public ActorFailure Failure => new(who, when, this);
}
