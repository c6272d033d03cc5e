using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>A controller's best picture of what lies ahead, from what it knew before the run and what it has seen since.</summary>
internal sealed class SiteForecaster(PriorKnowledge knowledge)
{
    private static readonly Duration LongestWait = Duration.FromHours(2);
    private readonly HashSet<string> _announced =
    [
        .. knowledge.Site.Assets.OfType<CarPark>().SelectMany(park => park.Sessions.Select(park.CarId)),
    ];
    private readonly HashSet<string> _arrived = [];
    private readonly Dictionary<string, ArrivalForecast> _demand = knowledge
        .Site.Assets.OfType<CarPark>()
        .ToDictionary(
            park => park.Id,
            park => new ArrivalForecast(park, knowledge.History[park.Id], knowledge.Site.Time.Zone)
        );

    public void Observe(Observation observation)
    {
        foreach (var car in observation.Cars)
        {
            if (_arrived.Add(car.Id) && !_announced.Contains(car.Id))
                _demand[car.Park.Id].Add(car.Session);
        }
    }

    /// <summary>Whether a car has been booked or seen.</summary>
    public bool Knows(string carId) => _announced.Contains(carId) || _arrived.Contains(carId);

    /// <summary>The site as it is likely to be over a window, with the sessions that are still to come.</summary>
    public Site Forecast(Observation observation, TimeGrid window) =>
        (knowledge.Site with { Weather = knowledge.Site.Weather.For(window, isLevel: false) })
            .WithFaults(observation.Faults)
            .MapProfiles(new ProfileForecast(knowledge, observation, window).Of)
            .MapAssets<CarPark>(park => park with { Sessions = StillToCome(park, window) });

    public PlanRequest Request(Observation observation, TimeGrid window, SolverOptions options) =>
        new(Forecast(observation, window), window, options)
        {
            States = observation.States.ToDictionary(
                state => state.Key,
                state => state.Value is CarState car ? WithTimeLeft(car, window) : state.Value
            ),
        };

    public List<ForecastCohort> ForecastCars(TimeGrid window) =>
        [.. _demand.Values.SelectMany(demand => demand.Cohorts(window))];

    /// <summary>A car that outstays its stated departure is expected to go after one more step, with what that can give it.</summary>
    private static CarState WithTimeLeft(CarState car, TimeGrid window)
    {
        if (car.Session.Departure > window.Start)
            return car;
        var charging = car.Park.ChargingOf(car.Session);
        var reachableKwh = car.StoredKwh + (charging.ChargeKw * charging.ChargeEfficiency * window.StepHours);
        return car with
        {
            Session = car.Session with
            {
                Departure = window.At(1),
                TargetKwh = Math.Min(car.Session.TargetKwh, reachableKwh),
            },
        };
    }

    /// <summary>A car that is overdue is expected in the next step, until it has been waited for long enough.</summary>
    private List<Session> StillToCome(CarPark park, TimeGrid window) =>
        [
            .. park
                .Sessions.Where(session =>
                    session.Arrival >= window.Start - LongestWait
                    && session.Arrival < window.End
                    && !_arrived.Contains(park.CarId(session))
                )
                .Select(session => session.Arrival > window.Start ? session : session with { Arrival = window.At(1) })
                .Where(session => session.Arrival < session.Departure)
                .OrderBy(session => session.Arrival),
        ];
}
