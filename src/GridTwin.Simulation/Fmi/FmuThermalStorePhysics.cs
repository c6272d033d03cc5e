namespace GridTwin.Simulation;

/// <summary>A store of heat or cold that an FMU simulates. The standing loss is left to the FMU.</summary>
internal sealed class FmuThermalStorePhysics(Fmu fmu, ThermalStore tank, Site site)
    : FmuStorePhysics(
        fmu,
        tank,
        ThermalStorePhysics.StoreOf(tank, site),
        ThermalStorePhysics.LosslessCharging(tank),
        site
    )
{
    protected override double CeilingSoc => 1;

    protected override double HoldingKw => -Store.StoredKwh * Math.Log(tank.RetainedAfter(hours: 1));

    protected override double FloorSoc(Instruction instruction) => 0;

    protected override AssetState StateOf(double socPerHour, double lowestKw, double highestKw) =>
        new ThermalStoreState(Store.Soc, socPerHour, lowestKw, highestKw);

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalShortfall(tank.FinalShortfallAt(end, Store.Soc));
}
