namespace GridTwin.Planning;

/// <summary>
/// Holds a store's charging power to what its taper still allows at the end of a period. The limit is higher all
/// through the period, so the plant can follow that power.
/// </summary>
internal static class TaperLimit
{
    public static void Add(
        LinearModel model,
        Label label,
        ChargingModel charging,
        double capacityKwh,
        Var charge,
        Var storedAfter
    )
    {
        if (charging.Taper is not { } taper)
            return;

        var fallKwPerKwh = charging.ChargeKw * taper.FallPerSoc / capacityKwh;
        var taperStartKwh = taper.FromSoc * capacityKwh;
        model
            .AtMost(label, charging.ChargeKw + (fallKwPerKwh * taperStartKwh))
            .Plus(charge)
            .Plus(storedAfter, fallKwPerKwh);
    }
}
