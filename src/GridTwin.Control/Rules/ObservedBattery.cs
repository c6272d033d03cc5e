namespace GridTwin.Control;

/// <summary>A stationary battery at one decision, and the powers that bring it to a charge by the step's end.</summary>
/// <param name="Battery">Its nameplate.</param>
/// <param name="State">What it reports.</param>
/// <param name="FloorSoc">The state of charge below which it is not discharged now.</param>
/// <param name="RequiredSoc">The state of charge that it should have at the step's end. Null if any will do.</param>
/// <param name="HoursInStep">The time that is left of the step.</param>
internal sealed record ObservedBattery(
    Battery Battery,
    BatteryState State,
    double FloorSoc,
    double? RequiredSoc,
    double HoursInStep
)
{
    public double CapacityKwh => Battery.CapacityKwh * State.Health;

    /// <summary>What it can deliver before it reaches its floor.</summary>
    public double UsableKwh => UsableKwhAt(State.Soc);

    public double UsableKwhWhenFull => UsableKwhAt(Battery.SocMax);

    public bool IsHalfFull => State.Soc >= (FloorSoc + Battery.SocMax) / 2;

    /// <summary>The lowest power that leaves it the required charge. It is negative where it may discharge.</summary>
    public double LowestKw => RequiredSoc is { } soc ? KwToReach(soc) : State.MinKw;

    /// <summary>
    /// A battery that leaves an end of its window at a steady power goes on reporting the range that it had there.
    /// This gives it back the direction that has opened since.
    /// </summary>
    public ObservedBattery WithPresentRange()
    {
        var hasLeftFloor = State is { MinKw: 0, SocPerHour: > 0 } && UsableKwh > Tolerance.Kwh;
        var roomKwh = (Battery.SocMax - State.Soc) * CapacityKwh;
        var hasLeftCeiling = State is { MaxKw: 0, MinKw: < 0, SocPerHour: < 0 } && roomKwh > Tolerance.Kwh;

        var minKw = hasLeftFloor ? -Battery.Charging.DischargeKw : State.MinKw;
        var maxKw = hasLeftCeiling ? Battery.Charging.MaxChargeKwAt(State.Soc) : State.MaxKw;
        return this with { State = State with { MinKw = minKw, MaxKw = maxKw } };
    }

    /// <summary>The same battery, required to keep at least a share of its window.</summary>
    public ObservedBattery Keeping(double share) =>
        this with
        {
            RequiredSoc = Math.Max(RequiredSoc ?? 0, double.Lerp(FloorSoc, Battery.SocMax, share)),
        };

    /// <summary>The power that comes nearest to a state of charge by the step's end.</summary>
    public double KwToReach(double soc)
    {
        var charging = Battery.Charging;
        var missingKwh = (Math.Min(soc, Battery.SocMax) - State.Soc) * CapacityKwh;
        var atTerminalsKwh =
            missingKwh > 0 ? missingKwh / charging.ChargeEfficiency : missingKwh * charging.DischargeEfficiency;
        return Math.Clamp(atTerminalsKwh / HoursInStep, State.MinKw, State.MaxKw);
    }

    private double UsableKwhAt(double soc) =>
        Math.Max(0, soc - FloorSoc) * CapacityKwh * Battery.Charging.DischargeEfficiency;
}
