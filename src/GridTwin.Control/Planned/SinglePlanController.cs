using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Makes one plan for the whole run by a given method, and follows it open loop. Its only correction is to curtail
/// what may not be exported.
/// </summary>
internal sealed class SinglePlanController(
    PriorKnowledge knowledge,
    IPlanner planner,
    SolverOptions options,
    Func<PlanRequest, Plan> method
) : PlanFollower(knowledge.Site.Time, planner)
{
    protected override bool WatchesSite =>
        knowledge.Site.Grid is not null && knowledge.Site.Assets.Any(asset => asset is Renewable);

    protected override int NextPlanStep(int step) => Run.Count;

    // The plan is made before the run begins.
    protected override Instant? AnswerTime(Instant now) => now;

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce) =>
        new(knowledge.Site, Run, options) { Method = method };

    protected override void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        if (observation.Meter is { } meter)
            new LimitGuard(setPoints, observation, Run, knowledge.Network).Curtail(meter);
    }
}
