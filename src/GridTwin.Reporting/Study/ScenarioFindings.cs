using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>The tables and charts of a two-stage stochastic plan, set against hindsight and the mean plan.</summary>
internal static class ScenarioFindings
{
    private const string ValuesNote =
        "A negative objective is a profit. "
        + "The first row needs perfect foresight, so it is a lower bound and not a usable plan. "
        + "Each solve stops within its optimality gap, so a value near zero may come out just below it.";

    public static StudyFindings Of(ScenarioStudy study, Candidate plain)
    {
        ValueRow[] values =
        [
            new("wait_and_see", "Wait and see: each scenario with hindsight", study.WaitAndSee),
            new("two_stage", "Two-stage: one plan for all", study.TwoStage),
            new("mean_plan", "The plan for the scenarios' mean", study.MeanPlan),
            new("value_of_stochastic_solution", "Value of the stochastic solution", study.ValueOfStochasticSolution),
            new("value_of_perfect_information", "Value of perfect information", study.ValueOfPerfectInformation),
        ];
        Candidate[] candidates =
        [
            plain,
            new("two-stage", study.TwoStagePlan, plain.Twin),
            new("wait-and-see", study.LikeliestPlan, plain.Twin),
        ];
        ResultTable[] tables = [ValuesTable(study, values), ScenariosTable(study)];
        string[] charts = [.. ProfileCharts(study), Plots.Imports(candidates)];
        return new StudyFindings(tables, charts, candidates, study.Solves)
        {
            Insights = [Worth(study, new MetricUnits(plain.Plan.Site))],
            Figures = [.. values.Select(row => (row.Key, Json.Round(row.Value)))],
        };
    }

    private static Finding Worth(ScenarioStudy study, MetricUnits units)
    {
        // A value below zero is only the solver's gap.
        var planning = units.Money(Math.Max(0, study.ValueOfStochasticSolution));
        var foresight = units.Money(Math.Max(0, study.ValueOfPerfectInformation));
        var text =
            $"Over the {Text.Count(study.Costs.Count, "scenario")} planned on, and with penalties counted, "
            + $"planning for all of them is worth {planning} against planning for their mean. "
            + $"A perfect forecast is worth {foresight} more.";
        return new Finding(Severity.Info, text) { Target = StudyFolder.MethodId };
    }

    /// <summary>A key's name ends in its unit, unless it is a price.</summary>
    private static string UnitOf(ProfileKey key, Site site) =>
        key.Name switch
        {
            "irradiance_w_m2" => "W/m²",
            "wind_m_s" => "m/s",
            var name
                when name.EndsWith("price", StringComparison.Ordinal)
                    || name.EndsWith("per_kwh", StringComparison.Ordinal) => $"{site.Currency} a kWh".TrimStart(),
            var name => new MetricUnits(site).UnitOf(name),
        };

    private static ResultTable ValuesTable(ScenarioStudy study, ValueRow[] values)
    {
        ResultColumn<ValueRow>[] columns =
        [
            new("figure", Heading: null, row => row.Key),
            new("description", Heading: "", row => row.Label),
            new("value", Describe(study.Risk), row => row.Value),
        ];
        var title = $"Over {Text.Count(study.Costs.Count, "scenario")}, reduced from {study.Drawn}";
        return ResultTable.Of("values", title, values, columns, ValuesNote);
    }

    private static string Describe(RiskMeasure risk)
    {
        if (risk.CvarWeight == 0)
            return "Expected objective";

        var meanTerm = $"{Text.Number(1 - risk.CvarWeight)} × mean";
        var tailTerm = $"{Text.Number(risk.CvarWeight)} × CVaR {Text.Number(100 * risk.Level)}%";
        return $"{meanTerm} + {tailTerm}";
    }

    private static ResultTable ScenariosTable(ScenarioStudy study)
    {
        ResultColumn<ScenarioCosts>[] columns =
        [
            new("scenario", "Scenario", costs => costs.Scenario.Name),
            new("probability", "Probability", costs => costs.Scenario.Probability, Places: 3),
            new("wait_and_see", "Wait and see", costs => costs.WithHindsight.Objective),
            new("wait_and_see_profit", Heading: null, costs => -costs.WithHindsight.TotalCost),
            new("two_stage", "Two-stage", costs => costs.TwoStage),
            new("mean_plan", "Mean plan", costs => costs.MeanPlan),
        ];
        return ResultTable.Of("scenarios", "Objective in each scenario", study.Costs, columns);
    }

    /// <summary>A chart for each uncertain profile, with a line for each scenario.</summary>
    private static IEnumerable<string> ProfileCharts(ScenarioStudy study)
    {
        var sites = study.Costs.Select(costs => costs.Scenario.Site).ToList();
        var time = sites[0].Time;
        foreach (var profile in sites[0].Uncertainty.Profiles)
        {
            var series = sites.Select(site => (Label: "", Values: site.Profiles()[profile.Key].Means(time)));
            yield return Plots.OverTime($"{profile.Key} in each scenario", UnitOf(profile.Key, sites[0]), time, series);
        }
    }

    private sealed record ValueRow(string Key, string Label, double Value);
}
