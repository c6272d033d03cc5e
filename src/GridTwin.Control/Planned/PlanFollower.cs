using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A controller that asks the planner for a plan now and then, and sends that plan's set-points in between.</summary>
internal abstract class PlanFollower(TimeGrid run, IPlanner planner) : IController
{
    private readonly Dictionary<string, SetPoint> _unforeseen = [];
    private Plan? _plan;
    private int _nextPlanStep;

    protected TimeGrid Run => run;

    protected virtual bool WatchesSite => false;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        Observe(observation);
        var step = run.IndexOf(observation.Now);
        Plan? newPlan = null;
        if (_plan is null || step >= _nextPlanStep)
        {
            _nextPlanStep = NextPlanStep(step);
            _plan = newPlan = await planner.PlanAsync(Request(observation, step, _nextPlanStep - step) with { Previous = _plan }).ConfigureAwait(false);
            _unforeseen.Clear();
        }

        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, state) in observation.States)
        {
            if (_plan.SetPointAt(id, observation.Now) is { } planned) setPoints[id] = planned;
            else if (state is CarState car && !_plan.SetPoints.ContainsKey(id)) setPoints[id] = EvenRate(car, observation.Now);
        }

        Correct(setPoints, observation, _plan);
        return new(setPoints, run.At(step + 1)) { NewPlan = newPlan, WatchesSite = WatchesSite };
    }

    protected abstract int NextPlanStep(int step);

    /// <summary>The plan must cover at least <paramref name="stepsInForce"/>.</summary>
    protected abstract PlanRequest Request(Observation observation, int step, int stepsInForce);

    protected virtual void Observe(Observation observation)
    {
    }

    /// <summary>Changes the plan's set-points in the light of what is measured now.</summary>
    protected virtual void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan plan)
    {
    }

    private SetPoint EvenRate(CarState car, Instant now)
    {
        if (_unforeseen.TryGetValue(car.Id, out var setPoint)) return setPoint;
        var evenKw = car.Park.ChargingOf(car.Session).EvenKw(car.MissingKwh, Math.Max(1e-6, now.HoursUntil(car.Session.Departure)));
        return _unforeseen[car.Id] = new(Math.Max(evenKw, car.Park.MinChargeKw), UntilTarget: true);
    }
}
