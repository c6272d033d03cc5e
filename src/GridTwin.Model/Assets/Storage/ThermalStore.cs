namespace GridTwin.Model;

/// <summary>A store of heat or cold. It has standing losses, but no losses in charging or discharging.</summary>
internal sealed record ThermalStore(
    string Id,
    double CapacityKwh,
    double ChargeKw,
    double DischargeKw,
    double LossPerDay,
    double SocInitial,
    double SocFinal
) : Asset(Id)
{
    public override string Type => "thermal_store";

    public override double RatingKw => Math.Max(ChargeKw, DischargeKw);

    public override (double Lowest, double Highest) SetPointRangeKw => (-DischargeKw, ChargeKw);

    public override bool HasPhases => false;

    public override int StoreCount => 1;

    public override StorageModel Storage =>
        new(
            Quantity.Soc,
            KwhAt: soc => soc * CapacityKwh,
            StoredKw: (kw, storedKwh) => kw + (storedKwh * Math.Log(RetainedAfter(hours: 1))),
            StartingWith: kwh => this with { SocInitial = Math.Clamp(kwh / CapacityKwh, 0, 1) }
        );

    /// <summary>The share of its content that is left after standing for some hours.</summary>
    public double RetainedAfter(double hours) => Math.Pow(1 - LossPerDay, hours / NodaConstants.HoursPerDay);

    public override void AddToLedger(AssetTrace trace, Ledger ledger) => FinalShortfall.AddToLedger(trace, ledger);

    /// <summary>Null if the store ends the run with its required state of charge.</summary>
    public FinalShortfall? FinalShortfallAt(Instant end, double soc)
    {
        var missingSoc = SocFinal - soc;
        return FinalShortfall.Of(missingSoc * CapacityKwh, Describe);

        Violation Describe()
        {
            var cause =
                $"The store ends at a state of charge of {Text.Number(soc)}, "
                + $"below the required {Text.Number(SocFinal)}.";
            return Violation.At(end, Id, "soc_final", missingSoc, Violation.SocUnit, cause);
        }
    }
}
