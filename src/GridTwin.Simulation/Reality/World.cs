namespace GridTwin.Simulation;

/// <summary>One seed's world: the site as the twin expects it, as it turns out but for faults, and the faults.</summary>
internal sealed record World(int Seed, Site Expected, Site Actual)
{
    public IReadOnlyDictionary<ProfileKey, ProfileReality> Profiles { get; init; } = new Dictionary<ProfileKey, ProfileReality>();

    /// <summary>The keys that reality gives another value.</summary>
    public IReadOnlyList<ProfileKey> TrueValues { get; init; } = [];

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The twin with its sessions drawn once and for all, so that every seed expects the same cars.</summary>
    public static Twin WithFixedSessions(Twin twin, int seed) =>
        new(WithSessions(twin.Expected, seed), twin.Reality is { } reality ? reality with { Site = WithSessions(reality.Site, seed) } : null, seed);

    /// <summary>With <paramref name="ideal"/> there is no <c>reality:</c>, and the plant has the planner's physics.</summary>
    public static World Draw(Twin twin, int seed, bool ideal = false)
    {
        var expected = WithSessions(twin.Expected, seed);
        var asExpected = new World(seed, expected, expected);
        if (ideal) return asExpected.Idealised();
        if (twin.Reality is not { } reality) return asExpected;

        var truth = WithSessions(reality.Site, seed)
            .MapAssets<CarPark>(park => WithStatedDepartures(park, expected.Assets.OfType<CarPark>().Single(stated => stated.Id == park.Id)))
            .MapAssets<CarPark>(park => reality.Drivers.TryGetValue(park.Id, out var behaviour) ? new Drivers(park, behaviour, expected.Time, seed).Behave() : park)
            .MapProfiles((key, profile) => reality.Profiles.GetValueOrDefault(key)?.Error is { } error ? WithError(profile, error, expected.Time, new(seed, key.ToString(), "error")) : profile);
        return new(seed, expected, truth)
        {
            Profiles = reality.Profiles,
            TrueValues = [.. reality.TrueValues.Select(value => value.Key)],
            Faults = FaultDraw.Of(reality.Faults, expected.Time, seed),
        };
    }

    public Site Truth() => Actual.WithFaults(Faults);

    public World Map(Func<Site, Site> change) => this with { Expected = change(Expected), Actual = change(Actual) };

    public World Idealised()
    {
        var ideal = Expected.Idealised(Expected.Time);
        return new(Seed, ideal, ideal);
    }

    private static Site WithSessions(Site site, int seed) => site.MapAssets<CarPark>(park =>
    {
        if (park.Pattern is not { } pattern) return park;
        var firstDay = site.Time.DateOf(0).PlusDays(-Days.OfHistory);
        return park with
        {
            Pattern = null,
            Sessions = [.. SessionDraw.Between(firstDay, site.Time, pattern, seed, park.Id, "car")],
            HistoryStart = firstDay.AtStartOfDayInZone(site.Time.Zone).ToInstant(),
        };
    });

    /// <summary>Where reality has its own sessions, a driver who booked ahead still states the departure that was booked.</summary>
    private static CarPark WithStatedDepartures(CarPark truth, CarPark expected)
    {
        if (!expected.KnownAhead) return truth;
        var booked = expected.Sessions.ToDictionary(session => session.Id, session => session.Departure);
        return truth with { Sessions = [.. truth.Sessions.Select(session => booked.TryGetValue(session.Id, out var stated) && stated > session.Arrival ? session with { StatedDeparture = stated } : session)] };
    }

    /// <summary>The noise is first-order autoregressive, with one value a step. Before the run there is none.</summary>
    private static Profile WithError(Profile profile, ForecastError error, TimeGrid run, Chance chance)
    {
        var memory = Math.Exp(-run.StepHours / error.Correlation.TotalHours);
        var noise = new double[run.Count + 1];
        for (var step = 1; step < noise.Length; step++)
            noise[step] = step == 1 ? chance.StandardNormal() : (memory * noise[step - 1]) + (Math.Sqrt(1 - (memory * memory)) * chance.StandardNormal());

        var starts = Enumerable.Range(0, run.Count).Select(run.At).Prepend(Instant.Min(profile.Start, run.At(-1)));

        // No noise makes the sun shine at night.
        return Profile.Combine(profile, new(starts, noise), (value, z) => value == profile.Floor ? value : (value * (1 + error.Bias + (error.Relative * z))) + error.Offset + (error.Absolute * z));
    }
}
