using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>All that one seed decides about a run.</summary>
/// <param name="Seed">The seed from which it was drawn.</param>
/// <param name="Expected">The site as the twin expects it, which is what the planner sees.</param>
/// <param name="Actual">The site as it turns out, apart from the faults.</param>
internal sealed record World(int Seed, Site Expected, Site Actual)
{
    /// <summary>How each uncertain profile differs from its forecast.</summary>
    public IReadOnlyDictionary<ProfileKey, ProfileReality> Profiles { get; init; } =
        new Dictionary<ProfileKey, ProfileReality>();

    /// <summary>The keys to which reality gives another value.</summary>
    public IReadOnlyList<ProfileKey> TrueValues { get; init; } = [];

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>
    /// The statistics from which the drivers' behaviour was drawn, by the id of their car park or vehicle.
    /// </summary>
    public IReadOnlyDictionary<string, DriverBehaviour> Habits { get; init; } =
        new Dictionary<string, DriverBehaviour>();

    /// <summary>Empty unless this is a copy of a run that goes on differently.</summary>
    public IReadOnlyList<Future> Futures { get; init; } = [];

    public Seeds Seeds => new(Seed, Futures);

    /// <summary>One of the <see cref="Plays"/>, which the controller is told.</summary>
    public string Play { get; init; } = Plays.Main;

    /// <summary>The twin with its sessions drawn once and for all, so that every seed expects the same cars.</summary>
    public static Twin WithFixedSessions(Twin twin, int seed)
    {
        var expected = DrawSessions(twin.Expected, seed);
        var reality = twin.Reality;
        if (reality is not null)
            reality = reality with { Site = DrawSessions(reality.Site, seed) };
        return new Twin(expected, reality, seed);
    }

    /// <summary>The twin with the same runs, but without the drawn cars that are only history.</summary>
    public static Twin WithoutDrawnHistory(Twin twin)
    {
        // A car of the day before can still arrive at midnight.
        static CarPark Shortened(CarPark park) =>
            park is { Pattern: { } pattern, CountsParkedAtStart: false }
                ? park with
                {
                    Pattern = pattern with { HistoryDays = 1 },
                }
                : park;

        return twin with
        {
            Expected = twin.Expected.MapAssets<CarPark>(Shortened),
        };
    }

    /// <summary>
    /// With <paramref name="ideal"/>, <c>reality:</c> is ignored and the plant has the planner's physics.
    /// </summary>
    public static World Draw(Twin twin, int seed, bool ideal = false) => Draw(twin, Seeds.Of(seed), ideal);

    /// <summary>
    /// A world that may have other futures. It leaves the cars that a statistical description brings as the first seed
    /// draws them, and <see cref="FutureDraw"/> adds those.
    /// </summary>
    public static World Draw(Twin twin, Seeds seeds, bool ideal)
    {
        var seed = seeds.First;
        var expected = DrawSessions(twin.Expected, seed).MapAssets<CarPark>(park => park.WithTermsSettled());
        var asExpected = new World(seed, expected, Actual: expected) { Futures = seeds.Futures };
        if (ideal)
            return asExpected.Idealised();
        if (twin.Reality is not { } reality)
            return asExpected;

        return asExpected with
        {
            Actual = DrawProfiles(reality, DrawDrivers(reality, expected, seeds), seeds),
            Profiles = reality.Profiles,
            Habits = reality.Drivers,
            TrueValues = [.. reality.TrueValues.Select(value => value.Key)],
            Faults = FaultDraw.Of(reality.Faults, expected.Time, seeds),
        };
    }

    /// <summary>The site as it turns out, faults included.</summary>
    public Site Truth() => Actual.WithFaults(Faults);

    /// <summary>
    /// What a controller may know before the run. It has the habits' statistics, but none of the run's draws.
    /// </summary>
    public PriorKnowledge Knowledge()
    {
        var run = Expected.Time;
        var firstDay = run.DateOf(0).PlusDays(-LocalDays.HistoryDays);
        var daysBefore = new TimeGrid(run.Start - Duration.FromSeconds(1), Duration.FromSeconds(1), Count: 1, run.Zone);
        IEnumerable<Session> PastUnannounced(string parkId) =>
            Habits[parkId].Unannounced is { } pattern
                ? SessionDraw.Between(firstDay, daysBefore, pattern, Seed, parkId, idPrefix: "unannounced")
                : [];

        var past = Habits.Keys.SelectMany(parkId =>
            PastUnannounced(parkId).Select(session => (ParkId: parkId, Session: session))
        );
        var pastByPark = past.ToLookup(each => each.ParkId, each => each.Session);
        return new PriorKnowledge(Expected, Profiles, Habits, pastByPark) { Play = Play };
    }

    public World Map(Func<Site, Site> change) => this with { Expected = change(Expected), Actual = change(Actual) };

    public World Idealised()
    {
        var ideal = Expected.Idealised(Expected.Time);
        return new World(Seed, Expected: ideal, Actual: ideal);
    }

    /// <summary>The same world, in which no breaker or fuse can trip.</summary>
    public World WithoutProtection() =>
        this with
        {
            Actual = Actual
                .MapAssets<Grid>(grid => grid with { Incomer = grid.Incomer?.WithoutProtection() })
                .MapAssets<Panel>(panel => panel with { Incomer = panel.Incomer.WithoutProtection() }),
        };

    private static Site DrawSessions(Site site, int seed) =>
        site.MapAssets<CarPark>(park => DrawSessions(park, site.Time, seed));

    /// <summary>Replaces a statistical description by sessions, with some days of history before the run.</summary>
    private static CarPark DrawSessions(CarPark park, TimeGrid run, int seed)
    {
        if (park.Pattern is not { } pattern)
            return park;

        var firstDay = run.DateOf(0).PlusDays(-pattern.HistoryDays);
        var drawn = SessionDraw.Between(firstDay, run, pattern, seed, park.Id, idPrefix: "car").ToList();
        return park with
        {
            Pattern = null,
            Sessions = park.CountsParkedAtStart ? ParkedAtStart.AddedProRata(drawn, run) : drawn,
            HistoryStart = firstDay.AtStartOfDayInZone(run.Zone).ToInstant(),
        };
    }

    /// <summary>Reality's site, with the sessions and trips that happen.</summary>
    private static Site DrawDrivers(Reality reality, Site expected, Seeds seeds)
    {
        return DrawSessions(reality.Site, seeds.First)
            .MapAssets<CarPark>(ActualPark)
            .MapAssets<Vehicle>(vehicle => DriversOf(vehicle)?.Apply(vehicle) ?? vehicle);

        CarPark ActualPark(CarPark park)
        {
            var expectedPark = expected.Assets.OfType<CarPark>().Single(other => other.Id == park.Id);
            var booked = WithBookedDepartures(park, expectedPark);
            var actual = DriversOf(booked)?.Apply(booked) ?? booked;
            return actual.WithTermsSettled();
        }

        DriverDraw? DriversOf(Asset asset) =>
            reality.Drivers.TryGetValue(asset.Id, out var behaviour)
                ? new DriverDraw(behaviour, expected.Time, seeds)
                : null;
    }

    /// <summary>A future draws the steps that have neither begun nor been published.</summary>
    private static Site DrawProfiles(Reality reality, Site site, Seeds seeds)
    {
        var run = site.Time;
        bool IsUnseen(ProfileKey key, int step, Instant now) =>
            reality.Profiles.GetValueOrDefault(key)?.PublishedAt is { } timeOfDay
                ? run.At(step) >= PublishedProfile.KnownUntil(now, timeOfDay, run.Zone)
                : run.At(step) > now;

        int SeedOf(ProfileKey key, int step) => seeds.FirstUnless(future => IsUnseen(key, step, future.After));
        return reality.Uncertainty.Draw(site, "error", SeedOf, seed => DrawHeldOutDay(reality, seed));
    }

    /// <summary>One of the past days that were kept out of the planner's scenarios, if there are any.</summary>
    private static int? DrawHeldOutDay(Reality reality, int seed)
    {
        var days = reality.Uncertainty.DaysHeldOut;
        if (days.Count == 0)
            return null;

        var random = new RandomStream(seed, Island.Id, "past day");
        return days[random.Below(days.Count)];
    }

    /// <summary>Where reality has its own sessions, a driver who booked still states the booked departure.</summary>
    private static CarPark WithBookedDepartures(CarPark actual, CarPark expected)
    {
        if (!expected.KnownAhead)
            return actual;

        var bookings = expected
            .Sessions.Where(session => !session.WasParkedAtStart)
            .ToDictionary(session => session.Id, session => session.AsStated().Departure);
        return actual with { Sessions = [.. actual.Sessions.Select(WithBooking)] };

        Session WithBooking(Session session)
        {
            if (bookings.TryGetValue(session.Id, out var departure) && departure > session.Arrival)
                return session with { StatedDeparture = departure };
            return session;
        }
    }
}
