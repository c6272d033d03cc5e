namespace GridTwin.Model;

/// <summary>The cost of battery wear for each kWh through the terminals.</summary>
internal sealed record Wear(double PerKwhCharged, double PerKwhDischarged)
{
    /// <summary>
    /// Spreads the replacement cost over the cycle life. Each cycle uses up 1 / cycles of the battery, and moves its
    /// depth of discharge in and out again. If the cycle life at full depth is given too, the cost is only the extra
    /// life that a full-depth cycle uses up.
    /// </summary>
    public static Wear FromCycleLife(
        double replacementCostPerKwh,
        double cycles,
        double depth,
        double? cyclesAtFullDepth
    )
    {
        var lifeUsedPerCycle = cyclesAtFullDepth is { } fullCycles ? (1 / fullCycles) - (1 / cycles) : 1 / cycles;
        var perKwh = replacementCostPerKwh * lifeUsedPerCycle / (2 * depth);
        return new Wear(PerKwhCharged: perKwh, PerKwhDischarged: perKwh);
    }

    /// <summary>Spreads the replacement cost over all the energy that the battery discharges in its life.</summary>
    public static Wear FromThroughput(double replacementCost, double lifetimeThroughputKwh, ChargingModel charging)
    {
        var oneWayEfficiency = Math.Sqrt(charging.ChargeEfficiency * charging.DischargeEfficiency);
        var perKwh = replacementCost / (lifetimeThroughputKwh * oneWayEfficiency);
        return new Wear(PerKwhCharged: 0, PerKwhDischarged: perKwh);
    }

    public double CostOf(AssetTrace trace) =>
        (PerKwhCharged * trace.ChargedKwh) + (PerKwhDischarged * trace.Total(Quantity.DischargeKwh));
}
