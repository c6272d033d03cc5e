using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// A controller that asks the planner for a plan now and then, and sends that plan's set-points in between. While a new
/// plan is on its way, it keeps to the last one. A car that no plan covers charges at a constant rate until it leaves,
/// and an asset that no plan covers gets no set-point.
/// </summary>
internal abstract class PlanFollower(TimeGrid run, IPlanner planner) : IController
{
    // Keeps the rate finite for a car whose stated departure has passed.
    private const double MinHoursLeft = 1e-6;

    private readonly Dictionary<string, SetPoint> _unplannedCars = [];
    private readonly List<(Instant ReadyAt, Plan Plan)> _pendingPlans = [];
    private Plan? _latestPlan;
    private int _nextPlanStep;

    protected TimeGrid Run => run;

    protected virtual bool WatchesSite => false;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        Observe(observation);
        var now = observation.Now;
        var step = run.IndexOf(now);

        var isPlanDue = step >= _nextPlanStep && now == run.At(step);
        if (isPlanDue && AnswerTime(now) is { } readyAt)
        {
            _nextPlanStep = NextPlanStep(step);
            var request = Request(observation, step, stepsInForce: _nextPlanStep - step);
            var plan = await planner.PlanAsync(request with { Previous = _latestPlan }).ConfigureAwait(false);
            _pendingPlans.Add((readyAt, plan));
        }

        var newPlan = AdoptNewestReadyPlan(now);
        var planInForce = now < _latestPlan?.Window.End ? _latestPlan : null;
        var setPoints = SetPointsFrom(planInForce, observation);
        Correct(setPoints, observation, planInForce);

        var nextAt = _pendingPlans.Select(pending => pending.ReadyAt).Append(run.At(step + 1)).Min();
        return new Decision(setPoints, nextAt) { NewPlan = newPlan, WatchesSite = WatchesSite };
    }

    /// <summary>The step at which to plan again. It is always later than <paramref name="step"/>.</summary>
    protected abstract int NextPlanStep(int step);

    /// <summary>What to ask of the planner. The plan must cover at least <paramref name="stepsInForce"/>.</summary>
    protected abstract PlanRequest Request(Observation observation, int step, int stepsInForce);

    /// <summary>When a plan that is asked for now will be ready. Null if the planner will not answer.</summary>
    protected virtual Instant? AnswerTime(Instant now) => planner.AnswerTime(now);

    protected virtual void Observe(Observation observation) { }

    /// <summary>Changes the plan's set-points in the light of what is measured now.</summary>
    protected virtual void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan) { }

    /// <summary>The steps to plan: the horizon, or the time until the next plan if that is longer.</summary>
    protected TimeGrid PlanWindow(int step, int stepsInForce, Duration horizon) =>
        run.Slice(step, Math.Max(stepsInForce, run.StepsToCover(horizon)));

    /// <summary>
    /// A charger delivers nothing below its minimum, so a car that needs energy is given the minimum.
    /// </summary>
    private static SetPoint AtLeastMinimum(SetPoint planned, CarPark park)
    {
        var minKw = park.Hardware.MinChargeKw;
        var isBelowMinimum = planned.PowerKw != 0 && Math.Abs(planned.PowerKw) < minKw;
        if (!isBelowMinimum)
            return planned;

        var isCharging = planned.PowerKw > Tolerance.Kw;
        return new SetPoint(isCharging ? minKw : 0, UntilTarget: true);
    }

    /// <summary>Null if no new plan is ready.</summary>
    private Plan? AdoptNewestReadyPlan(Instant now)
    {
        var newest = _pendingPlans.FindLastIndex(pending => pending.ReadyAt <= now);
        if (newest < 0)
            return null;

        _latestPlan = _pendingPlans[newest].Plan;
        _pendingPlans.RemoveRange(0, newest + 1);
        _unplannedCars.Clear();
        return _latestPlan;
    }

    private Dictionary<string, SetPoint> SetPointsFrom(Plan? plan, Observation observation)
    {
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, state) in observation.States)
        {
            if (plan?.SetPointAt(id, observation.Now) is { } planned)
                setPoints[id] = state is CarState parked ? AtLeastMinimum(planned, parked.Park) : planned;
            else if (state is CarState car && !Covers(plan, id))
                setPoints[id] = ConstantRate(car, observation.Now);
        }

        return setPoints;
    }

    private static bool Covers(Plan? plan, string id) => plan is not null && plan.SetPoints.ContainsKey(id);

    /// <summary>The power that reaches a car's target just as it leaves. It is kept until a new plan arrives.</summary>
    private SetPoint ConstantRate(CarState car, Instant now)
    {
        if (_unplannedCars.TryGetValue(car.Id, out var setPoint))
            return setPoint;

        var hoursLeft = Math.Max(MinHoursLeft, now.HoursUntil(car.Session.Departure));
        var constantKw = car.Park.ChargingOf(car.Session).ConstantRateKw(car.MissingKwh, hoursLeft);
        setPoint = new SetPoint(Math.Max(constantKw, car.Park.Hardware.MinChargeKw), UntilTarget: true);
        _unplannedCars[car.Id] = setPoint;
        return setPoint;
    }
}
