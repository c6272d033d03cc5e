using System.Diagnostics;
using Akka.Actor;
using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>Lets a controller reach the planner actor without knowing of Akka.</summary>
internal sealed class ActorPlanner(IActorRef planner, Site truth) : IPlanner
{
    private readonly ActivityContext _runActivity = Activity.Current?.Context ?? default;

    public void Revise(Site newTruth) => truth = newTruth;

    public Instant? AnswerTime(Instant now)
    {
        if (truth.ActiveFault(FaultKind.SilentPlanner, now) is not null)
            return null;

        var delayHours = truth.ActiveFault(FaultKind.LatePlanner, now)?.Size ?? 0;
        return now + Durations.WholeSeconds(delayHours);
    }

    public Task<Plan> PlanAsync(PlanRequest request) => planner.Ask<Plan>(request with { Parent = _runActivity });
}
