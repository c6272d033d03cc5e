namespace GridTwin.Simulation;

/// <summary>One seed's world: the site as the twin expects it, as it turns out but for faults, and the faults.</summary>
internal sealed record World(int Seed, Site Expected, Site Actual)
{
    public IReadOnlyDictionary<ProfileKey, ProfileReality> Profiles { get; init; } =
        new Dictionary<ProfileKey, ProfileReality>();

    /// <summary>The keys that reality gives another value.</summary>
    public IReadOnlyList<ProfileKey> TrueValues { get; init; } = [];

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The twin with its sessions drawn once and for all, so that every seed expects the same cars.</summary>
    public static Twin WithFixedSessions(Twin twin, int seed) =>
        new(
            WithSessions(twin.Expected, seed),
            twin.Reality is { } reality ? reality with { Site = WithSessions(reality.Site, seed) } : null,
            seed
        );

    /// <summary>With <paramref name="ideal"/> there is no <c>reality:</c>, and the plant has the planner's physics.</summary>
    public static World Draw(Twin twin, int seed, bool ideal = false)
    {
        var expected = WithSessions(twin.Expected, seed).MapAssets<CarPark>(park => park.WithTermsSettled());
        var asExpected = new World(seed, expected, expected);
        if (ideal)
            return asExpected.Idealised();
        if (twin.Reality is not { } reality)
            return asExpected;

        var truth = WithSessions(reality.Site, seed)
            .MapAssets<CarPark>(park =>
                WithStatedDepartures(park, expected.Assets.OfType<CarPark>().Single(stated => stated.Id == park.Id))
            )
            .MapAssets<CarPark>(park =>
                reality.Drivers.TryGetValue(park.Id, out var behaviour)
                    ? new DriverDraw(park, behaviour, expected.Time, seed).Behave()
                    : park
            )
            .MapAssets<CarPark>(park => park.WithTermsSettled())
            .MapAssets<Vehicle>(vehicle =>
                reality.Drivers.TryGetValue(vehicle.Id, out var behaviour)
                    ? DriverDraw.Drive(vehicle, behaviour, expected.Time, seed)
                    : vehicle
            );
        var heldOut = reality.Uncertainty.DaysHeldOut;
        int? pastDay =
            heldOut.Count > 0 ? heldOut[new RandomStream(seed, Island.Id, "past day").Below(heldOut.Count)] : null;
        return new(seed, expected, reality.Uncertainty.Draw(truth, seed, "error", pastDay))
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

    private static Site WithSessions(Site site, int seed) =>
        site.MapAssets<CarPark>(park =>
        {
            if (park.Pattern is not { } pattern)
                return park;
            var firstDay = site.Time.DateOf(0).PlusDays(-LocalDays.OfHistory);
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
        if (!expected.KnownAhead)
            return truth;
        var booked = expected.Sessions.ToDictionary(session => session.Id, session => session.AsStated().Departure);
        return truth with
        {
            Sessions =
            [
                .. truth.Sessions.Select(session =>
                    booked.TryGetValue(session.Id, out var stated) && stated > session.Arrival
                        ? session with
                        {
                            StatedDeparture = stated,
                        }
                        : session
                ),
            ],
        };
    }
}
