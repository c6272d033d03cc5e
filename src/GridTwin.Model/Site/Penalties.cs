namespace GridTwin.Model;

/// <summary>
/// The price per kWh of missing each soft requirement. Each is far above the one before, which sets the order in which
/// they give way.
/// </summary>
internal sealed record Penalties(double Shortfall, double FinalCharge, double GridLimit)
{
    // Keeps the penalties above zero on a site where energy is free.
    private const double MinRatePerKwh = 0.01;

    private const double ShortfallFactor = 100;
    private const double FinalChargeFactor = 10;
    private const double GridLimitFactor = 100;

    public static Penalties For(IReadOnlyList<Asset> assets, TimeGrid time, EmissionPrices emissionPrices)
    {
        var maxRate = assets.Select(asset => asset.MaxPricePerKwh(time, emissionPrices)).Append(MinRatePerKwh).Max();
        var shortfall = ShortfallFactor * maxRate;
        var maxShortfall = assets.Select(asset => asset.StatedPenaltyPerKwh ?? 0).Append(shortfall).Max();
        return new Penalties(shortfall, FinalChargeFactor * maxShortfall, GridLimitFactor * maxShortfall);
    }
}
