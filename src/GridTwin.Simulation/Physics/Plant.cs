namespace GridTwin.Simulation;

/// <summary>The plant model of each asset type.</summary>
internal static class Plant
{
    public static Physics PhysicsOf(Asset asset, Site site) => asset switch
    {
        Grid grid => new GridPhysics(grid, site.Time),
        Load load => new LoadPhysics(load, site.Time),
        Renewable source => new RenewablePhysics(source, site),
        Battery battery => new BatteryPhysics(battery, site),
        CarPark park => new CarParkPhysics(park, site),
        Generator generator => new GeneratorPhysics(generator, site.Time),
        Hydrogen hydrogen => new HydrogenPhysics(hydrogen, site.Time),
        _ => throw new NotSupportedException($"The plant has no model of {asset.Type}."),
    };
}
