using System.Text.Json.Nodes;
using GridTwin.Studies;

namespace GridTwin.Reporting;

internal static class ScenarioFindings
{
    public static StudyFindings Of(ScenarioStudy study, Candidate plain)
    {
        (string Key, string Label, double Value)[] figures =
        [
            ("wait_and_see", "Wait and see: each scenario with hindsight", study.WaitAndSee),
            ("two_stage", "Two-stage: one plan for all", study.TwoStage),
            ("mean_plan", "The plan for the scenarios' mean", study.MeanPlan),
            ("value_of_stochastic_solution", "Value of the stochastic solution", study.ValueOfStochasticSolution),
            ("value_of_perfect_information", "Value of perfect information", study.ValueOfPerfectInformation),
        ];
        var risk = study.Risk;
        var measure =
            risk.CvarWeight == 0
                ? "Expected objective"
                : $"{Text.Number(1 - risk.CvarWeight)} × mean + {Text.Number(risk.CvarWeight)} × CVaR {Text.Number(100 * risk.Level)}%";
        var main = ResultTable.Of(
            "values",
            $"Over {Text.Count(study.Costs.Count, "scenario")}, reduced from {study.Drawn}",
            figures,
            [
                new("figure", null, figure => figure.Key),
                new("description", "", figure => figure.Label),
                new("value", measure, figure => figure.Value),
            ],
            "A negative objective is a profit. Nobody has hindsight, so the first row is a bound and not a plan. Each solve stops within its gap, so a value near zero may come out just below it."
        );
        var each = ResultTable.Of(
            "scenarios",
            "Objective in each scenario",
            study.Costs,
            [
                new("scenario", "Scenario", costs => costs.Scenario.Name),
                new("probability", "Probability", costs => costs.Scenario.Probability, Places: 3),
                new("wait_and_see", "Wait and see", costs => costs.WithHindsight.Objective),
                new("wait_and_see_profit", null, costs => -costs.WithHindsight.TotalCost),
                new("two_stage", "Two-stage", costs => costs.TwoStage),
                new("mean_plan", "Mean plan", costs => costs.MeanPlan),
            ]
        );

        Candidate[] candidates =
        [
            plain,
            plain with
            {
                Name = "two-stage",
                Plan = study.TwoStagePlan,
            },
            plain with
            {
                Name = "wait-and-see",
                Plan = study.LikeliestPlan,
            },
        ];
        var site = study.Costs[0].Scenario.Site;
        var profiles = site.Uncertainty.Profiles.Select(uncertain =>
            Plots.OverTime(
                $"{uncertain.Key} in each scenario",
                "",
                site.Time,
                study.Costs.Select(costs => ("", costs.Scenario.Site.Profiles()[uncertain.Key].Means(site.Time)))
            )
        );
        return new([main, each], [.. profiles, Plots.Imports(candidates)], candidates, study.Solves)
        {
            Figures = [.. figures.Select(figure => (figure.Key, (JsonNode?)Json.Round(figure.Value)))],
        };
    }
}
