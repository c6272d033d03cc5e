namespace GridTwin.Model;

/// <summary>A charging session: one stay of one car. The energies are what its battery holds.</summary>
internal sealed record Session(
    string Id,
    Instant Arrival,
    Instant Departure,
    double CapacityKwh,
    double ArrivalKwh,
    double TargetKwh,
    bool V2g
)
{
    /// <summary>Known only by the energy that it takes at the meter: it has no losses and no state of charge.</summary>
    public bool IsMetered { get; private init; }

    /// <summary>Its name by its line in a log, if its id is from a column that the twin does not name.</summary>
    public string? LineId { get; init; }

    /// <summary>What the driver says on arrival, where that is not when the car leaves.</summary>
    public Instant? StatedDeparture { get; init; }

    /// <summary>For a metered car, the energy that the driver asks for, where that is not what the car takes.</summary>
    public double? StatedKwh { get; init; }

    public CarDetails Details { get; init; } = CarDetails.None;

    /// <summary>The id of its station. Null until it takes a free one, and in a car park without stations.</summary>
    public string? Station { get; init; }

    /// <summary>
    /// The rest of a stay that began before the run. It arrives at the run's start, but is no arrival to learn from:
    /// the history holds the whole stay, under the same id.
    /// </summary>
    public bool WasParkedAtStart { get; init; }

    public double NeededKwh => Math.Max(0, TargetKwh - ArrivalKwh);

    /// <summary>The largest number of cars that are parked at the same time.</summary>
    public static int MaxParkedAtOnce(IEnumerable<Session> sessions, int expectedCount = 0)
    {
        var arrivals = new List<long>(expectedCount);
        var departures = new List<long>(expectedCount);
        foreach (var session in sessions)
        {
            arrivals.Add(session.Arrival.ToUnixTimeTicks());
            departures.Add(session.Departure.ToUnixTimeTicks());
        }

        arrivals.Sort();
        departures.Sort();

        // A car that leaves at the instant at which another arrives has made room for it.
        var departed = 0;
        var maxParked = 0;
        foreach (var (earlierArrivals, arrival) in arrivals.Index())
        {
            while (departed < departures.Count && departures[departed] <= arrival)
                departed++;
            maxParked = Math.Max(maxParked, earlierArrivals + 1 - departed);
        }

        return maxParked;
    }

    public static Session Metered(string id, Instant arrival, Instant departure, double energyKwh) =>
        new(id, arrival, departure, CapacityKwh: energyKwh, ArrivalKwh: 0, TargetKwh: energyKwh, V2g: false)
        {
            IsMetered = true,
        };

    /// <summary>The session as its driver states it, which is all that a controller may know.</summary>
    public Session AsStated()
    {
        if (StatedDeparture is null && StatedKwh is null)
            return this;

        return this with
        {
            Departure = StatedDeparture ?? Departure,
            StatedDeparture = null,
            CapacityKwh = StatedKwh ?? CapacityKwh,
            TargetKwh = StatedKwh ?? TargetKwh,
            StatedKwh = null,
        };
    }
}
