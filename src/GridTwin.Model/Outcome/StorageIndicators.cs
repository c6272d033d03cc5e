namespace GridTwin.Model;

/// <summary>How hard a battery, a vehicle or a car park's cars were used, and what their owners paid and got.</summary>
/// <param name="AssetId">The store.</param>
/// <param name="DischargeRevenue">V2G payments.</param>
/// <param name="ChargeCost">Fees.</param>
/// <param name="DischargeToCharge">Energy out over energy in, at the terminals.</param>
/// <param name="DischargeRatePercent">Energy out as a share of what the rating could give over the whole run.</param>
/// <param name="Cycles">Null for a car park.</param>
/// <param name="CapacityKwh">At the end. Null for a car park.</param>
internal sealed record StorageIndicators(
    string AssetId,
    double DischargeRevenue,
    double ChargeCost,
    double DischargeToCharge,
    double DischargeRatePercent,
    double? Cycles,
    double? CapacityKwh
)
{
    public static List<StorageIndicators> Of(Ledger ledger) =>
        [
            .. ledger
                .Site.Assets.Where(asset => asset is Battery or CarPark)
                .Select(asset => Of(asset, ledger.Trace[asset.Id], ledger.Site.Time)),
        ];

    private static StorageIndicators Of(Asset asset, AssetTrace trace, TimeGrid time)
    {
        static double Ratio(double part, double whole) => whole > Tolerance.Kwh ? part / whole : 0;
        var (battery, dischargedKwh) = (asset as Battery, trace.Total(Quantity.DischargeKwh));
        var ratingKw = battery?.Charging.DischargeKw
            ?? (asset is CarPark park ? park.Hardware.Chargers * park.Hardware.Charging.DischargeKw : 0);
        return new(
            asset.Id,
            trace.Total(Quantity.V2gPayments),
            trace.Total(Quantity.Fees),
            Ratio(dischargedKwh, trace.ChargedKwh),
            100 * Ratio(dischargedKwh, ratingKw * time.Start.HoursUntil(time.End)),
            battery?.Cycles(dischargedKwh, trace.Total(Quantity.TripKwh)),
            battery?.CapacityKwh - trace.Total(Quantity.FadedKwh)
        );
    }
}
