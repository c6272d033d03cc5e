using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// A controller that asks the planner for a plan now and then, and sends that plan's set-points in between. While a new
/// plan is on its way, it keeps to the last one. A car that no plan covers charges at a constant rate until it leaves,
/// and an asset that no plan covers gets no set-point.
/// </summary>
internal abstract class PlanFollower(TimeGrid run) : IController
{
    // Keeps the rate finite for a car whose stated departure has passed.
    private const double MinHoursLeft = 1e-6;

    private readonly Dictionary<string, SetPoint> _unplannedCars = [];
    private readonly List<(Instant ReadyAt, Plan Plan)> _pendingPlans = [];
    private Plan? _latestPlan;
    private int _nextPlanStep;

    public virtual bool HasPerfectLinks => false;

    protected TimeGrid Run => run;

    protected virtual bool WatchesSite => false;

    /// <inheritdoc cref="Decision.IgnoresCarFlows"/>
    protected virtual bool IgnoresCarFlows => false;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        Observe(observation);
        var now = observation.Now;
        var step = run.IndexOf(now);

        var isPlanDue = now == run.At(step) && (step >= _nextPlanStep || IsOutdated(_latestPlan, observation));
        if (isPlanDue && AnswerTime(now) is { } readyAt)
        {
            _nextPlanStep = NextPlanStep(step);
            var plan = await PlanAsync(observation, step, _nextPlanStep, _latestPlan).ConfigureAwait(false);
            _pendingPlans.Add((readyAt, plan));
        }

        var newPlan = AdoptNewestReadyPlan(now);
        var planInForce = now < _latestPlan?.Window.End ? _latestPlan : null;
        var setPoints = SetPointsFrom(planInForce, observation);
        var nextCorrection = Correct(setPoints, observation, planInForce);

        var nextChange = planInForce?.NextChangeAfter(now) ?? run.At(step + 1);
        var nextAt = _pendingPlans.Select(pending => pending.ReadyAt).Append(nextChange).Append(nextCorrection).Min();
        return new Decision(setPoints, nextAt)
        {
            NewPlan = newPlan,
            WatchesSite = WatchesSite,
            IgnoresCarFlows = IgnoresCarFlows,
        };
    }

    /// <summary>The step at which to plan again. It is always later than <paramref name="step"/>.</summary>
    protected abstract int NextPlanStep(int step);

    /// <summary>A plan from this step on, which covers at least the time until the next plan.</summary>
    protected abstract Task<Plan> PlanAsync(Observation observation, int step, int nextPlanStep, Plan? previous);

    /// <summary>Whether to plan again before the next plan is due.</summary>
    protected virtual bool IsOutdated(Plan? plan, Observation observation) => false;

    /// <summary>When a plan that is asked for now will be ready. Null if the planner will not answer.</summary>
    protected virtual Instant? AnswerTime(Instant now) => now;

    protected virtual void Observe(Observation observation) { }

    /// <summary>
    /// Changes the plan's set-points in the light of what is measured now, and returns when it must do so again.
    /// </summary>
    protected virtual Instant Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan) =>
        Instant.MaxValue;

    /// <summary>
    /// A charger delivers nothing below its minimum, so a car is given the minimum if its plan did not know of it.
    /// </summary>
    private static SetPoint AtLeastMinimum(SetPoint planned, CarState car)
    {
        var minKw = planned.PowerKw > 0 ? car.MinChargeKw : car.Park.MinDischargeKwOf(car.Session);
        var isBelowMinimum = planned.PowerKw != 0 && Math.Abs(planned.PowerKw) < minKw - Tolerance.Kw;
        if (!isBelowMinimum)
            return planned;

        var isCharging = planned.PowerKw > Tolerance.Kw;
        return new SetPoint(isCharging ? minKw : 0, UntilTarget: !car.Session.IsMetered);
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
        var setPoints = new Dictionary<string, SetPoint>(observation.States.Count);
        foreach (var (id, state) in observation.States)
        {
            if (plan?.SetPointAt(id, observation.Now) is { } planned)
                setPoints[id] = state is CarState parked ? AtLeastMinimum(planned, parked) : planned;
            else if (state is CarState car && !Covers(plan, id))
                setPoints[id] = ConstantRate(car, observation);
        }

        return setPoints;
    }

    private static bool Covers(Plan? plan, string id) => plan is not null && plan.SetPoints.ContainsKey(id);

    /// <summary>The power that reaches a car's target just as it leaves. It is kept until a new plan arrives.</summary>
    private SetPoint ConstantRate(CarState car, Observation observation)
    {
        if (_unplannedCars.TryGetValue(car.Id, out var setPoint))
            return setPoint;

        // At a shared plug, the sooner it is done the sooner the next can start.
        if (observation.CabinetOf(car) is { SharesPlugs: true })
            return new SetPoint(car.Charging.ChargeKw, UntilTarget: true);

        var hoursLeft = Math.Max(MinHoursLeft, observation.Now.HoursUntil(car.Session.Departure));
        var constantKw = car.SteadySetPointKw(hoursLeft);
        var levelKw = car.Pilot?.RoundUpKw(constantKw) ?? constantKw;
        var untilTarget = !car.Session.IsMetered || car.CabinetId is not null;
        setPoint = new SetPoint(Math.Max(levelKw, car.MinChargeKw), untilTarget);
        _unplannedCars[car.Id] = setPoint;
        return setPoint;
    }
}
