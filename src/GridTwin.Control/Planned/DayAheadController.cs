using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Day-ahead scheduling: one plan for each local day, followed open loop. Each plan looks past midnight, so that stores
/// and cars are not left empty.
/// </summary>
internal sealed class DayAheadController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options)
    : PlanFollower(knowledge.Site.Time, planner)
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(36);
    private readonly SiteForecaster _forecaster = new(knowledge);

    protected override void Observe(Observation observation) => _forecaster.Observe(observation);

    protected override int NextPlanStep(int step) => Math.Max(step + 1, Run.FirstStepOfNextDay(step));

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce)
    {
        var window = PlanWindow(step, stepsInForce, options.Horizon ?? DefaultHorizon);
        return _forecaster.Request(observation, window, options.Solver);
    }
}
