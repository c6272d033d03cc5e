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
        ledger
            .Site.Assets.Where(asset => asset is Battery or CarPark)
            .Select(asset => Of(asset, ledger.Counted[asset.Id], ledger.Site.Time))
            .ToList();

    private static StorageIndicators Of(Asset asset, AssetTrace trace, TimeGrid time)
    {
        var battery = asset as Battery;
        var dischargedKwh = trace.Total(Quantity.DischargeKwh);
        var maxDischargedKwh = DischargeRatingKw(asset) * time.Start.HoursUntil(time.End);
        return new StorageIndicators(
            asset.Id,
            DischargeRevenue: trace.Total(Quantity.V2gPayments),
            ChargeCost: trace.Total(Quantity.Fees),
            DischargeToCharge: Ratio(dischargedKwh, trace.ChargedKwh),
            DischargeRatePercent: 100 * Ratio(dischargedKwh, maxDischargedKwh),
            Cycles: battery?.Cycles(dischargedKwh, trace.Total(Quantity.TripKwh)),
            CapacityKwh: battery?.CapacityKwh - trace.Total(Quantity.FadedKwh)
        );
    }

    private static double DischargeRatingKw(Asset asset) =>
        asset switch
        {
            Battery battery => battery.Charging.DischargeKw,
            CarPark park => park.Hardware.Chargers * park.Hardware.Charging.DischargeKw,
            _ => 0,
        };

    private static double Ratio(double partKwh, double wholeKwh) => wholeKwh > Tolerance.Kwh ? partKwh / wholeKwh : 0;
}
