namespace GridTwin.Simulation;

/// <summary>
/// Turns the sessions and trips that were expected into those that happen. A driver may stay away, come late, leave
/// early or need more energy. Each habit of each driver has its own random stream.
/// </summary>
internal sealed class DriverDraw(DriverBehaviour behaviour, TimeGrid run, int seed)
{
    private static readonly Duration MinStay = Duration.FromMinutes(5);

    public CarPark Apply(CarPark park)
    {
        var announced = park.ArrivingIn(run)
            .Where(session => session.WasParkedAtStart || !StaysAway(park.CarId(session)))
            .Select(session => Perturb(session, park.CarId(session)));
        return park with { Sessions = ParkedAtStart.InOrder(announced.Concat(Unannounced(park))) };
    }

    /// <summary>However the trips move, one never runs into the next.</summary>
    public Vehicle Apply(Vehicle vehicle)
    {
        var trips = new List<Trip>();
        foreach (var trip in vehicle.Trips)
        {
            var driver = $"{vehicle.Id} {Text.Utc(trip.Departure)}";
            if (StaysAway(driver))
                continue;

            var earliestLeave =
                trips.Count > 0 ? trips[^1].Return + MinStay : Instant.Min(trip.Departure, run.Start + MinStay);
            var leave = Instant.Max(earliestLeave, trip.Departure - Earliness(driver));
            var back = Instant.Max(leave + MinStay, trip.Return + Lateness(driver));
            trips.Add(new Trip(leave, back, trip.EnergyKwh + ExtraKwh(driver)));
        }

        return vehicle with
        {
            Trips = trips,
        };
    }

    private List<Session> Unannounced(CarPark park)
    {
        if (behaviour.Unannounced is not { } pattern)
            return [];

        var takenIds = park.Sessions.Select(session => session.Id).ToHashSet();
        var firstDay = run.DateOf(0).PlusDays(park.CountsParkedAtStart ? -LocalDays.HistoryDays : 0);
        var drawn = SessionDraw
            .Between(firstDay, run, pattern, seed, park.Id, idPrefix: "unannounced")
            .Where(session => !takenIds.Contains(session.Id))
            .ToList();
        return park.CountsParkedAtStart ? ParkedAtStart.AddedProRata(drawn, run) : drawn;
    }

    private Session Perturb(Session session, string driver)
    {
        var minStay = Duration.Min(MinStay, session.Departure - session.Arrival);
        var lateness = session.WasParkedAtStart ? Duration.Zero : Lateness(driver);
        var arrival = Instant.Min(session.Arrival + lateness, session.Departure - minStay);
        var departure = Instant.Max(session.Departure - Earliness(driver), arrival + minStay);
        var moved = session with
        {
            Arrival = arrival,
            Departure = departure,
            StatedDeparture = session.StatedDeparture ?? session.Departure,
        };

        // A metered session has no known battery that could be emptier, so it asks for more instead.
        var extraKwh = ExtraKwh(driver);
        if (session.IsMetered)
        {
            return moved with
            {
                CapacityKwh = session.CapacityKwh + extraKwh,
                TargetKwh = session.TargetKwh + extraKwh,
            };
        }

        return moved with
        {
            ArrivalKwh = Math.Max(0, session.ArrivalKwh - extraKwh),
        };
    }

    private bool StaysAway(string driver) => new RandomStream(seed, driver, "stay_away").Happens(behaviour.NoShowShare);

    private Duration Lateness(string driver) => Durations.WholeSeconds(Draw(behaviour.LateHours, driver, "late"));

    private Duration Earliness(string driver) =>
        Durations.WholeSeconds(Draw(behaviour.EarlyHours, driver, "leave_early"));

    private double ExtraKwh(string driver) => Draw(behaviour.EmptierKwh, driver, "emptier");

    /// <summary>The amount by which a driver shows a habit, which is 0 for one who does not have it.</summary>
    private double Draw(DriverHabit? habit, string driver, string streamName)
    {
        if (habit is null)
            return 0;

        var random = new RandomStream(seed, driver, streamName);
        return random.Happens(habit.Share) ? random.Draw(habit.Amount) : 0;
    }
}
