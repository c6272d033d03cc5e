namespace GridTwin.Model;

/// <summary>What each kWh through a store's terminals costs of its life.</summary>
internal sealed record Wear(double PerKwhCharged, double PerKwhDischarged)
{
    /// <summary>
    /// A cycle uses up 1 / cycles of the battery, and moves its depth in and out again. Given the life at full depth, the
    /// cost is instead what a full cycle uses up beyond that.
    /// </summary>
    public static Wear FromCycleLife(
        double replacementCostPerKwh,
        double cycles,
        double depth,
        double? cyclesAtFullDepth
    )
    {
        var perKwh = replacementCostPerKwh * ((1 / cyclesAtFullDepth) - (1 / cycles) ?? 1 / cycles) / (2 * depth);
        return new(perKwh, perKwh);
    }

    public static Wear FromThroughput(double replacementCost, double lifetimeThroughputKwh, ChargingModel charging) =>
        new(
            0,
            replacementCost
                / (lifetimeThroughputKwh * Math.Sqrt(charging.ChargeEfficiency * charging.DischargeEfficiency))
        );

    public double CostOf(AssetTrace trace) =>
        (PerKwhCharged * trace.ChargedKwh) + (PerKwhDischarged * trace.Total(Quantity.DischargeKwh));
}
