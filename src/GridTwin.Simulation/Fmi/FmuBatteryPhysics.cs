namespace GridTwin.Simulation;

/// <summary>A battery that an FMU simulates. Ageing and self-discharge are left to the FMU.</summary>
internal sealed class FmuBatteryPhysics(Fmu fmu, Battery battery, Site site)
    : FmuStorePhysics(fmu, battery, BatteryPhysics.StoreOf(battery, site), battery.Charging, site)
{
    protected override double CeilingSoc => battery.SocMax;

    protected override double HoldingKw =>
        (battery.SelfDischargeKw + (Store.StoredKwh * battery.LeakPerHour)) / battery.Charging.ChargeEfficiency;

    protected override double FloorSoc(Instruction instruction) => battery.FloorSoc(instruction.IsOutageOn(Site));

    protected override AssetState StateOf(double socPerHour, double lowestKw, double highestKw) =>
        new BatteryState(Store.Soc, socPerHour, Health: 1, lowestKw, highestKw);

    protected override void Finish(Instant end, AssetReading reading) =>
        reading.AddFinalShortfall(battery.FinalShortfallAt(end, Store.Soc, battery.CapacityKwh));
}
