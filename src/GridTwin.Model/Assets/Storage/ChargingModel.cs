namespace GridTwin.Model;

/// <summary>How power at the terminals becomes stored energy, for a battery or a car.</summary>
internal sealed record ChargingModel(
    double ChargeKw,
    double DischargeKw,
    double ChargeEfficiency,
    double DischargeEfficiency,
    Taper? Taper,
    EfficiencyCurve? Converter
)
{
    public double RatingKw => Math.Max(ChargeKw, DischargeKw);

    // The converter's load stays a share of its own rating where a car or a rule allows less.
    private double ConverterChargeKw { get; init; } = ChargeKw;

    private double ConverterDischargeKw { get; init; } = DischargeKw;

    /// <summary>The same model with its ratings capped. A null cap leaves that rating as it is.</summary>
    public ChargingModel LimitedTo(double? chargeKw, double? dischargeKw)
    {
        var lowersRating = chargeKw < ChargeKw || dischargeKw < DischargeKw;
        if (!lowersRating)
            return this;

        return this with
        {
            ChargeKw = Math.Min(ChargeKw, chargeKw ?? ChargeKw),
            DischargeKw = Math.Min(DischargeKw, dischargeKw ?? DischargeKw),
        };
    }

    /// <summary>Limited to the powers at which the stored energy changes by this much an hour.</summary>
    public ChargingModel LimitedToStoredKw(double? storedKw) =>
        LimitedTo(storedKw / ChargeEfficiency, storedKw * DischargeEfficiency);

    public ChargingModel WithoutEffects(PlantEffects effects) =>
        this with
        {
            Taper = effects.KeepUnlessRemoved(PlantEffects.Taper, Taper),
            Converter = effects.KeepUnlessRemoved(PlantEffects.Losses, Converter),
        };

    /// <summary>The constant power that stores some energy in some time, as far as the rating allows.</summary>
    public double ConstantRateKw(double storedKwh, double hours) =>
        Math.Clamp(storedKwh / ChargeEfficiency / hours, 0, ChargeKw);

    /// <summary>The rate of change of stored energy at a terminal power, charging positive.</summary>
    public double StoredKw(double powerKw) =>
        powerKw switch
        {
            > 0 => powerKw * EfficiencyCurve.Apply(Converter, ChargeEfficiency, powerKw / ConverterChargeKw),
            < 0 => powerKw / EfficiencyCurve.Apply(Converter, DischargeEfficiency, -powerKw / ConverterDischargeKw),
            _ => 0,
        };
}
