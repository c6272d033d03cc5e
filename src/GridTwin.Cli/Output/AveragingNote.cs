using System.Text.Json.Nodes;
using GridTwin.Planning;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Tells the user which inputs one plan for the whole run averages over its steps.</summary>
internal static class AveragingNote
{
    public static JsonArray ToJson(List<AveragedInput> inputs) => Json.Array(inputs, input => new JsonObject
        {
            ["input"] = input.Name,
            ["changes"] = input.Changes,
            ["cost_at_stake"] = Json.Round(input.CostAtStake),
            ["kw_at_stake"] = Json.Round(input.KwAtStake),
        });

    public static IEnumerable<string> Lines(Site site, List<AveragedInput> inputs)
    {
        if (inputs.Count == 0)
            yield break;

        var reason = site.HasNaivePlanner
            ? "The naive planner"
            : "One plan for the whole run would be too large, so it";
        yield return $"{reason} averages these inputs, which are finer than the step of {Text.Span(site.Time.Step)}:";
        foreach (var input in inputs)
        {
            var changes = $"{Text.Count(input.Changes, "change")} within steps";
            var cost =
                input.CostAtStake > 0
                    ? $"a plan's cost may be off by about {Figure.Show(input.CostAtStake)}"
                    : "this does not change a plan's cost";
            var limit = input.KwAtStake > 0 ? $", and a limit exceeded by up to {Figure.Show(input.KwAtStake)} kW" : "";
            yield return $"  {input.Name}: {changes}; {cost}{limit}";
        }

        if (!site.HasNaivePlanner)
            yield return "The simulation and mpc follow every change. For an exact single plan, shorten time.duration.";
    }
}
