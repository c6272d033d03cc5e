namespace GridTwin.Model;

/// <summary>The money that passes between the site and cars' owners. A price holds at its mean over each step.</summary>
/// <param name="FeePerKwh">What an owner pays for charging.</param>
/// <param name="V2gPaymentPerKwh">What an owner gets for discharging.</param>
/// <param name="BillsEveryKwh">The fee is due on all that is charged, and not only on the gain up to the target.</param>
/// <param name="IsOwnersSide">The ledger counts both as the owners see them: the fee as a cost, the payment as revenue.</param>
internal sealed record CarPrices(Profile FeePerKwh, Profile V2gPaymentPerKwh, bool BillsEveryKwh, bool IsOwnersSide)
{
    public bool Varies => !FeePerKwh.IsConstant || !V2gPaymentPerKwh.IsConstant;

    /// <summary>1 where the payment is a cost and the fee revenue, −1 the other way round.</summary>
    public int Sign => IsOwnersSide ? -1 : 1;

    public double Highest(TimeGrid time) =>
        Math.Max(FeePerKwh.LargestMagnitude(time), V2gPaymentPerKwh.LargestMagnitude(time));

    /// <summary>The prices in the step that holds an instant. A car's own come first.</summary>
    public (double Fee, double Payment) At(TimeGrid time, Instant now, CarDetails car)
    {
        var step = time.IndexOf(now);
        return (
            car.FeePerKwh ?? FeePerKwh.Mean(time.At(step), time.At(step + 1)),
            car.V2gPaymentPerKwh ?? V2gPaymentPerKwh.Mean(time.At(step), time.At(step + 1))
        );
    }

    public void Account(AssetTrace trace, Ledger ledger, double penaltyPerKwh)
    {
        var shortfallKwh = trace.Total(Quantity.ShortfallKwh);
        ledger.EvDeliveredKwh += trace.Total(Quantity.EnergyKwh);
        ledger.EvShortfallKwh += shortfallKwh;
        ledger.AddCost(IsOwnersSide ? "owners_fees" : "ev_fees", -Sign * trace.Total(Quantity.Fees));
        ledger.AddCost(IsOwnersSide ? "owners_v2g_revenue" : "v2g_payments", Sign * trace.Total(Quantity.V2gPayments));
        ledger.AddPenalty("ev_shortfall", shortfallKwh, penaltyPerKwh);
    }
}

/// <summary>A fee that falls in a straight line from the highest to the lowest, as the stay lets a car take more of what it needs.</summary>
internal sealed record DemandFee(double LowestPerKwh, double HighestPerKwh)
{
    public double PerKwh(double reachableKwh, double neededKwh) =>
        double.Lerp(HighestPerKwh, LowestPerKwh, neededKwh > reachableKwh ? reachableKwh / neededKwh : 1);
}
