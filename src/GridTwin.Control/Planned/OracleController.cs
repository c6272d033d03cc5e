using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>One plan for the whole run, made knowing the truth, and followed open loop.</summary>
internal sealed class OracleController(Site truth, IPlanner planner, ControllerOptions options)
    : PlanFollower(truth.Time, planner)
{
    protected override int NextPlanStep(int step) => Run.Count;

    // It is the yardstick, so its planner is never late.
    protected override Instant? AnswerTime(Instant now) => now;

    // What the sun and wind will really give is part of the truth, hot cells and all.
    protected override PlanRequest Request(Observation observation, int step, int stepsInForce) =>
        new(
            truth.MapAssets<Renewable>(source =>
                source with
                {
                    PowerKw = source.AvailableKw(truth.Weather),
                    YieldFactor = 1,
                }
            ),
            Run,
            options.Solver
        );
}
