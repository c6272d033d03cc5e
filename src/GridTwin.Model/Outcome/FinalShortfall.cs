namespace GridTwin.Model;

/// <summary>What a store lacks when the run ends.</summary>
internal sealed record FinalShortfall(double Kwh, Violation Violation)
{
    /// <summary>Null where the shortfall is negligible.</summary>
    public static FinalShortfall? Of(double lackingKwh, Func<Violation> violation) =>
        lackingKwh > Tolerance.Kwh ? new FinalShortfall(lackingKwh, violation()) : null;

    public static void AddToLedger(AssetTrace trace, Ledger ledger) =>
        ledger.AddPenalty("final_charge", trace.Total(Quantity.FinalShortfallKwh), ledger.Site.Penalties.FinalCharge);
}
