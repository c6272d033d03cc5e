namespace GridTwin.Simulation;

/// <summary>The plant model of each asset type.</summary>
internal static class Plant
{
    public static Physics PhysicsOf(Asset asset, Site site) =>
        asset switch
        {
            { PlantProgram: { } program } => new ProgramPhysics(asset, program, site),
            Battery { Fmu: { } fmu } battery => new FmuBatteryPhysics(fmu, battery, site),
            ThermalStore { Fmu: { } fmu } store => new FmuThermalStorePhysics(fmu, store, site),
            Load { Fmu: { } fmu } load => new FmuLoadPhysics(fmu, load, site),
            Renewable { Fmu: { } fmu } source => new FmuRenewablePhysics(fmu, source, site),
            Grid grid => new GridPhysics(grid, site),
            Panel panel => new PanelPhysics(panel, site),
            Load load => new LoadPhysics(load, site.Time),
            Renewable source => new RenewablePhysics(source, site),
            Vehicle vehicle => new VehiclePhysics(vehicle, site),
            Battery battery => new BatteryPhysics(battery, site),
            CarPark park => new CarParkPhysics(park, site),
            Generator generator => new GeneratorPhysics(generator, site.Time, site.Availability(asset.Id)),
            Hydrogen hydrogen => new HydrogenPhysics(hydrogen, site.Time, site.Availability(asset.Id)),
            ThermalStore store => new ThermalStorePhysics(store, site),
            Feeder feeder => new FeederPhysics(feeder, site),
            Cabinet cabinet => new CabinetPhysics(cabinet, site),
            Reserve reserve => new ReservePhysics(reserve, site),
            _ => throw new NotSupportedException($"The plant has no model of {asset.Type}."),
        };
}
