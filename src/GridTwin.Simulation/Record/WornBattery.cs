namespace GridTwin.Simulation;

/// <summary>
/// A battery that ages past its end of life. Here health is a share of the capacity when new, and not of that at the
/// start of the run.
/// </summary>
internal sealed record WornBattery(string Id, Instant Since, double FinalHealth, double EndOfLifeHealth)
{
    public static IEnumerable<WornBattery> In(RunRecord record) =>
        record.Site.Assets.OfType<Battery>().Select(battery => WearOf(battery, record)).OfType<WornBattery>();

    private static WornBattery? WearOf(Battery battery, RunRecord record)
    {
        if (battery is not { Ageing: { } ageing, CapacityKwh: > 0 })
            return null;

        var time = record.Site.Time;
        var startHealth = Ageing.RemainingShare(ageing.PastCalendarLoss, ageing.PastCycleLoss);
        var health = startHealth;
        Instant? since = health < ageing.EndOfLifeHealth ? time.Start : null;
        foreach (var (step, fadedKwh) in (record.Outcome.Trace[battery.Id].Find(Quantity.FadedKwh) ?? []).Index())
        {
            health -= startHealth * fadedKwh / battery.CapacityKwh;
            if (health < ageing.EndOfLifeHealth)
                since ??= time.At(step);
        }

        return since is null ? null : new WornBattery(battery.Id, since.Value, health, ageing.EndOfLifeHealth);
    }
}
