namespace GridTwin.Simulation;

/// <summary>
/// Turns the sessions and trips that were expected into those that happen. A driver may stay away, come late, leave
/// early or need more energy. Each habit of each driver has its own random stream.
/// </summary>
internal sealed class DriverDraw(DriverBehaviour behaviour, TimeGrid run, Seeds seeds)
{
    private static readonly Duration MinStay = Duration.FromMinutes(5);

    public CarPark Apply(CarPark park)
    {
        var announced = park.ArrivingIn(run)
            .Select(session => Outcome(session, park.StableCarId(session)))
            .OfType<Session>();
        var unannounced = SessionDraw.Splice(seeds, own => Unannounced(park, own.First));
        return park with { Sessions = ParkedAtStart.InOrder(announced.Concat(unannounced)) };
    }

    /// <summary>However the trips move, one never runs into the next.</summary>
    public Vehicle Apply(Vehicle vehicle)
    {
        var trips = new List<Trip>();
        foreach (var trip in vehicle.Trips)
        {
            var earliestLeave =
                trips.Count > 0 ? trips[^1].Return + MinStay : Instant.Min(trip.Departure, run.Start + MinStay);
            if (Outcome(trip, $"{vehicle.Id} {Text.Utc(trip.Departure)}", earliestLeave) is { } made)
                trips.Add(made);
        }

        return vehicle with
        {
            Trips = trips,
        };
    }

    private static Trip? Perturb(Trip trip, Conduct conduct, Instant earliestLeave)
    {
        var leave = Instant.Max(earliestLeave, trip.Departure - conduct.Earliness);
        var back = Instant.Max(leave + MinStay, trip.Return + conduct.Lateness);
        return conduct.StaysAway ? null : new Trip(leave, back, trip.EnergyKwh + conduct.ExtraKwh);
    }

    /// <summary>Null if the driver stays away. Of a parked car, only how early it will leave is still unseen.</summary>
    private Session? Outcome(Session session, string driver)
    {
        Interval? StayOf(Conduct conduct) =>
            Perturb(session, conduct) is { } stay ? new Interval(stay.Arrival, stay.Departure) : null;

        return Perturb(session, ConductOf(driver, StayOf, (seen, other) => seen with { Earliness = other.Earliness }));
    }

    /// <summary>Null if it is not made. Of a trip under way, only how late it will end is still unseen.</summary>
    private Trip? Outcome(Trip trip, string driver, Instant earliestLeave)
    {
        Interval? TimeAway(Conduct conduct) =>
            Perturb(trip, conduct, earliestLeave) is { } made ? new Interval(made.Departure, made.Return) : null;

        var conduct = ConductOf(driver, TimeAway, (seen, other) => seen with { Lateness = other.Lateness });
        return Perturb(trip, conduct, earliestLeave);
    }

    /// <param name="driver">The owner of the random streams.</param>
    /// <param name="periodOf">When the stay or the trip takes place under some conduct, if it does.</param>
    /// <param name="withOtherEnd">The first conduct, with what decides only the end taken from the second.</param>
    private Conduct ConductOf(
        string driver,
        Func<Conduct, Interval?> periodOf,
        Func<Conduct, Conduct, Conduct> withOtherEnd
    )
    {
        return seeds.Revise(Draw(driver, seeds.First), (conduct, now) => periodOf(conduct)?.End <= now, Candidate);

        Conduct? Candidate(Conduct seen, Future future)
        {
            bool HasBegun(Conduct conduct) => periodOf(conduct)?.Start <= future.After;

            var other = Draw(driver, future.Seed);
            if (!HasBegun(seen))
                return HasBegun(other) ? null : other;

            var revised = withOtherEnd(seen, other);
            return periodOf(revised)?.End > future.After ? revised : null;
        }
    }

    private List<Session> Unannounced(CarPark park, int seed)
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

    private static Session? Perturb(Session session, Conduct conduct)
    {
        if (conduct.StaysAway && !session.WasParkedAtStart)
            return null;

        var minStay = Duration.Min(MinStay, session.Departure - session.Arrival);
        var lateness = session.WasParkedAtStart ? Duration.Zero : conduct.Lateness;
        var arrival = Instant.Min(session.Arrival + lateness, session.Departure - minStay);
        var departure = Instant.Max(session.Departure - conduct.Earliness, arrival + minStay);
        var moved = session with
        {
            Arrival = arrival,
            Departure = departure,
            StatedDeparture = session.StatedDeparture ?? session.Departure,
        };

        // A metered session has no known battery that could be emptier, so it asks for more instead.
        var extraKwh = conduct.ExtraKwh;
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

    private Conduct Draw(string driver, int seed)
    {
        // The amount by which a driver shows a habit is 0 for one who does not have it.
        double AmountOf(DriverHabit? habit, string streamName)
        {
            if (habit is null)
                return 0;

            var random = new RandomStream(seed, driver, streamName);
            return random.Happens(habit.Share) ? random.Draw(habit.Amount) : 0;
        }

        return new Conduct(
            StaysAway: new RandomStream(seed, driver, "stay_away").Happens(behaviour.NoShowShare),
            Lateness: Durations.WholeSeconds(AmountOf(behaviour.LateHours, "late")),
            Earliness: Durations.WholeSeconds(AmountOf(behaviour.EarlyHours, "leave_early")),
            ExtraKwh: AmountOf(behaviour.EmptierKwh, "emptier")
        );
    }

    /// <summary>How one driver departs from one session or trip.</summary>
    private sealed record Conduct(bool StaysAway, Duration Lateness, Duration Earliness, double ExtraKwh);
}
