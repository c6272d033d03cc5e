namespace GridTwin.Planning;

/// <summary>One period of a car's stay.</summary>
/// <param name="Powers">The car's variables in it.</param>
/// <param name="From">When the car is first parked in it.</param>
/// <param name="To">When it is last parked in it.</param>
/// <param name="Charging">The efficiencies in it.</param>
/// <param name="Availability">The share of the charger's rating that faults leave.</param>
internal readonly record struct ParkedPeriod(
    StorePowers Powers,
    Instant From,
    Instant To,
    ChargingModel Charging,
    double Availability
)
{
    public int Index => Powers.Period;

    public double Hours { get; } = From.HoursUntil(To);

    public double StoredKwhPerKw => Charging.ChargeEfficiency * Hours;

    public double RemovedKwhPerKw => Hours / Charging.DischargeEfficiency;

    public CarSubproblemPeriod ToSubproblemPeriod() =>
        new(Powers.Charge, Powers.Discharge, StoredKwhPerKw, RemovedKwhPerKw);
}
