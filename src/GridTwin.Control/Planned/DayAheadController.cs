using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>One plan each local day, followed open loop. It looks past midnight, so that stores and cars are not left empty.</summary>
internal sealed class DayAheadController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options)
    : PlanFollower(knowledge.Site.Time, planner)
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(36);
    private readonly SiteForecaster _outlook = new(knowledge);

    protected override void Observe(Observation observation) => _outlook.Observe(observation);

    protected override int NextPlanStep(int step) => Math.Max(step + 1, Run.FirstStepOfNextDay(step));

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce) =>
        _outlook.Request(
            observation,
            Run.Slice(step, Math.Max(stepsInForce, Run.StepsToCover(options.Horizon ?? DefaultHorizon))),
            options.Solver
        );
}
