namespace GridTwin.Planning;

/// <summary>A battery when a plan starts: as measured, or else as the twin starts it.</summary>
internal sealed record BatteryStart(double CapacityKwh, double Soc, CycleMemory Cycles)
{
    public static BatteryStart Of(Battery battery, BatteryState? state) =>
        state is null
            ? new BatteryStart(battery.CapacityKwh, battery.SocInitial, CycleMemory.Fresh)
            : new BatteryStart(battery.CapacityKwh * state.Health, state.Soc, state.Cycles);
}

/// <summary>A battery or a vehicle in one period.</summary>
/// <param name="Powers">Its variables.</param>
/// <param name="Parts">The times plugged in and away that make up the period.</param>
/// <param name="PluggedInShare">The share of the period for which its powers flow.</param>
/// <param name="Charging">Its efficiencies.</param>
/// <param name="MaxDischargeKw">The discharge rating that faults leave.</param>
internal sealed record BatteryPeriod(
    StorePowers Powers,
    List<PlugInPeriod> Parts,
    double PluggedInShare,
    ChargingModel Charging,
    double MaxDischargeKw
)
{
    public int Index => Powers.Period;
}
