namespace GridTwin.Model;

/// <summary>A stationary battery. Positive power charges it.</summary>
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
    /// <summary>The lowest state of charge while the grid is out. Null means <see cref="SocMin"/>.</summary>
    public double? SocMinInOutage { get; init; }

    /// <summary>The highest state of charge at the end of the run. Null leaves that to the SoC window.</summary>
    public double? SocFinalMax { get; init; }

    /// <summary>A steady drain, which acts as long as the battery is not empty.</summary>
    public double SelfDischargeKw { get; init; }

    /// <summary>Once a day, the capacity is multiplied by exp(−FadePerCycle × cycles).</summary>
    public double FadePerCycle { get; init; }

    /// <summary>The rate of the exponential decay that loses <see cref="SelfDischargePerDay"/>.</summary>
    public double LeakPerHour => -Math.Log(1 - SelfDischargePerDay) / NodaConstants.HoursPerDay;

    /// <summary>Degradation is booked once: where ageing has a cost, that takes the place of the wear.</summary>
    public Wear BookedWear =>
        Ageing is { CostPerKwhFaded: > 0 } ? new Wear(PerKwhCharged: 0, PerKwhDischarged: 0) : Wear;

    public override string Type => "battery";

    public override double RatingKw => Charging.RatingKw;

    public override (double Lowest, double Highest) SetPointRangeKw => (-Charging.DischargeKw, Charging.ChargeKw);

    public override int StoreCount => 1;

    public override StorageModel? Storage =>
        new StorageModel(Quantity.Soc, KwhAt: soc => soc * CapacityKwh, NetStoredKw, StartingWith);

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) =>
        Wear.PerKwhCharged + Wear.PerKwhDischarged;

    /// <summary>The state of charge below which it is not discharged.</summary>
    public double FloorSoc(bool isOutage) => isOutage ? SocMinInOutage ?? SocMin : SocMin;

    /// <summary>
    /// The self-discharge for each kWh that it holds when a step begins. It runs at this rate for the whole step.
    /// </summary>
    public double LeakKwPerKwh(double stepHours) => (1 - Math.Exp(-LeakPerHour * stepHours)) / stepHours;

    /// <summary>Null if it does not age.</summary>
    public LinearAgeing? LinearAgeingOver(TimeGrid run) => Ageing is null ? null : new LinearAgeing(this, Ageing, run);

    /// <summary>Divides an interval into periods plugged in and away. A stationary battery is never away.</summary>
    public virtual IEnumerable<PlugInPeriod> PlugInPeriods(Instant from, Instant to) =>
        [new PlugInPeriod(from, to, IsPluggedIn: true, TripAtEnd: null)];

    /// <summary>Equivalent full cycles. One cycle takes the whole SoC window out of the cells once.</summary>
    public double Cycles(double dischargedKwh, double tripKwh)
    {
        if (SocMax <= SocMin)
            return 0;

        var fromCellsKwh = (dischargedKwh / Charging.DischargeEfficiency) + tripKwh;
        var windowKwh = (SocMax - SocMin) * CapacityKwh;
        return fromCellsKwh / windowKwh;
    }

    public override Asset WithoutEffects(PlantEffects effects) =>
        (Battery)base.WithoutEffects(effects) with
        {
            Charging = Charging.WithoutEffects(effects),
            SelfDischargePerDay = effects.KeepUnlessRemoved(PlantEffects.SelfDischarge, SelfDischargePerDay),
            Ageing = Ageing?.WithoutEffects(effects),
            FadePerCycle = effects.KeepUnlessRemoved(PlantEffects.Ageing, FadePerCycle),
        };

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        ledger.AddCost("battery_wear", BookedWear.CostOf(trace));
        ledger.AddCost("battery_ageing", (Ageing?.CostPerKwhFaded ?? 0) * trace.Total(Quantity.FadedKwh));
        FinalShortfall.AddToLedger(trace, ledger);
    }

    /// <summary>Null if the battery ends the run with its required state of charge.</summary>
    public FinalShortfall? FinalShortfallAt(Instant end, double soc, double capacityKwh)
    {
        var missedSoc = MissedFinalSoc(soc);
        return FinalShortfall.Of(missedSoc * capacityKwh, Describe);

        Violation Describe()
        {
            var bound =
                SocFinalMax is { } max && soc > max
                    ? $"above the allowed {Text.Number(max)}"
                    : $"below the required {Text.Number(SocFinal)}";
            var cause = $"The battery ends at a state of charge of {Text.Number(soc)}, {bound}.";
            return Violation.At(end, Id, "soc_final", missedSoc, Violation.SocUnit, cause);
        }
    }

    /// <summary>How far a state of charge is from one with which the battery may end the run.</summary>
    public double MissedFinalSoc(double soc) => Math.Max(0, Math.Max(SocFinal - soc, (soc - SocFinalMax) ?? 0));

    /// <summary>How far a state of charge lies outside the SoC window.</summary>
    public double SocOutsideWindow(double soc) => Math.Max(0, Math.Max(SocMin - soc, soc - SocMax));

    /// <summary>
    /// The violation of starting outside the SoC window, which lasts until the battery is back inside.
    /// </summary>
    public Violation InitialSocViolation(Instant start, Instant back, double soc)
    {
        var kind = soc < SocMin ? "soc_min" : "soc_max";
        var cause = $"The battery starts at a state of charge of {Text.Number(soc)}, outside its SoC window.";
        return new Violation(Id, kind, start, back, Worst: SocOutsideWindow(soc), Violation.SocUnit, cause);
    }

    private double NetStoredKw(double meteredKw, double storedKwh)
    {
        var isIdle = Math.Abs(meteredKw) < StorageModel.IdleShare * RatingKw;
        var intoCellsKw = isIdle ? meteredKw : Charging.StoredKw(meteredKw);
        return intoCellsKw - SelfDischargeKw - (storedKwh * LeakPerHour);
    }

    private Battery StartingWith(double storedKwh) =>
        this with
        {
            SocInitial = Math.Clamp(storedKwh / CapacityKwh, 0, 1),
            Ageing = null,
            FadePerCycle = 0,
        };
}
