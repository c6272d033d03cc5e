using System.Text.Json.Nodes;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>A sizing study's summary and its report.</summary>
internal static class SizingFolder
{
    /// <summary>The overlay of the design to buy.</summary>
    public const string DesignFile = "design.yaml";

    /// <summary>The overlay of the optimum on paper.</summary>
    public const string PaperDesignFile = "design-on-paper.yaml";

    // The parts of the page to which findings link.
    public const string ChoiceId = "choice";
    public const string DesignsId = "designs";

    public static IEnumerable<string> OwnNames => [DesignFile, PaperDesignFile, OutputFile.Report];

    public static JsonObject Summary(SizingFindings findings, Provenance provenance, TimeSpan elapsed)
    {
        var result = findings.Result;
        var summary = new JsonObject
        {
            ["format"] = Reporting.Summary.Format,
            ["twin"] = provenance.Site.Name,
            ["currency"] = provenance.Site.Currency,
            ["status"] = result.Solves.Count > 0 ? SolveStatus.Of(result.Solves) : "feasible",
            ["seed"] = provenance.Seed,
            ["verdict"] = findings.IsMet ? "pass" : "fail",
        };
        findings.Assessment.AddTo(summary);
        AddStage(summary, result.Paper);
        summary["tested"] = result.Tested is { } tested ? TestedToJson(findings, tested) : null;
        summary["representative_days"] = result.IsSampled ? SampleToJson(result) : null;
        summary["designs"] = SizingTables.Designs(findings).ToJson();
        summary["timing"] = Reporting.Summary.Timing(elapsed, result.Solves);
        return summary;
    }

    public static IEnumerable<OutputFile> Files(SizingFindings findings, Provenance provenance, JsonObject summary) =>
        [
            SizingTables.Designs(findings).ToCsvFile(),
            OutputFile.Of(OutputFile.Report, Html(findings, provenance)),
            .. OutputFile.Closing(provenance, summary),
        ];

    private static JsonObject TestedToJson(SizingFindings findings, SizingStage stage)
    {
        var tested = new JsonObject { ["controller"] = findings.Controller, ["runs"] = findings.Runs };
        AddStage(tested, stage);
        tested["enlarged"] = stage.Chosen is { } chosen && chosen.Design != stage.First.Design;
        tested["surviving_share"] = Json.Round(findings.Result.SurvivingShare);
        return tested;
    }

    private static void AddStage(JsonObject json, SizingStage stage)
    {
        var chosen = stage.Chosen;
        json["sizes"] = chosen is null ? null : SizesOf(chosen);
        json["capital_cost"] = Json.Round(chosen?.Sizing.CapitalCost(chosen.Design));
        json["year_cost"] = Json.Round(chosen?.YearCost);
        json["life_cycle_cost"] = Json.Round(chosen?.LifeCycleCost);
        AddSavings(json, chosen, stage.Least);
        json["least"] = ReferenceToJson(stage, stage.Least);
        json["supply_only"] = ReferenceToJson(stage, stage.SupplyOnly);
        json["requirements"] = Json.Array(stage.Requirements.Select((chosen ?? stage.First).Check), ToJson);
        json["unmet"] = Json.Array(stage.Unmet, ToJson);
    }

    private static void AddSavings(JsonObject json, Appraisal? chosen, Appraisal? reference)
    {
        json["npv"] = reference is null ? null : Json.Round(chosen?.NetPresentValue(reference));
        json["payback_years"] = reference is null ? null : Json.Round(chosen?.PaybackYears(reference));
    }

    private static JsonObject? ReferenceToJson(SizingStage stage, Appraisal? reference)
    {
        if (reference is null)
            return null;

        var json = new JsonObject
        {
            ["sizes"] = SizesOf(reference),
            ["life_cycle_cost"] = Json.Round(reference.LifeCycleCost),
            ["met"] = reference.Meets(stage.Requirements),
        };
        AddSavings(json, stage.Chosen, reference);
        return json;
    }

    private static JsonObject SizesOf(Appraisal appraisal) =>
        Json.Object(
            appraisal.Sizing.Choices.Zip(appraisal.Design.Sizes, (each, size) => (each.Path, Json.Round(size)))
        );

    private static JsonObject SampleToJson(SizingResult result) =>
        new()
        {
            ["days"] = Json.Array(result.Sample, day => new JsonObject
            {
                ["start"] = Text.Utc(day.Steps.Start),
                ["weight"] = Json.Round(day.Weight),
            }),
            ["year_cost"] = Json.Round(result.SampledYearCost),
            ["error"] = Json.Round(result.SampleError),
        };

    private static JsonObject ToJson(RequirementCheck check) =>
        new()
        {
            ["requirement"] = check.Requirement.Text,
            ["value"] = Json.Round(check.Value),
            ["met"] = check.IsMet,
        };

    private static JsonObject ToJson(UnmetRequirement miss)
    {
        var json = ToJson(miss.Check);
        json["bounds"] = Json.Object(miss.Bounds.Select(choice => (choice.Path, Json.Round(choice.Max))));
        return json;
    }

    private static string Html(SizingFindings findings, Provenance provenance)
    {
        var comparison = SizingTables.Comparison(findings);
        var choice = comparison.Rows.Count > 0 ? Page.Section(comparison) : "";
        var body = $"""
            {ComparisonPage.Part(ChoiceId, Page.Div("beside", [choice, .. SizingTables.Charts(findings)]))}
            {ComparisonPage.Part(DesignsId, Page.Section(SizingTables.Designs(findings).Display))}
            """;

        var site = provenance.Site;
        var years = Text.Count(findings.Sizing.Years, "year");
        return ComparisonPage.Document(
            findings.Assessment,
            $"sizing over {years} · {Page.Period(site.Time)}",
            body,
            provenance
        );
    }
}
