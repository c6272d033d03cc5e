using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Model predictive control (MPC). At each interval it optimises over a receding horizon, from the measured state and a
/// new forecast, and follows that plan until the next. In between, a <see cref="Dispatcher"/> fits it to the site.
/// </summary>
internal sealed class MpcController : PlanFollower
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(24);
    private static readonly Duration DefaultInterval = Duration.FromMinutes(15);

    private readonly IPlanner _planner;
    private readonly ControllerOptions _options;
    private readonly SiteForecaster _forecaster;
    private readonly RollingPlanner _rolling;
    private readonly Dispatcher _dispatcher;

    public MpcController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options, double margin)
        : base(knowledge.Site.Time)
    {
        _planner = planner;
        _options = options;
        _forecaster = new SiteForecaster(knowledge) { Margin = margin, PlansLikelyNeeds = true };
        _dispatcher = new Dispatcher(knowledge.Site);

        // It corrects for losses and taper by what it measures, so it does not solve again for them. Nor does it for
        // stations' levels, unless the plan is small enough to be exact to its end.
        _rolling = new RollingPlanner(knowledge.Site, _forecaster, planner, options.Solver)
        {
            Adapt = request =>
                request with
                {
                    Site = request.Site with { Iteration = null },
                    RefinesTaper = false,
                    SettlesStations = request.FollowedUntil >= request.Window.End,
                    SettlesVoltages = false,
                },
        };
    }

    protected override bool WatchesSite => true;

    protected override bool IgnoresCarFlows => _dispatcher.IgnoresCarFlows;

    protected override void Observe(Observation observation) => _forecaster.Observe(observation);

    protected override Instant? AnswerTime(Instant now) => _planner.AnswerTime(now);

    protected override int NextPlanStep(int step) => step + Run.StepsToCover(_options.ReplanEvery ?? DefaultInterval);

    protected override Task<Plan> PlanAsync(Observation observation, int step, int nextPlanStep, Plan? previous) =>
        _rolling.PlanAsync(observation, step, nextPlanStep, _options.Horizon ?? DefaultHorizon, previous);

    protected override Instant Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan) =>
        _dispatcher.Correct(setPoints, observation, plan);
}
