using Akka.Actor;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>
/// Answers a <see cref="PlanRequest"/> with a <see cref="Plan"/>. It solves on a thread of its own, so that it does not
/// block the dispatcher.
/// </summary>
internal sealed class PlannerActor : UntypedActor
{
    protected override void OnReceive(object message)
    {
        var request = (PlanRequest)message;
        var solving = Task.Factory.StartNew(
            () => Planner.Solve(request),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        solving.PipeTo(Sender, Self, failure: exception => new Status.Failure(exception));
    }
}
