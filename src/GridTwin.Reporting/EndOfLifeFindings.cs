using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Finds the batteries that age past their end of life in a plan or a run. The ageing laws have no knee, so from there
/// on they understate the fade.
/// </summary>
internal sealed class EndOfLifeFindings(RunRecord record)
{
    public IEnumerable<string> Warnings() => WornBattery.In(record).Select(Describe);

    public void AddTo(JsonObject summary)
    {
        if (WornBattery.In(record).ToList() is { Count: > 0 } worn)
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
}
