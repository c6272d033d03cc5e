using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Finds the batteries that age past their end of life in a plan or a run. The ageing laws have no knee, so from there
/// on they understate the fade.
/// </summary>
internal sealed class EndOfLifeFindings(RunRecord record)
{
    public IEnumerable<string> Warnings() => WornBatteries().Select(Describe);

    public void AddTo(JsonObject summary)
    {
        if (WornBatteries().ToList() is { Count: > 0 } worn)
            summary["past_end_of_life"] = Json.Array(worn, ToJson);
    }

    private static JsonObject ToJson(WornBattery worn) =>
        new()
        {
            ["asset"] = worn.Id,
            ["since"] = Text.Utc(worn.Since),
            ["health"] = Json.Round(worn.FinalHealth),
        };

    private static string Percent(double share) => $"{Text.Number(Math.Round(100 * share, 1))}%";

    private string Describe(WornBattery worn) =>
        $"{worn.Id} is past its end of life from {Text.Local(worn.Since, record.Site.Time.Zone)}: it ends with "
        + $"{Percent(worn.FinalHealth)} of the capacity that it had when new, and end_of_life_health is "
        + $"{Percent(worn.EndOfLifeHealth)}. Real cells can then fade much faster than the ageing law says.";

    private IEnumerable<WornBattery> WornBatteries() =>
        record.Site.Assets.OfType<Battery>().Select(WearOf).OfType<WornBattery>();

    private WornBattery? WearOf(Battery battery)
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

    /// <summary>Here health is a share of the capacity when new, and not of that at the start of the run.</summary>
    private sealed record WornBattery(string Id, Instant Since, double FinalHealth, double EndOfLifeHealth);
}
