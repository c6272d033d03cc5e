namespace GridTwin.Model;

/// <summary>Electrolyser, tank and fuel cell. Positive power runs the electrolyser, negative the fuel cell.</summary>
internal sealed record Hydrogen(string Id, HydrogenUnit Electrolyser, HydrogenUnit FuelCell, Tank Tank)
    : Asset(Id),
        IStartsSlowly
{
    /// <summary>The lower heating value.</summary>
    public const double KwhPerKg = 33.33;

    public override string Type => "hydrogen";

    public override double RatingKw => Math.Max(Electrolyser.MaxKw, FuelCell.MaxKw);

    public override (double Lowest, double Highest) SetPointRangeKw => (-FuelCell.MaxKw, Electrolyser.MaxKw);

    public override StorageModel? Storage =>
        new StorageModel(
            Quantity.PressureBar,
            KwhAt: bar => Tank.MassKgAt(Math.Max(0, bar)) * KwhPerKg,
            StoredKw: (meteredKw, _) => NetStoredKw(meteredKw),
            StartingWith: storedKwh => this with { Tank = Tank.StartingWith(storedKwh / KwhPerKg) }
        );

    public override IReadOnlyList<Tunable> Tunables() =>
        [
            Tunable.Of<Hydrogen>("electrolyser.efficiency", Electrolyser.Efficiency, (system, value) =>
                system with
                {
                    Electrolyser = Electrolyser with { Efficiency = value },
                }
            ),
            Tunable.Of<Hydrogen>("fuel_cell.efficiency", FuelCell.Efficiency, (system, value) =>
                system with
                {
                    FuelCell = FuelCell with { Efficiency = value },
                }
            ),
        ];

    public override double MinKwToward(double setPointKw) => UnitFor(setPointKw).MinKw;

    public Instant WarmUpAt(AssetState state, Instant startsAt, double powerKw) =>
        startsAt - UnitFor(powerKw).StartDelay;

    /// <summary>The unit that runs at a power of this sign.</summary>
    public HydrogenUnit UnitFor(double powerKw) => powerKw > 0 ? Electrolyser : FuelCell;

    public override Asset WithoutEffects(PlantEffects effects) =>
        (Hydrogen)base.WithoutEffects(effects) with
        {
            Electrolyser = Electrolyser.WithoutEffects(effects),
            FuelCell = FuelCell.WithoutEffects(effects),
            Tank = Tank.WithoutEffects(effects),
        };

    /// <summary>
    /// The maximum power, as a magnitude, that keeps a unit within its rating and its gas flow limit.
    /// </summary>
    /// <param name="sign">1 for the electrolyser, −1 for the fuel cell.</param>
    public double MaxPowerKw(int sign)
    {
        var unit = UnitFor(sign);
        if (unit.MaxMolPerH is not { } maxMolPerH)
            return unit.MaxKw;

        var maxKgPerH = maxMolPerH * HydrogenGas.KgPerMol;
        bool IsWithinFlowLimit(double load) => Math.Abs(KgPerHour(sign * load * unit.MaxKw)) <= maxKgPerH;
        return unit.MaxKw * Bisection.LargestShare(IsWithinFlowLimit);
    }

    /// <summary>The flow of gas into the tank. It is negative while the fuel cell runs.</summary>
    public double KgPerHour(double powerKw) =>
        powerKw switch
        {
            > 0 => powerKw * Electrolyser.EfficiencyAt(powerKw) / KwhPerKg,
            < 0 => powerKw / FuelCell.EfficiencyAt(-powerKw) / KwhPerKg,
            _ => 0,
        };

    public override void AddToLedger(AssetTrace trace, Ledger ledger) => FinalShortfall.AddToLedger(trace, ledger);

    /// <summary>Null if the tank ends the run with as much gas as it must.</summary>
    public FinalShortfall? FinalShortfallAt(Instant end, double massKg)
    {
        var missingKg = Tank.FinalKg - massKg;
        return FinalShortfall.Of(missingKg * KwhPerKg, Describe);

        Violation Describe()
        {
            var origin = Tank.PressureFinalBar is null ? "it began with" : "it must end with";
            var cause =
                $"The tank ends with {Text.Number(massKg)} kg, "
                + $"less than the {Text.Number(Tank.FinalKg)} kg that {origin}.";
            return Violation.At(end, Id, "tank_final", missingKg, "kg", cause);
        }
    }

    private double NetStoredKw(double meteredKw)
    {
        var unit = UnitFor(meteredKw);
        var isIdle = Math.Abs(meteredKw) < StorageModel.IdleShare * unit.MaxKw;
        return isIdle ? 0 : KgPerHour(meteredKw) * KwhPerKg;
    }
}
