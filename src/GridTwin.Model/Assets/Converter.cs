namespace GridTwin.Model;

/// <summary>Joins its own bus to another: an inverter, a transformer, a furnace or a chiller. Its losses are its connection's.</summary>
internal sealed record Converter(string Id, string Kind, string To, double LimitKw, bool IsOneWay, double CostPerKwh)
    : Feeder(Id, To, LimitKw, IsOneWay)
{
    /// <summary>The kind that carries electricity. The others turn one form of energy into another.</summary>
    public const string Electric = "converter";

    public override string Type => Kind;

    public override double HighestRate(TimeGrid time, EmissionPrices emissionPrices) => CostPerKwh;

    public override void Account(AssetTrace trace, Ledger ledger) =>
        ledger.AddCost("conversion", CostPerKwh * (trace.Total(Quantity.ImportKwh) + trace.Total(Quantity.ExportKwh)));
}
