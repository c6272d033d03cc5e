using System.Diagnostics;
using Akka.Actor;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>Answers a <see cref="PlanRequest"/> with a <see cref="Plan"/>. It solves on a thread of its own, off the dispatcher.</summary>
internal sealed class PlannerActor : UntypedActor
{
    protected override void OnReceive(object message)
    {
        var request = (PlanRequest)message;
        Task.Factory.StartNew(
                () => Planner.Solve(request),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .PipeTo(Sender, Self, failure: exception => new Status.Failure(exception));
    }
}

/// <summary>How a controller reaches the planner actor without knowing of Akka.</summary>
internal sealed class ActorPlanner(IActorRef planner, Site truth) : IPlanner
{
    private readonly ActivityContext _run = Activity.Current?.Context ?? default;

    public Instant? AnswerTime(Instant now) =>
        truth.Active(FaultKind.SilentPlanner, now) is null
            ? now + Durations.WholeSeconds(truth.Active(FaultKind.LatePlanner, now)?.Size ?? 0)
            : null;

    public Task<Plan> PlanAsync(PlanRequest request) => planner.Ask<Plan>(request with { Parent = _run });
}
