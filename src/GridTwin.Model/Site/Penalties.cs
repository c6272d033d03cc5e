namespace GridTwin.Model;

/// <summary>The price per kWh of missing each soft requirement. Each is far above the one before, which sets the order in which they give way.</summary>
internal sealed record Penalties(double Shortfall, double FinalCharge, double GridLimit)
{
    public static Penalties For(IReadOnlyList<Asset> assets, TimeGrid time, EmissionPrices emissionPrices)
    {
        var shortfall = 100 * assets.Select(asset => asset.HighestRate(time, emissionPrices)).Append(0.01).Max();
        var highest = assets.Select(asset => asset.StatedPenaltyPerKwh ?? 0).Append(shortfall).Max();
        return new(shortfall, 10 * highest, 100 * highest);
    }
}
