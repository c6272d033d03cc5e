namespace GridTwin.Reporting;

/// <summary>The table of how much each battery, vehicle and car park's cars were used.</summary>
internal static class IndicatorTable
{
    private const string Note =
        "Discharge % is the energy discharged, as a share of discharging at rated power for the whole run. "
        + "Final kWh is the capacity at the end.";

    private static readonly ResultColumn<StorageIndicators>[] Columns =
    [
        new("asset", "Asset", store => store.AssetId),
        new("discharge_revenue", "V2G paid", store => store.DischargeRevenue),
        new("charge_cost", "Fees", store => store.ChargeCost),
        new("discharge_to_charge", "Out / in", store => store.DischargeToCharge),
        new("discharge_rate_percent", "Discharge %", store => store.DischargeRatePercent),
        new("cycles", "Cycles", store => store.Cycles),
        new("capacity_kwh", "Final kWh", store => store.CapacityKwh, Places: 3),
    ];

    public static ResultTable Of(Ledger ledger) =>
        ResultTable.Of("indicators", "Use of storage", StorageIndicators.Of(ledger), Columns, Note);
}
