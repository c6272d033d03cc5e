using Akka.Actor;

namespace GridTwin.Simulation;

internal sealed record Ask(int Slot, Instruction Instruction);

internal sealed record Answer(int Slot, Reading Reading);

internal sealed record Failed(string Who, Instant When, Exception Cause);

/// <summary>One asset or car. A fault in its physics is reported and ends the run: a restart would lose its state.</summary>
internal sealed class AssetActor(string id, Physics physics) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        var (slot, instruction) = (Ask)message;
        try
        {
            var reading = physics.Step(instruction);
            if (!double.IsFinite(reading.PowerKw))
                throw new InvalidOperationException("Its power is not a number.");
            Sender.Tell(new Answer(slot, reading));
            if (reading.IsGone)
                Context.Stop(Self);
        }
        catch (Exception exception)
        {
            Sender.Tell(new Failed(id, instruction.Now, exception));
            Context.Stop(Self);
        }
    }
}
