using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>Plans again and again over a moving horizon, and between plans keeps the site within its limits.</summary>
internal sealed class MpcController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options)
    : PlanFollower(knowledge.Site.Time, planner)
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(24);
    private static readonly Duration DefaultInterval = Duration.FromMinutes(15);
    private readonly SiteForecaster _outlook = new(knowledge);

    protected override bool WatchesSite => true;

    protected override void Observe(Observation observation) => _outlook.Observe(observation);

    protected override int NextPlanStep(int step) => step + Run.StepsToCover(options.ReplanEvery ?? DefaultInterval);

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce)
    {
        var window = Run.Slice(step, Math.Max(stepsInForce, Run.StepsToCover(options.Horizon ?? DefaultHorizon)));
        var request = _outlook.Request(observation, window, options.Solver);

        // It corrects for losses by planning again from what it measures, so it does not iterate.
        return request with
        {
            Site = request.Site with { Iteration = null },
            Cohorts = _outlook.ForecastCars(window),
        };
    }

    protected override void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        if (knowledge.Site.Grid is { } grid && observation.States[grid.Id] is GridState meter)
        {
            new LimitGuard(setPoints, observation, Run, knowledge.Network).Apply(
                meter,
                grid.DemandChargePerKw > 0 && plan is not null
                    ? Math.Max(meter.MonthPeakKw, PlannedPeakKw(plan, grid, observation.Now))
                    : null
            );
        }
    }

    private static double PlannedPeakKw(Plan plan, Grid grid, Instant now)
    {
        var (window, importKwh) = (plan.Window, plan.Trace[grid.Id][Quantity.ImportKwh]);
        var step = window.IndexOf(now);
        var nextMonth = window.MonthOf(step).PlusMonths(1).OnDayOfMonth(1).AtStartOfDayInZone(window.Zone).ToInstant();
        return importKwh[step..Math.Min(window.Count, window.StepsToCover(nextMonth - window.Start))].Max()
            / window.StepHours;
    }
}
