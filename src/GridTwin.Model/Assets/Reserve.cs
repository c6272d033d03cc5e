namespace GridTwin.Model;

/// <summary>A market for upward reserve. Its power is what the site offers, which draws nothing.</summary>
/// <param name="Id">The asset's id.</param>
/// <param name="Price">Per kW and hour.</param>
/// <param name="Providers">The ids of the batteries, vehicles and car parks that may hold it. Null means all.</param>
/// <param name="MaxKw">The most that the market takes.</param>
/// <param name="Endurance">For how long each provider must be able to deliver its part.</param>
/// <param name="CallPricePerKwh">Earned on what a call delivers.</param>
/// <param name="PenaltyPerKwh">Paid on what a call does not deliver.</param>
/// <param name="IsPartOfDischarge">The offer is a part of what is being discharged anyway, and is never called.</param>
internal sealed record Reserve(
    string Id,
    Profile Price,
    IReadOnlyList<string>? Providers,
    double MaxKw,
    Duration Endurance,
    double CallPricePerKwh,
    double PenaltyPerKwh,
    bool IsPartOfDischarge
) : Asset(Id)
{
    public override string Type => "reserve";

    public override int DrawSign => 0;

    public override (double Lowest, double Highest) SetPointRangeKw => (0, MaxKw);

    public override bool HasPhases => false;

    /// <summary>At a cabinet, a vehicle cannot count on the power or the plug for a call.</summary>
    public static bool CanBeHeldBy(Asset asset) => asset is Battery or CarPark && asset.CabinetIds.Count == 0;

    public bool IsHeldBy(Asset asset) => CanBeHeldBy(asset) && (Providers is null || Providers.Contains(asset.Id));

    public override IReadOnlyList<PricedFlow> PricedFlows() =>
        [new PricedFlow(Quantity.EnergyKwh, Price, Quantity.Sales)];

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) => Price.LargestMagnitude(time);

    public override Asset MapProfiles(ProfileChange change) =>
        this with
        {
            Price = change(new ProfileKey(Id, "price_per_kw_h"), Price),
        };

    public override AssetTrace NewTrace(TimeGrid steps) =>
        new(steps.Count) { [Quantity.SellPrice] = Price.Means(steps) };

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        ledger.AddCost("reserve", -trace.Total(Quantity.Sales));
        ledger.AddCost("reserve_calls", -CallPricePerKwh * trace.Total(Quantity.CalledKwh));
        ledger.AddCost("reserve_penalty", PenaltyPerKwh * trace.Total(Quantity.UndeliveredKwh));
    }
}
