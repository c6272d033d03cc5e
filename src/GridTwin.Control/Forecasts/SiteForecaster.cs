using GridTwin.Planning;
using MathNet.Numerics.Distributions;

namespace GridTwin.Control;

/// <summary>What a plan starts from, and what it expects.</summary>
/// <param name="Site">The forecast site, with the booked sessions that are still to come.</param>
/// <param name="States">The measured states, with each car as it is to be planned.</param>
/// <param name="Cohorts">The cars that are expected without a booking.</param>
/// <param name="Risks">By id, for each car that may leave earlier than it states.</param>
internal sealed record Outlook(
    Site Site,
    Dictionary<string, AssetState> States,
    List<ForecastCohort> Cohorts,
    Dictionary<string, DepartureRisk> Risks
);

/// <summary>A controller's forecast of the site, from what it knew before the run and what it has seen since.</summary>
internal sealed class SiteForecaster(PriorKnowledge knowledge)
{
    // The default shortfall penalty is this many times the site's highest price.
    private const double PenaltyPerPrice = 100;

    // At a margin of 1, a vehicle is ready for all but the last 2% of its driver's habits.
    private const double DeviationsPerMargin = 2;

    private readonly ProfileForecast _profiles = new(knowledge);
    private readonly Dictionary<string, ParkForecaster> _parks = knowledge
        .Site.Assets.OfType<CarPark>()
        .ToDictionary(park => park.Id, park => new ParkForecaster(park, knowledge));

    /// <summary>
    /// How much to allow for drivers who leave early or need more, and for more cars than usual. 0 is not at all.
    /// </summary>
    public double Margin { get; init; }

    /// <summary>
    /// Whether a metered car is planned for what it is likely to take. That needs frequent new plans.
    /// </summary>
    public bool PlansLikelyNeeds { get; init; }

    public void Observe(Observation observation)
    {
        foreach (var park in _parks.Values)
            park.Observe(observation);
    }

    /// <summary>Whether a car has been booked or seen.</summary>
    public bool Knows(string carId) => _parks.Values.Any(park => park.Knows(carId));

    /// <summary>
    /// The site as it is likely to be over some steps, with the booked sessions that are still to come.
    /// </summary>
    public Site Forecast(Observation observation, TimeGrid steps) =>
        _profiles
            .Over(steps, observation)
            .MapAssets<CarPark>(park => park with { Sessions = _parks[park.Id].StillToCome(steps) });

    /// <param name="observation">The site as it is measured.</param>
    /// <param name="window">The plan's window.</param>
    /// <param name="reach">The window and the look-ahead.</param>
    public Outlook OutlookFor(Observation observation, TimeGrid window, TimeGrid reach)
    {
        var site = Forecast(observation, reach)
            .MapAssets<CarPark>(park =>
                park with
                {
                    Sessions = [.. park.Sessions.Select(session => _parks[park.Id].WithHabits(session, Margin))],
                }
            )
            .MapAssets<Vehicle>(WithHabits);
        var pricePerKwh = TypicalPricePerKwh(site, window);

        var states = new Dictionary<string, AssetState>(observation.States);
        var risks = new Dictionary<string, DepartureRisk>();
        void AddRisk(CarPark park, Session session)
        {
            var risk = _parks[park.Id].RiskOf(session.Arrival, session.Departure, window.Start, Margin, pricePerKwh);
            if (risk is not null)
                risks[park.CarId(session)] = risk;
        }

        foreach (var car in observation.Cars)
        {
            states[car.Id] = _parks[car.Park.Id].ToPlan(car, observation, window, PlansLikelyNeeds);
            AddRisk(car.Park, car.Session);
        }

        foreach (var park in site.Assets.OfType<CarPark>())
        {
            foreach (var session in park.Sessions)
                AddRisk(park, session);
        }

        var cohorts = _parks.Values.SelectMany(park => park.Cohorts(window, reach, Margin, pricePerKwh));
        return new Outlook(site, states, [.. cohorts], risks);
    }

    /// <summary>The mean size of the buying price. Where there is none, the site's highest price stands in.</summary>
    private static double TypicalPricePerKwh(Site site, TimeGrid window)
    {
        var meanPrice = site.Grid?.BuyPrice.Means(window).Average(Math.Abs) ?? 0;
        return meanPrice > 0 ? meanPrice : site.Penalties.Shortfall / PenaltyPerPrice;
    }

    /// <summary>
    /// A vehicle is to be ready for a driver who leaves early and uses more, as far as the margin goes.
    /// </summary>
    private Vehicle WithHabits(Vehicle vehicle)
    {
        if (Margin == 0 || knowledge.Habits.GetValueOrDefault(vehicle.Id) is not { } habits)
            return vehicle;

        double Allowance(DriverHabit? habit) =>
            habit is { Share: > 0 }
                ? habit.Amount.Quantile(Normal.CDF(mean: 0, stddev: 1, DeviationsPerMargin * Margin))
                : 0;

        var early = Durations.WholeSeconds(Allowance(habits.EarlyHours));
        var extraKwh = Allowance(habits.EmptierKwh);
        var trips = new List<Trip>();
        foreach (var trip in vehicle.Trips)
        {
            var earliest = (trips.Count > 0 ? trips[^1].Return : knowledge.Site.Time.Start) + knowledge.Site.Time.Step;
            var departure = Instant.Min(trip.Departure, Instant.Max(earliest, trip.Departure - early));
            trips.Add(new Trip(departure, trip.Return, trip.EnergyKwh + extraKwh));
        }

        return vehicle with
        {
            Trips = trips,
        };
    }
}
