using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// The perfect-foresight benchmark. It plans the whole run from the true site, and a <see cref="Dispatcher"/> holds the
/// plant to that plan. Where the plant's non-linear physics still takes a store away from it, it plans the rest again,
/// as it does after a trip, which it does not foresee. No fault of a controller's links reaches it.
/// </summary>
internal sealed class OracleController(Site truth, IPlanner planner, ControllerOptions options)
    : PlanFollower(truth.Time)
{
    // The share of its capacity by which a store may be off at the start. It shrinks to nothing at the run's end.
    private const double MaxDrift = 0.02;
    private const double MinDrift = 1e-5;

    // A plan for more steps than this is dear, so only a few of them are made.
    private const int MaxStepsOfCheapPlan = 100;
    private const int MaxDearPlans = 8;

    private readonly Site _truth = WithoutSimplifications(truth);
    private readonly Dispatcher _dispatcher = new(WithoutSimplifications(truth));
    private int _plans;

    /// <summary>For a run too long for one plan: how long each plan is followed. It looks one day further.</summary>
    public Duration? Span { get; init; }

    public override bool HasPerfectLinks => true;

    protected override bool WatchesSite => true;

    protected override bool IgnoresCarFlows => _dispatcher.IgnoresCarFlows;

    protected override int NextPlanStep(int step) => Span is { } span ? step + Run.StepsToCover(span) : Run.Count;

    protected override bool IsOutdated(Plan? plan, Observation observation)
    {
        var step = Run.IndexOf(observation.Now);
        var isAffordable = Run.Count - step <= MaxStepsOfCheapPlan || _plans < MaxDearPlans;
        if (plan is null || observation.Now <= plan.Window.Start || !isAffordable)
            return false;

        if (TripsSeen(observation).Exists(trip => trip.Start > plan.Window.Start))
            return true;

        var allowedDrift = Math.Max(MinDrift, MaxDrift * (Run.Count - step - 1) / Run.Count);
        var lastStep = plan.Window.IndexOf(observation.Now) - 1;
        return _truth.Assets.Any(asset => Drift(asset, observation, plan.Trace[asset.Id], lastStep) > allowedDrift);
    }

    protected override Task<Plan> PlanAsync(Observation observation, int step, int nextPlanStep, Plan? previous)
    {
        _plans++;
        var window = Run.WithDayAfter(Run.Slice(step, nextPlanStep - step));
        var states = observation.States.ToDictionary(each => each.Key, each => WithTrueSession(each.Value));
        var site = _truth
            .WithFaults(TripsSeen(observation))
            .MapAssets<Grid>(grid => Span is null ? grid : WithDemandChargesOf(window, grid))
            .MapAssets<CarPark>(park =>
                park with
                {
                    Sessions = [.. park.Sessions.Where(session => IsStillToCome(park, session, observation))],
                }
            );

        var periods = new PlanResolution(site, window, states.Values.OfType<CarState>(), window.End).Periods;
        return planner.PlanAsync(
            new PlanRequest(site, periods, options.Solver)
            {
                States = states,
                OwnStoredKwh = ResaleAccount.OwnStoredKwhAt(observation, site),
                FollowsFuelCurves = true,
                PoolsTripShortfalls = Span is not null,
            }
        );
    }

    protected override Instant Correct(Dictionary<string, SetPoint> setPoints, Observation observation, Plan? plan) =>
        _dispatcher.Correct(setPoints, observation, plan);

    /// <summary>
    /// A higher peak serves the rest of its billing period too. So a plan that sees only a part of that weighs only
    /// that part of the charge, or it would buy dear energy to keep a peak too low.
    /// </summary>
    private Grid WithDemandChargesOf(TimeGrid window, Grid grid)
    {
        var rest = Run.Slice(Run.IndexOf(window.Start), Run.Count);
        Tiers? RatesIn(DemandCharge charge, YearMonth month)
        {
            var period = BillingPeriod.Of(month, charge.Cycle);
            var stepsSeen = period.StepsOf(window).Count;
            var share = stepsSeen > 0 ? (double)stepsSeen / period.StepsOf(rest).Count : 1;
            return charge.RatesIn(month)?.WithRatesTimes(share);
        }

        var charges = grid.Tariff.DemandCharges.Select(charge =>
            charge with
            {
                RatesIn = month => RatesIn(charge, month),
            }
        );
        return grid with { Tariff = grid.Tariff with { DemandCharges = [.. charges] } };
    }

    /// <summary>What a twin hides from the planner for a study's sake is not hidden from the oracle.</summary>
    private static Site WithoutSimplifications(Site site)
    {
        static Hydrogen AsInPlant(Hydrogen hydrogen) =>
            hydrogen with
            {
                Tank = hydrogen.Tank with { IsPlannedAsIdeal = hydrogen.Tank.IsIdeal },
            };

        return site.MapAssets<Hydrogen>(AsInPlant) with
        {
            HasNaivePlanner = false,
        };
    }

    /// <summary>How far a store's level is from its plan's, as a share of its capacity.</summary>
    private static double Drift(Asset asset, Observation observation, AssetTrace planned, int step)
    {
        if (observation.States.GetValueOrDefault(asset.Id)?.GaugesOf(asset) is not { } gauges)
            return 0;
        if (gauges.Soc is { } soc)
            return Math.Abs(soc - planned[Quantity.Soc][step]);
        if (gauges.PressureBar is { } bar && asset is Hydrogen hydrogen)
            return Math.Abs(bar - planned[Quantity.PressureBar][step]) / hydrogen.Tank.PressureMaxBar;
        return 0;
    }

    private static List<Fault> TripsSeen(Observation observation) =>
        [.. observation.Faults.Where(fault => fault.IsTrip)];

    private static bool IsStillToCome(CarPark park, Session session, Observation observation) =>
        session.Arrival >= observation.Now && !observation.States.ContainsKey(park.CarId(session));

    private static AssetState WithTrueSession(AssetState state) =>
        state is CarState car
            ? car with
            {
                Session = car.Park.AtCharger(
                    car.Park.Sessions.Last(session =>
                        session.Id == car.Session.Id && session.Arrival == car.Session.Arrival
                    ),
                    car.Charger
                ),
            }
            : state;
}
