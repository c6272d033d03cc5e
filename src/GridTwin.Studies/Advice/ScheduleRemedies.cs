using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>By how much a schedule has to change where it asks of a battery what that cannot give.</summary>
internal static class ScheduleRemedies
{
    /// <summary>One for the largest violation of each kind.</summary>
    public static IEnumerable<Remedy> For(RunRecord record)
    {
        var batteries = record.Site.Assets.OfType<Battery>().ToDictionary(battery => battery.Id);
        foreach (var alike in record.Violations.GroupBy(violation => violation.Kind))
        {
            var worst = alike.MaxBy(violation => violation.Worst);
            if (worst is null || !batteries.TryGetValue(worst.Asset, out var battery))
                continue;
            if (Change(worst, battery, record) is { } change)
            {
                yield return new Remedy(
                    alike.Key,
                    $"schedule {change} before {Text.Local(worst.End, record.Site.Time.Zone)}"
                );
            }
        }
    }

    private static string? Change(Violation violation, Battery battery, RunRecord record)
    {
        static string Kwh(double kwh) => $"{Text.Number(Remedies.RoundUp(kwh))} kWh";

        var storedKwh = violation.Worst * battery.CapacityKwh;
        var chargedKwh = storedKwh / battery.Charging.ChargeEfficiency;
        var dischargedKwh = storedKwh * battery.Charging.DischargeEfficiency;

        // A battery that starts outside its window is no fault of the schedule.
        var startsInside = battery.SocOutsideWindow(battery.SocInitial) == 0;
        var endsLow = record.Outcome.Trace[battery.Id].Find(Quantity.Soc)?[^1] < battery.SocFinal;
        return violation.Kind switch
        {
            "soc_min" when startsInside => $"{Kwh(dischargedKwh)} less discharge for {battery.Id}",
            "soc_max" when startsInside => $"{Kwh(chargedKwh)} less charge for {battery.Id}",
            "soc_final" when endsLow => $"{Kwh(chargedKwh)} more charge for {battery.Id}",
            _ => null,
        };
    }
}
