using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// A controller that asks the planner for a plan now and then, and sends that plan's set-points in between. While an
/// answer is outstanding it keeps to the last plan; with none, cars get their even rate and the rest idles.
/// </summary>
internal abstract class PlanFollower(TimeGrid run, IPlanner planner) : IController
{
    private readonly Dictionary<string, SetPoint> _unforeseen = [];
    private readonly List<(Instant At, Plan Plan)> _onTheWay = [];
    private Plan? _plan;
    private int _nextPlanStep;

    protected TimeGrid Run => run;

    protected virtual bool WatchesSite => false;

    public async ValueTask<Decision> DecideAsync(Observation observation)
    {
        Observe(observation);
        var (now, step) = (observation.Now, run.IndexOf(observation.Now));
        if (step >= _nextPlanStep && now == run.At(step) && AnswerTime(now) is { } answerTime)
        {
            _nextPlanStep = NextPlanStep(step);
            _onTheWay.Add(
                (
                    answerTime,
                    await planner
                        .PlanAsync(Request(observation, step, _nextPlanStep - step) with { Previous = _plan })
                        .ConfigureAwait(false)
                )
            );
        }

        var newPlan = TakeNewestArrived(now);
        var plan = now < _plan?.Window.End ? _plan : null;
        var setPoints = new Dictionary<string, SetPoint>();
        foreach (var (id, state) in observation.States)
        {
            if (plan?.SetPointAt(id, now) is { } planned)
                setPoints[id] = state is CarState parked ? AtLeastMinimum(planned, parked.Park) : planned;
            else if (state is CarState car && plan?.SetPoints.ContainsKey(id) != true)
                setPoints[id] = EvenRate(car, now);
        }

        Correct(setPoints, observation, plan);
        return new(setPoints, _onTheWay.Select(answer => answer.At).Append(run.At(step + 1)).Min())
        {
            NewPlan = newPlan,
            WatchesSite = WatchesSite,
        };
    }

    /// <summary>Always later than <paramref name="step"/>.</summary>
    protected abstract int NextPlanStep(int step);

    /// <summary>The plan must cover at least <paramref name="stepsInForce"/>.</summary>
    protected abstract PlanRequest Request(Observation observation, int step, int stepsInForce);

    protected virtual Instant? AnswerTime(Instant now) => planner.AnswerTime(now);

    protected virtual void Observe(Observation observation) { }

    /// <summary>Changes the plan's set-points in the light of what is measured now.</summary>
    protected virtual void Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan) { }

    /// <summary>A charger delivers nothing below its minimum, so a car that still needs energy is given the minimum.</summary>
    private static SetPoint AtLeastMinimum(SetPoint planned, CarPark park) =>
        planned.PowerKw != 0 && Math.Abs(planned.PowerKw) < park.Hardware.MinChargeKw
            ? new(planned.PowerKw > Tolerance.Kw ? park.Hardware.MinChargeKw : 0, UntilTarget: true)
            : planned;

    private Plan? TakeNewestArrived(Instant now)
    {
        var newest = _onTheWay.FindLastIndex(answer => answer.At <= now);
        if (newest < 0)
            return null;

        _plan = _onTheWay[newest].Plan;
        _onTheWay.RemoveRange(0, newest + 1);
        _unforeseen.Clear();
        return _plan;
    }

    private SetPoint EvenRate(CarState car, Instant now)
    {
        if (_unforeseen.TryGetValue(car.Id, out var setPoint))
            return setPoint;
        var evenKw = car
            .Park.ChargingOf(car.Session)
            .EvenKw(car.MissingKwh, Math.Max(1e-6, now.HoursUntil(car.Session.Departure)));
        return _unforeseen[car.Id] = new(Math.Max(evenKw, car.Park.Hardware.MinChargeKw), UntilTarget: true);
    }
}
