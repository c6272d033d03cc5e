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
        void Add(Session session, double storedKwh, int charger, CarUsage usage = default)
        {
            _cars.Add(
                new(
                    park,
                    session,
                    storedKwh,
                    park.ChargingOf(session),
                    context.Site.Availability(park.Id, charger),
                    penalty,
                    context
                )
            );
            _cars[^1].LimitUsage(usage);
        }

        var chargers = new ChargerPool(park, context.Site);
        foreach (var car in context.ParkedCars.Where(car => car.Park.Id == park.Id))
        {
            chargers.Occupy(car.Charger, car.Session.Departure);
            Add(car.Session, car.StoredKwh, car.Charger, car.Usage);
        }

        foreach (var session in park.ArrivingIn(context.Window))
        {
            if (chargers.Admit(session) is { } charger)
                Add(session, session.ArrivalKwh, charger);
            else
                _turnedAway.Add(session);
        }

        context.Model.ConstantCost += penalty * _turnedAway.Sum(session => session.NeededKwh);

        // A car that is here comes before one that is only forecast.
        foreach (
            var (index, cohort) in context
                .Cohorts.Where(cohort => cohort.ParkId == park.Id && cohort.Arrival < context.Window.End)
                .Index()
        )
        {
            var session = Session.Metered($"forecast/{index}", cohort.Arrival, cohort.Departure, cohort.EnergyKwh);
            _cohorts.Add(
                new(
                    park,
                    session,
                    0,
                    park.ChargingOf(session) with
                    {
                        ChargeKw = park.Hardware.Charging.ChargeKw * cohort.Cars,
                    },
                    Profile.Constant(1),
                    penalty / 2,
                    context,
                    isForecast: true
                )
            );
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var cohort in _cohorts)
            cohort.Read(values, draft);

        var window = _context.Window;
        foreach (
            var outcome in _cars
                .Select(car => car.Read(values, draft))
                .Concat(_turnedAway.Select(session => SessionOutcome.TurnedAway(_park, session)))
        )
        {
            draft.Sessions.Add(outcome);
            if (outcome.Shortfall() is not { } violation)
                continue;

            // A car that leaves on a boundary was last charged in the step before it.
            var step =
                outcome.End == SessionEnd.TurnedAway
                    ? window.IndexOf(outcome.LeftAt)
                    : window.StepsToCover(outcome.LeftAt - window.Start) - 1;
            draft.Add(_park, Quantity.ShortfallKwh, step, outcome.ShortfallKwh);
            draft.Violations.Add(violation);
        }
    }
}
