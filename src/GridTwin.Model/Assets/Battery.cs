namespace GridTwin.Model;

internal record Battery(
    string Id,
    double CapacityKwh,
    ChargingModel Charging,
    double SocMin,
    double SocMax,
    double SocInitial,
    double SocFinal,
    Wear Wear,
    double SelfDischargePerDay,
    Ageing? Ageing
) : Asset(Id)
{
    /// <summary>A steady drain that the planner knows of, while it is plugged in and not empty.</summary>
    public double SelfDischargeKw { get; init; }

    /// <summary>Capacity falls by exp(−this × cycles), once a day.</summary>
    public double FadePerCycle { get; init; }

    /// <summary>The rate of the exponential decay that loses <see cref="SelfDischargePerDay"/>.</summary>
    public double LeakPerHour => -Math.Log(1 - SelfDischargePerDay) / NodaConstants.HoursPerDay;

    public override string Type => "battery";

    public override double RatingKw => Charging.RatingKw;

    public override StorageModel? Storage =>
        new(
            Quantity.Soc,
            soc => soc * CapacityKwh,
            (kw, storedKwh) =>
                (Math.Abs(kw) < StorageModel.IdleShare * RatingKw ? kw : Charging.StoredKw(kw))
                - SelfDischargeKw
                - (storedKwh * LeakPerHour),
            kwh => this with { SocInitial = Math.Clamp(kwh / CapacityKwh, 0, 1), Ageing = null, FadePerCycle = 0 }
        );

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) =>
        Wear.PerKwhCharged + Wear.PerKwhDischarged;

    public virtual IEnumerable<PlugInPeriod> SpellsBetween(Instant from, Instant to) =>
        [new(from, to, IsPluggedIn: true, null)];

    /// <summary>A cycle takes the whole band out of the cells once.</summary>
    public double Cycles(double dischargedKwh, double tripKwh) =>
        SocMax > SocMin
            ? ((dischargedKwh / Charging.DischargeEfficiency) + tripKwh) / ((SocMax - SocMin) * CapacityKwh)
            : 0;

    public override Asset Without(PlantEffects effects) =>
        (Battery)base.Without(effects) with
        {
            Charging = Charging.Without(effects),
            SelfDischargePerDay = effects.Keep(PlantEffects.Ageing, SelfDischargePerDay),
            Ageing = effects.Keep(PlantEffects.Ageing, Ageing),
            FadePerCycle = effects.Keep(PlantEffects.Ageing, FadePerCycle),
        };

    public override void Account(AssetTrace trace, Ledger ledger)
    {
        ledger.AddCost("battery_wear", Wear.CostOf(trace));
        ledger.AddCost("battery_ageing", (Ageing?.CostPerKwhFaded ?? 0) * trace.Total(Quantity.FadedKwh));
        FinalShortfall.Account(trace, ledger);
    }

    public FinalShortfall? MissAt(Instant end, double soc, double capacityKwh) =>
        FinalShortfall.Of((SocFinal - soc) * capacityKwh, () =>
            new(
                Id,
                "soc_final",
                end,
                end,
                SocFinal - soc,
                Violation.SocUnit,
                $"The battery ends at {Text.Number(soc)}, below its final charge of {Text.Number(SocFinal)}."
            )
        );

    /// <summary>How far a state of charge lies outside the band.</summary>
    public double OutsideBand(double soc) => Math.Max(0, Math.Max(SocMin - soc, soc - SocMax));

    public Violation StartOutsideBand(Instant start, Instant back, double soc) =>
        new(
            Id,
            soc < SocMin ? "soc_min" : "soc_max",
            start,
            back,
            OutsideBand(soc),
            Violation.SocUnit,
            $"The battery starts at {Text.Number(soc)}, outside its band."
        );
}

internal enum Chemistry
{
    Lfp,
    Nmc,
}

/// <summary>The battery's capacity in the twin is today's; its age and cycles so far say how fast it fades from here.</summary>
internal sealed record Ageing(
    Chemistry Chemistry,
    double TemperatureC,
    Duration Age,
    double FullCycles,
    double ReplacementCostPerKwh,
    double EndOfLifeHealth
)
{
    public double CostPerKwhFaded => ReplacementCostPerKwh / (1 - EndOfLifeHealth);
}

/// <summary>What the battery's management system reports. Health is capacity as a share of that at the run's start.</summary>
internal record BatteryState(double Soc, double SocPerHour, double Health, double LowestKw, double HighestKw)
    : AssetState
{
    public override AssetState After(double hours) => this with { Soc = Soc + (SocPerHour * hours) };

    public override AssetState Misread(double factor) => this with { Soc = Math.Clamp(Soc * factor, 0, 1) };

    public override Gauges GaugesOf(Asset nameplate) =>
        new(LowestKw, HighestKw, Soc, ((Battery)nameplate).CapacityKwh * Health);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, LowestKw, HighestKw);
}
