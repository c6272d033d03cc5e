using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Model predictive control (MPC). At each interval it optimises over a receding horizon, from the measured state and a
/// new forecast, and follows that plan until the next. In between, a <see cref="LimitGuard"/> keeps the site's limits.
/// </summary>
internal sealed class MpcController(PriorKnowledge knowledge, IPlanner planner, ControllerOptions options)
    : PlanFollower(knowledge.Site.Time, planner)
{
    private static readonly Duration DefaultHorizon = Duration.FromHours(24);
    private static readonly Duration DefaultInterval = Duration.FromMinutes(15);
    private readonly SiteForecaster _forecaster = new(knowledge);

    protected override bool WatchesSite => true;

    protected override void Observe(Observation observation) => _forecaster.Observe(observation);

    protected override int NextPlanStep(int step) => step + Run.StepsToCover(options.ReplanEvery ?? DefaultInterval);

    protected override PlanRequest Request(Observation observation, int step, int stepsInForce)
    {
        var window = PlanWindow(step, stepsInForce, options.Horizon ?? DefaultHorizon);
        var request = _forecaster.Request(observation, window, options.Solver);

        // It corrects for losses by planning again from what it measures, so it does not iterate.
        return request with
        {
            Site = request.Site with { Iteration = null },
            Cohorts = _forecaster.ForecastCars(window),
        };
    }

    protected override void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan)
    {
        if (knowledge.Site.Grid is not { } grid || observation.States[grid.Id] is not GridState meter)
            return;

        double? peakKw = null;
        if (grid.DemandChargePerKw > 0 && plan is not null)
            peakKw = Math.Max(meter.MonthPeakKw, PlannedPeakKw(plan, grid, observation.Now));

        var guard = new LimitGuard(setPoints, observation, Run, knowledge.Network);
        guard.Apply(meter, peakKw);
    }

    /// <summary>The plan's highest mean import in any step from now to the end of the month.</summary>
    private static double PlannedPeakKw(Plan plan, Grid grid, Instant now)
    {
        var window = plan.Window;
        var firstStep = window.IndexOf(now);
        var nextMonth = window.MonthOf(firstStep).PlusMonths(1);
        var monthEnd = nextMonth.OnDayOfMonth(1).AtStartOfDayInZone(window.Zone).ToInstant();
        var endStep = Math.Min(window.Count, window.StepsToCover(monthEnd - window.Start));

        var importKwh = plan.Trace[grid.Id][Quantity.ImportKwh];
        return importKwh[firstStep..endStep].Max() / window.StepHours;
    }
}
