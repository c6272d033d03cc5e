namespace GridTwin.Model;

/// <summary>
/// An inverter, transformer, furnace or chiller, which joins its own bus to another. Its losses are those of its
/// <see cref="Asset.Connection"/>.
/// </summary>
internal sealed record Converter(string Id, string Kind, string To, double LimitKw, bool IsOneWay, double CostPerKwh)
    : Feeder(Id, To, LimitKw, IsOneWay)
{
    /// <summary>The kind that carries electricity. The others turn one form of energy into another.</summary>
    public const string Electric = "converter";

    public override string Type => Kind;

    public override double MaxPricePerKwh(TimeGrid time, EmissionPrices emissionPrices) => CostPerKwh;

    public override void AddToLedger(AssetTrace trace, Ledger ledger)
    {
        var throughputKwh = trace.Total(Quantity.ImportKwh) + trace.Total(Quantity.ExportKwh);
        ledger.AddCost("conversion", CostPerKwh * throughputKwh);
    }
}
