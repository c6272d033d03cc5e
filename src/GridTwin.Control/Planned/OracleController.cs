using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// The perfect-foresight benchmark. It makes one plan for the whole run from the true site, and follows it open loop.
/// </summary>
internal sealed class OracleController(Site truth, IPlanner planner, ControllerOptions options)
    : PlanFollower(truth.Time, planner)
{
    protected override int NextPlanStep(int step) => Run.Count;

    // It is the benchmark, so its planner is never late.
    protected override Instant? AnswerTime(Instant now) => now;

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce) =>
        new(truth.MapAssets<Renewable>(WithTrueOutput), Run, options.Solver);

    // The planner's own model leaves out effects such as cell temperature, so it is given the true output as a profile.
    private Renewable WithTrueOutput(Renewable source) =>
        source with
        {
            PowerKw = source.AvailableKw(truth.Weather),
            YieldFactor = 1,
        };
}
