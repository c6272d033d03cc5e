namespace GridTwin.Simulation;

/// <summary>One way in which a world departs from the planner's view, and how to remove it from a world.</summary>
internal sealed record DeviationCause(string Name, string Description, Func<World, World> Remove);

/// <summary>The causes at work in a world. Removing them all, in any order, leaves what <c>--ideal</c> plays.</summary>
internal static class DeviationCauses
{
    private static readonly ProfileKey WeatherFileKey = new(AssetId: null, "file");

    private static readonly (PlantEffects Effect, string Name, string Description)[] PhysicalEffects =
    [
        (PlantEffects.Losses, "converter_losses", "Converter and part-load losses"),
        (PlantEffects.Taper, "taper", "Charging taper and chargers' minimum power"),
        (
            PlantEffects.Ageing | PlantEffects.AgeingCost | PlantEffects.SelfDischarge,
            "ageing",
            "Ageing and self-discharge"
        ),
        (PlantEffects.StartDelays, "start_delays", "Start-up delays"),
        (PlantEffects.CellTemperature, "cell_temperature", "PV cell temperature"),
        (PlantEffects.RealGas, "real_gas", "Hydrogen as a real gas"),
        (PlantEffects.Programs, "plant_programs", "Outside plant models"),
    ];

    public static List<DeviationCause> Of(World world) =>
        [
            .. Forecasts(world),
            .. Drivers(world),
            .. Trips(world),
            .. Parameters(world),
            .. Physics(world),
            .. Faults(world),
            .. WithinSteps(world),
        ];

    private static IEnumerable<DeviationCause> Forecasts(World world)
    {
        var hasTrueWeatherFile = world.TrueValues.Contains(WeatherFileKey);
        foreach (var key in world.Expected.Profiles().Keys)
        {
            var hasOwnReality = world.Profiles.ContainsKey(key) || world.TrueValues.Contains(key);
            var isWeather = key.AssetId is null;
            if (hasOwnReality || (isWeather && hasTrueWeatherFile))
                yield return new($"forecast:{key}", $"Forecast error in {key}", from => WithExpectedProfile(from, key));
        }
    }

    private static World WithExpectedProfile(World world, ProfileKey key) =>
        world with
        {
            Actual = world.Actual.MapProfiles(
                (other, profile) => other == key ? world.Expected.Profiles()[key] : profile
            ),
            Profiles = world.Profiles.Where(profile => profile.Key != key).ToDictionary(),
        };

    private static IEnumerable<DeviationCause> Drivers(World world)
    {
        var time = world.Expected.Time;
        foreach (var expected in world.Expected.Assets.OfType<CarPark>())
        {
            var id = expected.Id;
            var actual = Find<CarPark>(world.Actual, id);
            var isAsExpected = ComparableSessions(expected, time).SequenceEqual(ComparableSessions(actual, time));
            if (isAsExpected && !world.Habits.ContainsKey(id))
                continue;

            yield return new($"drivers:{id}", $"Drivers' behaviour at {id}", from =>
                ChangeActual<CarPark>(WithoutHabits(from, id), id, park => park with { Sessions = expected.Sessions })
            );
        }
    }

    private static World WithoutHabits(World world, string id) =>
        world with
        {
            Habits = world.Habits.Where(habits => habits.Key != id).ToDictionary(),
        };

    /// <summary>A session that states no departure equals one that states its true departure.</summary>
    private static IEnumerable<Session> ComparableSessions(CarPark park, TimeGrid run) =>
        park.ArrivingIn(run)
            .Select(session => session with { StatedDeparture = session.StatedDeparture ?? session.Departure });

    private static IEnumerable<DeviationCause> Trips(World world)
    {
        foreach (var expected in world.Expected.Assets.OfType<Vehicle>())
        {
            var id = expected.Id;
            if (expected.Trips.SequenceEqual(Find<Vehicle>(world.Actual, id).Trips) && !world.Habits.ContainsKey(id))
                continue;

            yield return new($"drivers:{id}", $"Trips of {id}", from =>
                ChangeActual<Vehicle>(WithoutHabits(from, id), id, vehicle => vehicle with { Trips = expected.Trips })
            );
        }
    }

    private static IEnumerable<DeviationCause> Parameters(World world)
    {
        var assetIds = world
            .TrueValues.Except(world.Expected.Profiles().Keys)
            .Where(key => key.Name is not ("sessions" or "trips"))
            .Select(key => key.AssetId)
            .OfType<string>()
            .Distinct();
        foreach (var id in assetIds)
            yield return new($"parameters:{id}", $"True parameters of {id}", from => WithNameplate(from, id));
    }

    /// <summary>Restores an asset's parameters. Its actual profiles, trips and sessions are other causes.</summary>
    private static World WithNameplate(World world, string id)
    {
        var actualProfiles = world.Actual.Profiles();
        var nameplate = Find<Asset>(world.Expected, id)
            .MapProfiles((key, profile) => actualProfiles.GetValueOrDefault(key, profile));
        if (nameplate is Vehicle vehicle)
            nameplate = vehicle with { Trips = Find<Vehicle>(world.Actual, id).Trips };
        if (nameplate is CarPark park)
            nameplate = park with { Sessions = Find<CarPark>(world.Actual, id).Sessions };
        return ChangeActual<Asset>(world, id, _ => nameplate);
    }

    private static IEnumerable<DeviationCause> Physics(World world)
    {
        var assets = world.Actual.Assets.Concat(world.Expected.Assets);
        foreach (var (effects, name, description) in PhysicalEffects)
        {
            var effect = effects & world.Expected.UnplannedEffects;
            var isAtWork = assets.Any(asset => !asset.Equals(asset.WithoutEffects(effect)));
            if (isAtWork)
                yield return new(name, description, from => WithoutEffect(from, effect));
        }
    }

    private static World WithoutEffect(World world, PlantEffects effect) =>
        world.Map(site => site.MapAssets<Asset>(asset => asset.WithoutEffects(effect)));

    private static IEnumerable<DeviationCause> Faults(World world)
    {
        foreach (var kind in world.Faults.Select(fault => fault.Kind).Distinct())
            yield return new($"fault:{kind.Name}", $"Fault: {kind.Name}", from => WithoutFaults(from, kind));
    }

    private static World WithoutFaults(World world, FaultKind kind) =>
        world with
        {
            Faults = [.. world.Faults.Where(fault => fault.Kind != kind)],
        };

    private static IEnumerable<DeviationCause> WithinSteps(World world)
    {
        if (!world.Expected.HasNaivePlanner || !ChangesWithinSteps(world))
            yield break;

        var time = world.Expected.Time;
        yield return new("within_steps", "Profiles changing within a step", from =>
            from.Map(site => site.AveragedOver(time))
        );
    }

    private static bool ChangesWithinSteps(World world)
    {
        // The sun moves over a tilted array, even where the irradiance is constant.
        if (world.Actual.Assets.Any(asset => asset is Pv { Orientation: not null }))
            return true;

        var profiles = world.Actual.Profiles().Values.Concat(world.Expected.Profiles().Values);
        return profiles.Any(profile => profile.ChangesWithin(world.Expected.Time));
    }

    private static World ChangeActual<T>(World world, string id, Func<T, T> change)
        where T : Asset =>
        world with
        {
            Actual = world.Actual.MapAssets<T>(asset => asset.Id == id ? change(asset) : asset),
        };

    private static T Find<T>(Site site, string id)
        where T : Asset => site.Assets.OfType<T>().Single(asset => asset.Id == id);
}
