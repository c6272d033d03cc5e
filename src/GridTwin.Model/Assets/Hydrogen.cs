namespace GridTwin.Model;

/// <summary>Electrolyser, tank and fuel cell. Positive power runs the electrolyser, negative the fuel cell.</summary>
internal sealed record Hydrogen(string Id, HydrogenUnit Electrolyser, HydrogenUnit FuelCell, Tank Tank) : Asset(Id)
{
    /// <summary>The lower heating value.</summary>
    public const double KwhPerKg = 33.33;

    public override string Type => "hydrogen";

    public override double RatingKw => Math.Max(Electrolyser.MaxKw, FuelCell.MaxKw);

    public override StorageModel? Storage =>
        new(
            Quantity.PressureBar,
            bar => Tank.MassKgAt(Math.Max(0, bar)) * KwhPerKg,
            (kw, _) =>
                Math.Abs(kw) < StorageModel.IdleShare * (kw > 0 ? Electrolyser : FuelCell).MaxKw
                    ? 0
                    : KgPerHour(kw) * KwhPerKg,
            kwh =>
                this with
                {
                    Tank = new(
                        Tank.VolumeM3,
                        Tank.TemperatureC,
                        Tank.PressureMinBar,
                        Tank.PressureMaxBar,
                        Tank.PressureBarAt(Math.Clamp(kwh / KwhPerKg, Tank.MinKg, Tank.MaxKg)),
                        false
                    ),
                }
        );

    public override Asset Without(PlantEffects effects) =>
        (Hydrogen)base.Without(effects) with
        {
            Electrolyser = Electrolyser.Without(effects),
            FuelCell = FuelCell.Without(effects),
            Tank = Tank.Without(effects),
        };

    /// <summary>The size of the most power at which the electrolyser (1) or the fuel cell (−1) keeps to its rating and its limit on flow.</summary>
    public double MostKw(int sign)
    {
        var unit = sign > 0 ? Electrolyser : FuelCell;
        return unit.MaxKw
            * (
                unit.MaxMolPerH * HydrogenGas.KgPerMol is { } mostKg
                    ? BusFlows.LargestShare(share => Math.Abs(KgPerHour(sign * share * unit.MaxKw)) <= mostKg)
                    : 1
            );
    }

    public double KgPerHour(double powerKw) =>
        powerKw switch
        {
            > 0 => powerKw * Electrolyser.EfficiencyAt(powerKw) / KwhPerKg,
            < 0 => powerKw / FuelCell.EfficiencyAt(-powerKw) / KwhPerKg,
            _ => 0,
        };

    public override void Account(AssetTrace trace, Ledger ledger) => FinalShortfall.Account(trace, ledger);

    public FinalShortfall? MissAt(Instant end, double massKg) =>
        FinalShortfall.Of((Tank.InitialKg - massKg) * KwhPerKg, () =>
            new(
                Id,
                "tank_final",
                end,
                end,
                Tank.InitialKg - massKg,
                "kg",
                $"The tank ends with {Text.Number(massKg)} kg, less than the {Text.Number(Tank.InitialKg)} kg that it began with."
            )
        );
}

internal sealed record HydrogenUnit(
    double MinKw,
    double MaxKw,
    double Efficiency,
    EfficiencyCurve? PartLoad,
    Duration StartDelay,
    double? MaxMolPerH
)
{
    public HydrogenUnit Without(PlantEffects effects) =>
        this with
        {
            PartLoad = effects.Keep(PlantEffects.Losses, PartLoad),
            StartDelay = effects.Keep(PlantEffects.StartDelays, StartDelay),
        };

    public double EfficiencyAt(double powerKw) => EfficiencyCurve.Apply(PartLoad, Efficiency, powerKw / MaxKw);
}

/// <summary>The plant always holds a real gas. Only the planner's view, and so the ideal plant, may be an ideal one.</summary>
internal sealed record Tank(
    double VolumeM3,
    double TemperatureC,
    double PressureMinBar,
    double PressureMaxBar,
    double PressureInitialBar,
    bool IsPlannedAsIdeal,
    bool IsIdeal = false
)
{
    public double MinKg { get; } = VolumeM3 * HydrogenGas.DensityKgM3(PressureMinBar, TemperatureC, IsIdeal);

    public double MaxKg { get; } = VolumeM3 * HydrogenGas.DensityKgM3(PressureMaxBar, TemperatureC, IsIdeal);

    public double InitialKg { get; } = VolumeM3 * HydrogenGas.DensityKgM3(PressureInitialBar, TemperatureC, IsIdeal);

    public Tank Without(PlantEffects effects) =>
        IsPlannedAsIdeal && effects.HasFlag(PlantEffects.RealGas)
            ? new(VolumeM3, TemperatureC, PressureMinBar, PressureMaxBar, PressureInitialBar, true, true)
            : this;

    public double MassKgAt(double pressureBar) =>
        VolumeM3 * HydrogenGas.DensityKgM3(pressureBar, TemperatureC, IsIdeal);

    public double PressureBarAt(double massKg) => HydrogenGas.PressureBar(massKg / VolumeM3, TemperatureC, IsIdeal);
}

/// <summary>The tank's gauge. <paramref name="BarAfterHours"/> follows the gas law at the present flow.</summary>
internal sealed record HydrogenState(Func<double, double> BarAfterHours, double LowestKw, double HighestKw) : AssetState
{
    public double PressureBar => BarAfterHours(0);

    public override AssetState After(double hours) => this with { BarAfterHours = more => BarAfterHours(hours + more) };

    public override AssetState Misread(double factor) =>
        this with
        {
            BarAfterHours = hours => BarAfterHours(hours) * factor,
        };

    public override Gauges GaugesOf(Asset nameplate) => new(LowestKw, HighestKw, PressureBar: PressureBar);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, LowestKw, HighestKw);
}
