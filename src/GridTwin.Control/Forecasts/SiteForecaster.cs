using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A controller's forecast of the site, from what it knew before the run and what it has seen since.</summary>
internal sealed class SiteForecaster
{
    // A booked car that is later than this is no longer expected.
    private static readonly Duration MaxLateness = Duration.FromHours(2);

    private readonly PriorKnowledge _knowledge;
    private readonly HashSet<string> _bookedCars = [];
    private readonly HashSet<string> _arrivedCars = [];
    private readonly Dictionary<string, ArrivalForecast> _arrivalsByPark = [];

    public SiteForecaster(PriorKnowledge knowledge)
    {
        _knowledge = knowledge;
        foreach (var park in knowledge.Site.Assets.OfType<CarPark>())
        {
            _bookedCars.UnionWith(park.Sessions.Select(park.CarId));
            _arrivalsByPark[park.Id] = new ArrivalForecast(park, knowledge.History[park.Id], knowledge.Site.Time.Zone);
        }
    }

    /// <summary>Notes which cars have arrived, and learns from those that came without a booking.</summary>
    public void Observe(Observation observation)
    {
        foreach (var car in observation.Cars)
        {
            var isNew = _arrivedCars.Add(car.Id);
            if (isNew && !_bookedCars.Contains(car.Id))
                _arrivalsByPark[car.Park.Id].Add(car.Session);
        }
    }

    /// <summary>Whether a car has been booked or seen.</summary>
    public bool Knows(string carId) => _bookedCars.Contains(carId) || _arrivedCars.Contains(carId);

    /// <summary>
    /// The site as it is likely to be over a window, with the booked sessions that are still to come.
    /// </summary>
    public Site Forecast(Observation observation, TimeGrid window)
    {
        var expected = _knowledge.Site with { Weather = _knowledge.Site.Weather.For(window, isLevel: false) };
        var profiles = new ProfileForecast(_knowledge, observation, window);
        return expected
            .WithFaults(observation.Faults)
            .MapProfiles(profiles.Of)
            .MapAssets<CarPark>(park => park with { Sessions = StillToCome(park, window) });
    }

    /// <summary>A request to plan the forecast site over a window, starting from the observed states.</summary>
    public PlanRequest Request(Observation observation, TimeGrid window, SolverOptions options)
    {
        var states = observation.States.ToDictionary(
            state => state.Key,
            state => state.Value is CarState car ? WithTimeLeft(car, window) : state.Value
        );
        return new PlanRequest(Forecast(observation, window), window, options) { States = states };
    }

    /// <summary>The cars that are expected to come without a booking.</summary>
    public List<ForecastCohort> ForecastCars(TimeGrid window) =>
        [.. _arrivalsByPark.Values.SelectMany(arrivals => arrivals.Cohorts(window))];

    /// <summary>
    /// A car that outstays its stated departure is expected to leave after one more step, with what that gives it.
    /// </summary>
    private static CarState WithTimeLeft(CarState car, TimeGrid window)
    {
        if (car.Session.Departure > window.Start)
            return car;

        var charging = car.Park.ChargingOf(car.Session);
        var reachableKwh = car.StoredKwh + (charging.ChargeKw * charging.ChargeEfficiency * window.StepHours);
        var targetKwh = Math.Min(car.Session.TargetKwh, reachableKwh);
        var extended = car.Session with { Departure = window.At(1), TargetKwh = targetKwh };
        return car with { Session = extended };
    }

    /// <summary>A booked car that is overdue is expected in the next step, until it is too late.</summary>
    private List<Session> StillToCome(CarPark park, TimeGrid window) =>
        park
            .Sessions.Where(session => session.Arrival >= window.Start - MaxLateness && session.Arrival < window.End)
            .Where(session => !_arrivedCars.Contains(park.CarId(session)))
            .Select(session => session.Arrival > window.Start ? session : session with { Arrival = window.At(1) })
            .Where(session => session.Arrival < session.Departure)
            .OrderBy(session => session.Arrival)
            .ToList();
}
