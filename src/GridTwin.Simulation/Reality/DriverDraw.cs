namespace GridTwin.Simulation;

/// <summary>Turns the sessions that were expected into those that happen.</summary>
internal sealed class DriverDraw(CarPark park, DriverBehaviour behaviour, TimeGrid run, int seed)
{
    private static readonly Duration ShortestStay = Duration.FromMinutes(5);

    public CarPark Behave()
    {
        var unannounced = behaviour.Unannounced is { } pattern
            ? SessionDraw.Between(run.DateOf(0), run, pattern, seed, park.Id, "unannounced")
            : [];
        var ids = park.Sessions.Select(session => session.Id).ToHashSet();
        var sessions = park.ArrivingIn(run)
            .Where(session => !Stream(session, "stay_away").Happens(behaviour.StayAwayShare))
            .Select(Depart);
        return park with
        {
            Sessions =
            [
                .. sessions
                    .Concat(unannounced.Where(session => !ids.Contains(session.Id)))
                    .OrderBy(session => session.Arrival),
            ],
        };
    }

    /// <summary>A vehicle's driver may leave early, come back late or use more, but one trip never runs into the next.</summary>
    public static Vehicle Drive(Vehicle vehicle, DriverBehaviour behaviour, TimeGrid run, int seed)
    {
        var trips = new List<Trip>();
        foreach (var trip in vehicle.Trips)
        {
            var owner = $"{vehicle.Id} {Text.Utc(trip.Leave)}";
            if (new RandomStream(seed, owner, "stay_away").Happens(behaviour.StayAwayShare))
                continue;
            var earliest =
                trips.Count > 0 ? trips[^1].Back + ShortestStay : Instant.Min(trip.Leave, run.Start + ShortestStay);
            var leave = Instant.Max(
                earliest,
                trip.Leave - Durations.WholeSeconds(Amount(new(seed, owner, "leave_early"), behaviour.EarlyHours))
            );
            var back = Instant.Max(
                leave + ShortestStay,
                trip.Back + Durations.WholeSeconds(Amount(new(seed, owner, "late"), behaviour.LateHours))
            );
            trips.Add(new(leave, back, trip.EnergyKwh + Amount(new(seed, owner, "emptier"), behaviour.EmptierKwh)));
        }

        return vehicle with
        {
            Trips = trips,
        };
    }

    private static double Amount(RandomStream chance, DriverHabit? habit) =>
        habit is not null && chance.Happens(habit.Share) ? chance.Draw(habit.Amount) : 0;

    private Session Depart(Session session)
    {
        var shortest = Duration.Min(ShortestStay, session.Departure - session.Arrival);
        var arrival = Instant.Min(
            session.Arrival + Durations.WholeSeconds(Amount(session, "late", behaviour.LateHours)),
            session.Departure - shortest
        );
        var departure = Instant.Max(
            session.Departure - Durations.WholeSeconds(Amount(session, "leave_early", behaviour.EarlyHours)),
            arrival + shortest
        );
        var emptierKwh = Amount(session, "emptier", behaviour.EmptierKwh);
        var moved = session with
        {
            Arrival = arrival,
            Departure = departure,
            StatedDeparture = session.StatedDeparture ?? session.Departure,
        };
        return session.IsMetered
            ? moved with
            {
                CapacityKwh = session.CapacityKwh + emptierKwh,
                TargetKwh = session.TargetKwh + emptierKwh,
            }
            : moved with
            {
                ArrivalKwh = Math.Max(0, session.ArrivalKwh - emptierKwh),
            };
    }

    private double Amount(Session session, string purpose, DriverHabit? habit) =>
        habit is null ? 0 : Amount(Stream(session, purpose), habit);

    private RandomStream Stream(Session session, string purpose) => new(seed, park.CarId(session), purpose);
}
