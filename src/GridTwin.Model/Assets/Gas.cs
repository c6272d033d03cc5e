namespace GridTwin.Model;

/// <summary>A supply of gas or another fuel, bought by the kWh.</summary>
internal sealed record Gas(string Id, string To, double LimitKw, Profile Price, Footprint Footprint)
    : Feeder(Id, To, LimitKw, IsOneWay: true)
{
    public override string Type => "gas";

    public override bool HasPhases => false;

    public override int DrawSign => 0;

    public override IReadOnlyList<PricedFlow> PricedFlows() =>
        [new PricedFlow(Quantity.EnergyKwh, Price, Quantity.Purchases)];

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) =>
        Price.LargestMagnitude(time) + Footprint.CostPerKwh(emissionPrices);

    public override Asset MapProfiles(ProfileChange change) =>
        this with
        {
            Price = change(new ProfileKey(Id, "price"), Price),
        };

    public override AssetTrace NewTrace(TimeGrid steps) =>
        new(steps.Count) { [Quantity.BuyPrice] = Price.Means(steps) };

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        ledger.AddCost("gas", trace.Total(Quantity.Purchases));
        ledger.AddFootprint(Footprint, trace.Total(Quantity.EnergyKwh));
    }
}
