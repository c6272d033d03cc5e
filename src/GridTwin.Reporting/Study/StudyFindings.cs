using System.Text.Json.Nodes;
using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>What a study found: its tables and charts, its plans, and how those fared in realities that they were not planned on.</summary>
/// <param name="Sheets">The first is the main one.</param>
/// <param name="ChartsHtml">Each is a card.</param>
/// <param name="Candidates">The plans. Where the study chooses one, the first is the plain plan and the second its choice.</param>
/// <param name="Solves">Every solve on which a figure rests.</param>
internal sealed record StudyFindings(
    IReadOnlyList<ResultTable> Sheets,
    IReadOnlyList<string> ChartsHtml,
    IReadOnlyList<Candidate> Candidates,
    IReadOnlyList<SolveResult> Solves
)
{
    /// <summary>The controller that makes the chosen plan. Null where the study chooses none.</summary>
    public string? Controller { get; init; }

    /// <summary>Single figures for the summary, beside the sheets.</summary>
    public IReadOnlyList<(string Key, JsonNode? Value)> Figures { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>One for each candidate, or none if they were not played.</summary>
    public IReadOnlyList<ControllerResult> Played { get; init; } = [];

    public bool HitTimeLimit => Solves.Any(solve => solve.HitTimeLimit);

    public double Gap => Solves.Max(solve => solve.Gap);

    public RobustPlanComparison? Caution =>
        Controller is not null && Played is [var plain, var chosen, ..] ? RobustPlanComparison.Of(chosen, plain) : null;

    public IEnumerable<ResultTable> AllSheets => Played.Count == 0 ? Sheets : Sheets.Append(Realities());

    public IEnumerable<string> Cautions =>
        HitTimeLimit
            ? Warnings.Append($"A solve reached its time limit, with a gap of {Text.Number(100 * Gap)}%.")
            : Warnings;

    public string? VerdictLine
    {
        get
        {
            if (Caution is not { Difference: var difference } caution)
                return null;
            var finding = caution.Finding switch
            {
                RobustPlanComparison.Pays => "It pays",
                RobustPlanComparison.Insures => "It pays only in the worst cases",
                RobustPlanComparison.Costs => "It does not pay",
                _ => "It makes no clear difference",
            };
            return $"{finding}: against the {Candidates[0].Name} plan, the {Candidates[1].Name} plan's objective is {Figure.Signed(difference.Mean)} ± {Figure.Show(difference.HalfWidth ?? 0)} on average"
                + $"{(caution.IsWithinNoise ? ", which is within the noise," : "")} and {Figure.Signed(caution.TailDifference)} in the dearest 5% of {difference.Count} realities.";
        }
    }

    /// <summary>The chosen plan has the usual name. Others are numbered, since a case's name need not be a usable file name.</summary>
    public string ScheduleFileOf(int candidate) =>
        Controller is not null && candidate == 1 ? "schedule.csv" : $"schedule-{candidate + 1}.csv";

    private ResultTable Realities() =>
        ResultTable.Of(
            "realities",
            $"Played in {Played[0].Finished.Count} realities that were not planned on",
            Played.Index(),
            [
                new("plan", "Plan", row => row.Item.Controller),
                new("planned_objective", "Planned", row => Candidates[row.Index].Plan.Ledger().Objective),
                new("objective_mean", "Objective", row => row.Item.Sample(Metric.Objective)?.Mean),
                new("objective_ci95", "± 95%", row => row.Item.Sample(Metric.Objective)?.HalfWidth),
                new("objective_deviation", "Deviation", row => row.Item.Sample(Metric.Objective)?.Deviation),
                new("objective_cvar", "CVaR 95%", row => row.Item.Sample(Metric.Objective)?.ConditionalValueAtRisk),
                new("total_cost_mean", "Cost", row => row.Item.Sample(Metric.TotalCost)?.Mean),
                new("ev_shortfall_kwh_mean", "Short kWh", row => row.Item.Sample("ev_shortfall_kwh")?.Mean),
                new("over_limit_min_mean", "Over limit min", row => row.Item.Sample("over_limit_min")?.Mean),
                new("emissions_kg_mean", null, row => row.Item.Sample("emissions_kg")?.Mean),
            ],
            "Each plan is followed open loop. The objective is the cost plus the penalties for what was missed; CVaR is the mean of its dearest 5%."
        );
}
