using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Day-ahead scheduling: one plan for each local day, followed open loop. Each plan looks past midnight, so that stores
/// and cars are not left empty.
/// </summary>
internal sealed class DayAheadController : PlanFollower
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(36);

    private readonly IPlanner _planner;
    private readonly Duration _horizon;
    private readonly SiteForecaster _forecaster;
    private readonly RollingPlanner _rolling;

    public DayAheadController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options, double margin)
        : base(knowledge.Site.Time)
    {
        _planner = planner;
        _horizon = options.Horizon ?? DefaultHorizon;
        _forecaster = new SiteForecaster(knowledge) { Margin = margin };
        _rolling = new RollingPlanner(knowledge.Site, _forecaster, planner, options.Solver) { Adapt = ForOpenLoop };
    }

    protected override void Observe(Observation observation) => _forecaster.Observe(observation);

    protected override Instant? AnswerTime(Instant now) => _planner.AnswerTime(now);

    protected override int NextPlanStep(int step) => Math.Max(step + 1, Run.FirstStepOfNextDay(step));

    protected override Task<Plan> PlanAsync(Observation observation, int step, int nextPlanStep, Plan? previous) =>
        _rolling.PlanAsync(observation, step, nextPlanStep, _horizon, previous);

    /// <summary>A car that comes unannounced charges at a constant rate, so the plan cannot move its power.</summary>
    private static PlanRequest ForOpenLoop(PlanRequest request)
    {
        ForecastCohort AtConstantRate(ForecastCohort cohort)
        {
            var park = request.Site.Assets.OfType<CarPark>().Single(park => park.Id == cohort.ParkId);
            var constantKw = cohort.EnergyKwh / cohort.Arrival.HoursUntil(cohort.Departure);
            var carsAtFullPower = constantKw / Math.Max(Tolerance.Kw, park.Hardware.Charging.ChargeKw);
            return cohort with { Cars = Math.Min(cohort.Cars, carsAtFullPower), Risk = null };
        }

        return request with
        {
            Cohorts = [.. request.Cohorts.Select(AtConstantRate)],
        };
    }
}
