using Akka.Actor;

namespace GridTwin.Simulation;

/// <summary>
/// Runs the physics of one asset or car. An exception there is reported and ends the run, because restarting the actor
/// would lose its state.
/// </summary>
internal sealed class AssetActor(string id, Physics physics) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        var (slot, instruction) = (StepRequest)message;
        try
        {
            var reading = physics.Step(instruction);
            if (!double.IsFinite(reading.PowerKw))
                throw new InvalidOperationException("Its power is not a number.");

            Sender.Tell(new StepReply(slot, reading));
            if (reading.IsGone)
                Context.Stop(Self);
        }
        catch (Exception exception)
        {
            Sender.Tell(new ActorFailure(id, instruction.Now, exception));
            Context.Stop(Self);
        }
    }
}
