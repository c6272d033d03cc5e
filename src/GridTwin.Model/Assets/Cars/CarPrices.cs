namespace GridTwin.Model;

/// <summary>The prices between the site and the cars' owners.</summary>
/// <param name="FeePerKwh">What an owner pays for charging.</param>
/// <param name="V2gPaymentPerKwh">What an owner gets for discharging.</param>
/// <param name="BillsEveryKwh">The fee is due on all that is charged, not only on the gain up to the target.</param>
/// <param name="IsOwnersSide">The ledger takes the owners' view: the fee is a cost, and the payment revenue.</param>
internal sealed record CarPrices(Profile FeePerKwh, Profile V2gPaymentPerKwh, bool BillsEveryKwh, bool IsOwnersSide)
{
    /// <summary>1 where the payment is a cost and the fee revenue, −1 the other way round.</summary>
    public int Sign => IsOwnersSide ? -1 : 1;

    public double MaxPerKwh(TimeGrid time) =>
        Math.Max(FeePerKwh.LargestMagnitude(time), V2gPaymentPerKwh.LargestMagnitude(time));

    /// <summary>The mean prices over some time. A car's own prices take precedence.</summary>
    public (double Fee, double Payment) Over(Instant from, Instant to, CarDetails car)
    {
        var fee = car.FeePerKwh ?? FeePerKwh.Mean(from, to);
        var payment = car.V2gPaymentPerKwh ?? V2gPaymentPerKwh.Mean(from, to);
        return (fee, payment);
    }

    /// <summary>Whether a car has any fee or payment at an instant.</summary>
    public bool ApplyAt(Instant time, CarDetails car) =>
        (car.FeePerKwh ?? FeePerKwh.At(time)) != 0 || (car.V2gPaymentPerKwh ?? V2gPaymentPerKwh.At(time)) != 0;

    public Instant NextChangeAfter(Instant time) =>
        Instant.Min(FeePerKwh.NextChangeAfter(time), V2gPaymentPerKwh.NextChangeAfter(time));

    public void AddToLedger(AssetTrace trace, Ledger ledger, double penaltyPerKwh)
    {
        var shortfallKwh = trace.Total(Quantity.ShortfallKwh);
        ledger.EvDeliveredKwh += trace.Total(Quantity.EnergyKwh);
        ledger.EvShortfallKwh += shortfallKwh;
        ledger.AddCost(IsOwnersSide ? "owners_fees" : "ev_fees", -Sign * trace.Total(Quantity.Fees));
        ledger.AddCost(IsOwnersSide ? "owners_v2g_revenue" : "v2g_payments", Sign * trace.Total(Quantity.V2gPayments));
        ledger.AddPenalty("ev_shortfall", shortfallKwh, penaltyPerKwh);
    }
}
