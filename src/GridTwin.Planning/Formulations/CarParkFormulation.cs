namespace GridTwin.Planning;

internal sealed class CarParkFormulation : IFormulation
{
    private readonly CarPark _park;
    private readonly PlanContext _context;
    private readonly List<CarFormulation> _cars = [];
    private readonly List<CarFormulation> _cohorts = [];
    private readonly List<Session> _turnedAway = [];

    public CarParkFormulation(CarPark park, PlanContext context)
    {
        (_park, _context) = (park, context);
        var penalty = park.PenaltyPerKwh(context.Site.Penalties);
        var parked = context.ParkedCars.Where(car => car.Park.Id == park.Id).Select(car => (car.Session, car.StoredKwh));
        var coming = park.ArrivingIn(context.Window).Select(session => (session, session.ArrivalKwh));
        var chargers = new ChargerPool(park.Chargers);
        foreach (var (session, storedKwh) in parked.Concat(coming))
        {
            if (chargers.TryAdmit(session)) _cars.Add(new(park, session, storedKwh, park.ChargingOf(session), penalty, context));
            else _turnedAway.Add(session);
        }

        context.Model.ConstantCost += penalty * _turnedAway.Sum(session => session.NeededKwh);

        // A car that is here comes before one that is only forecast.
        foreach (var (index, cohort) in context.Cohorts.Where(cohort => cohort.ParkId == park.Id && cohort.Arrival < context.Window.End).Index())
        {
            var session = Session.Metered($"forecast/{index}", cohort.Arrival, cohort.Departure, cohort.EnergyKwh);
            _cohorts.Add(new(park, session, 0, park.ChargingOf(session) with { ChargeKw = park.Charging.ChargeKw * cohort.Cars }, penalty / 2, context));
        }
    }

    public void Read(Values values, PlanDraft draft)
    {
        foreach (var cohort in _cohorts) cohort.Read(values, draft);

        var window = _context.Window;
        foreach (var outcome in _cars.Select(car => car.Read(values, draft)).Concat(_turnedAway.Select(session => SessionOutcome.TurnedAway(_park, session))))
        {
            draft.Sessions.Add(outcome);
            if (outcome.Shortfall() is not { } violation) continue;

            // A car that leaves on a boundary was last charged in the step before it.
            var step = outcome.End == SessionEnd.TurnedAway ? window.IndexOf(outcome.LeftAt) : window.StepsToCover(outcome.LeftAt - window.Start) - 1;
            draft.Add(_park, Quantity.ShortfallKwh, step, outcome.ShortfallKwh);
            draft.Violations.Add(violation);
        }
    }
}
