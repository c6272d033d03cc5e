namespace GridTwin.Simulation;

/// <summary>One way in which a world departs from the planner's view, and the world without it.</summary>
internal sealed record DeviationCause(string Name, string Description, Func<World, World> Remove);

/// <summary>The causes at work in a world. Removing them all, in any order, leaves what <c>--ideal</c> plays.</summary>
internal static class DeviationCauses
{
    private static readonly (PlantEffects Effect, string Name, string Description)[] Physical =
    [
        (PlantEffects.Losses, "converter_losses", "Converter and part-load losses"),
        (PlantEffects.Taper, "taper", "Taper and chargers' minimum power"),
        (PlantEffects.Ageing, "ageing", "Ageing and self-discharge"),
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

    private static IEnumerable<DeviationCause> Forecasts(World world) =>
        world
            .Expected.Profiles()
            .Keys.Where(key =>
                world.Profiles.ContainsKey(key)
                || world.TrueValues.Contains(key)
                || (key.AssetId is null && world.TrueValues.Contains(new(null, "file")))
            )
            .Select(key => new DeviationCause($"forecast:{key}", $"Forecast of {key}", before =>
                before with
                {
                    Actual = before.Actual.MapProfiles(
                        (other, profile) => other == key ? before.Expected.Profiles()[key] : profile
                    ),
                    Profiles = before.Profiles.Where(profile => profile.Key != key).ToDictionary(),
                }
            ));

    private static IEnumerable<DeviationCause> Drivers(World world) =>
        world
            .Expected.Assets.OfType<CarPark>()
            .Where(park =>
                !AsTheyHappen(park, world.Expected.Time)
                    .SequenceEqual(AsTheyHappen(ParkIn(world.Actual, park.Id), world.Expected.Time))
            )
            .Select(park => new DeviationCause($"drivers:{park.Id}", $"Drivers' behaviour at {park.Id}", before =>
                before with
                {
                    Actual = before.Actual.MapAssets<CarPark>(other =>
                        other.Id == park.Id ? other with { Sessions = park.Sessions } : other
                    ),
                }
            ));

    private static IEnumerable<DeviationCause> Trips(World world) =>
        world
            .Expected.Assets.OfType<Vehicle>()
            .Where(vehicle =>
                !vehicle.Trips.SequenceEqual(
                    world.Actual.Assets.OfType<Vehicle>().Single(real => real.Id == vehicle.Id).Trips
                )
            )
            .Select(vehicle => new DeviationCause($"drivers:{vehicle.Id}", $"Trips of {vehicle.Id}", before =>
                before with
                {
                    Actual = before.Actual.MapAssets<Vehicle>(other =>
                        other.Id == vehicle.Id ? other with { Trips = vehicle.Trips } : other
                    ),
                }
            ));

    private static IEnumerable<DeviationCause> Parameters(World world) =>
        world
            .TrueValues.Except(world.Expected.Profiles().Keys)
            .Where(key => key.Name is not ("sessions" or "trips"))
            .Select(key => key.AssetId)
            .OfType<string>()
            .Distinct()
            .Select(id => new DeviationCause($"parameters:{id}", $"True parameters of {id}", before =>
            {
                // The nameplate comes back; the profiles and sessions are other causes, and stay.
                var actualProfiles = before.Actual.Profiles();
                var nameplate = before
                    .Expected.Assets.Single(asset => asset.Id == id)
                    .MapProfiles((key, profile) => actualProfiles.GetValueOrDefault(key, profile));
                if (nameplate is Vehicle vehicle)
                {
                    nameplate = vehicle with
                    {
                        Trips = before.Actual.Assets.OfType<Vehicle>().Single(real => real.Id == id).Trips,
                    };
                }

                if (nameplate is CarPark park)
                    nameplate = park with { Sessions = ParkIn(before.Actual, id).Sessions };
                return before with
                {
                    Actual = before.Actual.MapAssets<Asset>(asset => asset.Id == id ? nameplate : asset),
                };
            }));

    private static IEnumerable<DeviationCause> Physics(World world) =>
        Physical
            .Where(physical =>
                world
                    .Actual.Assets.Concat(world.Expected.Assets)
                    .Any(asset => !asset.Equals(asset.Without(physical.Effect)))
            )
            .Select(physical => new DeviationCause(physical.Name, physical.Description, before =>
                before.Map(site => site.MapAssets<Asset>(asset => asset.Without(physical.Effect)))
            ));

    private static IEnumerable<DeviationCause> Faults(World world) =>
        world
            .Faults.Select(fault => fault.Kind)
            .Distinct()
            .Select(kind => new DeviationCause($"fault:{kind.Name}", $"Fault: {kind.Name}", before =>
                before with
                {
                    Faults = [.. before.Faults.Where(fault => fault.Kind != kind)],
                }
            ));

    private static IEnumerable<DeviationCause> WithinSteps(World world)
    {
        var time = world.Expected.Time;
        if (
            world.Actual.Assets.Any(asset => asset is Pv { Plane: not null })
            || world
                .Actual.Profiles()
                .Values.Concat(world.Expected.Profiles().Values)
                .Any(profile => profile.ChangesWithin(time))
        )
        {
            yield return new("within_steps", "Profiles changing within a step", before =>
                before.Map(site => site.Levelled(time))
            );
        }
    }

    private static IEnumerable<Session> AsTheyHappen(CarPark park, TimeGrid run) =>
        park.ArrivingIn(run)
            .Select(session => session with { StatedDeparture = session.StatedDeparture ?? session.Departure });

    private static CarPark ParkIn(Site site, string id) => site.Assets.OfType<CarPark>().Single(park => park.Id == id);
}
