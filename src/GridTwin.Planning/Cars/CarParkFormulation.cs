namespace GridTwin.Planning;

/// <summary>
/// A car park: a <see cref="CarFormulation"/> for each car that is parked, for each that arrives and finds a charger,
/// and for each forecast cohort.
/// </summary>
internal sealed class CarParkFormulation : IFormulation
{
    // A car that is known comes before one that is only forecast.
    private const double ForecastPenaltyShare = 0.5;

    private readonly CarPark _park;
    private readonly PlanContext _context;
    private readonly double _penaltyPerKwh;
    private readonly List<CarFormulation> _cars = [];
    private readonly List<CarFormulation> _cohorts = [];
    private readonly List<Session> _turnedAway = [];

    public CarParkFormulation(CarPark park, PlanContext context)
    {
        _park = park;
        _context = context;
        _penaltyPerKwh = park.PenaltyPerKwh(context.Site.Penalties);

        var chargers = new ChargerPool(park, context.Site);
        AddParkedCars(chargers);
        AddArrivingCars(chargers);
        AddForecastCohorts();
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        // A cohort's powers count, but it is no session and has no outcome to report.
        foreach (var cohort in _cohorts)
            cohort.Read(values, draft);
        foreach (var car in _cars)
            RecordOutcome(car.Read(values, draft), draft);
        foreach (var session in _turnedAway)
            RecordOutcome(SessionOutcome.TurnedAway(_park, session), draft);
    }

    private void AddParkedCars(ChargerPool chargers)
    {
        foreach (var car in _context.ParkedCars.Where(car => car.Park.Id == _park.Id))
        {
            chargers.Occupy(car.Charger, car.Session.Departure);
            AddCar(car.Session, car.StoredKwh, car.Charger, car.Usage);
        }
    }

    private void AddArrivingCars(ChargerPool chargers)
    {
        foreach (var session in _park.ArrivingIn(_context.Periods.Reach))
        {
            if (chargers.Admit(session) is { } charger)
                AddCar(_park.AtCharger(session, charger), session.ArrivalKwh, charger);
            else
                _turnedAway.Add(session);
        }

        _context.Model.ConstantCost += _penaltyPerKwh * _turnedAway.Sum(session => session.NeededKwh);
    }

    private void AddCar(Session session, double startKwh, int charger, CarUsage usageSoFar = default)
    {
        var car = new PlannedCar
        {
            Session = session,
            StartKwh = startKwh,
            Charging = _park.ChargingOf(session),
            Availability = _context.Site.Availability(_park.Id, charger),
            ShortfallPenaltyPerKwh = _penaltyPerKwh,
            UsageSoFar = usageSoFar,
            Risk = _context.Request.DepartureRisks.GetValueOrDefault(_park.CarId(session)),
            Charger = charger,
        };
        _cars.Add(new CarFormulation(_park, car, _context));
    }

    private void AddForecastCohorts()
    {
        var cohorts = _context.Request.Cohorts.Where(each =>
            each.ParkId == _park.Id && each.Arrival < _context.Periods.End
        );
        var taps = _park.Hardware.Stations is { } stations
            ? CarStation.SpreadOver(_park, stations, _context.Network.Circuit)
            : null;
        foreach (var cohort in cohorts)
        {
            // A cohort keeps its id from plan to plan, for the sake of the warm start.
            var id = $"forecast/{cohort.Arrival.ToUnixTimeSeconds()}/{cohort.Departure.ToUnixTimeSeconds()}";
            var session = Session.Metered(id, cohort.Arrival, cohort.Departure, cohort.EnergyKwh);
            var totalChargeKw = _park.Hardware.Charging.ChargeKw * cohort.Cars;
            var asOneCar = new PlannedCar
            {
                Session = session,
                StartKwh = 0,
                Charging = _park.ChargingOf(session) with { ChargeKw = totalChargeKw },
                Availability = Profile.Constant(1),
                ShortfallPenaltyPerKwh = _penaltyPerKwh * ForecastPenaltyShare,
                Risk = cohort.Risk,
                IsForecast = true,
                CohortTaps = taps,
            };
            _cohorts.Add(new CarFormulation(_park, asOneCar, _context));
        }
    }

    private void RecordOutcome(SessionOutcome outcome, PlanDraft draft)
    {
        if (outcome.Session.Arrival >= _context.Window.End)
            return;

        draft.Sessions.Add(outcome);
        if (outcome.Shortfall() is not { } violation)
            return;
        draft.Add(_park, Quantity.ShortfallKwh, PeriodOfShortfall(outcome), outcome.ShortfallKwh);
        draft.AddViolation(violation);
    }

    private int PeriodOfShortfall(SessionOutcome outcome)
    {
        // A car that leaves on the boundary of two periods was last charged in the earlier one.
        var lastInstant = outcome.End == SessionEnd.TurnedAway ? outcome.LeftAt : outcome.LeftAt - Duration.Epsilon;
        return _context.Periods.IndexOf(lastInstant);
    }
}
