namespace GridTwin.Planning;

/// <summary>
/// Holds a store's charging power to what its taper still allows at the end of a period. The limit is higher all
/// through the period, so the plant can follow that power.
/// </summary>
internal static class TaperLimit
{
    public static void Add(
        PlanContext context,
        Label label,
        ChargingModel charging,
        double capacityKwh,
        Var charge,
        (Var Variable, Instant Time) storedAfter
    )
    {
        if (charging.Taper is not { } taper)
            return;

        var fallKwPerKwh = charging.ChargeKw * taper.FallPerSoc / capacityKwh;
        var taperStartKwh = taper.FromSoc * capacityKwh;

        // The plant sets its limit tick by tick, so the power must hold until the end of the period's last tick.
        var tickEnd = context.Site.NextTickAfter(storedAfter.Time - Duration.Epsilon);
        var furtherKwhPerKw = charging.ChargeEfficiency * storedAfter.Time.HoursUntil(tickEnd);
        context
            .Model.AtMost(label, charging.ChargeKw + (fallKwPerKwh * taperStartKwh))
            .Plus(charge, 1 + (fallKwPerKwh * furtherKwhPerKw))
            .Plus(storedAfter.Variable, fallKwPerKwh);
    }
}
