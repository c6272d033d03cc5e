namespace GridTwin.Model;

/// <summary>A tank of heat, or of cold. It loses nothing going in or out, and a share of what it holds while it stands.</summary>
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

    public override StorageModel Storage =>
        new(
            Quantity.Soc,
            soc => soc * CapacityKwh,
            (kw, storedKwh) => kw + (storedKwh * Math.Log(RetainedAfter(hours: 1))),
            kwh => this with { SocInitial = Math.Clamp(kwh / CapacityKwh, 0, 1) }
        );

    public double RetainedAfter(double hours) => Math.Pow(1 - LossPerDay, hours / NodaConstants.HoursPerDay);

    public override void Account(AssetTrace trace, Ledger ledger) => FinalShortfall.Account(trace, ledger);

    public FinalShortfall? MissAt(Instant end, double soc) =>
        FinalShortfall.Of((SocFinal - soc) * CapacityKwh, () =>
            new(
                Id,
                "soc_final",
                end,
                end,
                SocFinal - soc,
                Violation.SocUnit,
                $"The store ends at {Text.Number(soc)}, below its final charge of {Text.Number(SocFinal)}."
            )
        );
}

internal sealed record ThermalStoreState(double Soc, double SocPerHour, double LowestKw, double HighestKw) : AssetState
{
    public override AssetState After(double hours) => this with { Soc = Soc + (SocPerHour * hours) };

    public override AssetState Misread(double factor) => this with { Soc = Math.Clamp(Soc * factor, 0, 1) };

    public override Gauges GaugesOf(Asset nameplate) =>
        new(LowestKw, HighestKw, Soc, ((ThermalStore)nameplate).CapacityKwh);

    public override double DrawKwUnder(SetPoint? setPoint) => Math.Clamp(setPoint?.PowerKw ?? 0, LowestKw, HighestKw);
}
