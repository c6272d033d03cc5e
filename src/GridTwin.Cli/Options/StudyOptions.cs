using System.CommandLine;
using GridTwin.Planning;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The options of the subcommands of <c>gridtwin study</c>.</summary>
internal static class StudyOptions
{
    public const int DefaultRuns = 100;

    public static readonly Option<int?> Runs = OptionFactory.Number(
        "--runs",
        $"In how many realities the plans are then played: {DefaultRuns}.",
        min: 0,
        max: SharedOptions.MaxRuns
    );
    public static readonly Option<int?> Points = OptionFactory.Number(
        "--points",
        $"Points on the front: {EpsilonConstraintFront.DefaultPoints}.",
        min: 2,
        max: EpsilonConstraintFront.MostPoints
    );
    public static readonly Option<double?> Width = OptionFactory.Number(
        "--width",
        "Each price may be off by ± this share: the twin's range, or two deviations of its error.",
        min: 0.0,
        max: 10.0
    );
    public static readonly Option<int?> MonteCarloDraws = OptionFactory.Number(
        "--draws",
        $"Monte Carlo solves: {PointEstimateStudy.DefaultDraws}.",
        min: 0,
        max: SharedOptions.MaxRuns
    );
    public static readonly Option<int?> ScenarioDraws = OptionFactory.Number(
        "--draws",
        $"Scenarios to draw, where the twin has no history: {Scenarios.DefaultDrawn}.",
        min: 1,
        max: Scenarios.MostDrawn
    );
    public static readonly Option<int?> Keep = OptionFactory.Number(
        "--keep",
        $"Scenarios to reduce them to: {Scenarios.DefaultKept}.",
        min: 1,
        max: Scenarios.MostKept
    );
    public static readonly Option<double?> CvarWeight = OptionFactory.Number(
        "--cvar-weight",
        "The weight of the dearest scenarios against the mean: 0.",
        min: 0.0,
        max: 1.0
    );
    public static readonly Option<double?> CvarLevel = OptionFactory.Number(
        "--cvar-level",
        "The dearest are those beyond this share of the probability: 0.9.",
        min: 0.0,
        max: RiskMeasure.HighestLevel
    );

    public static IEnumerable<Option> OfInterval => [Points, Width];

    public static IEnumerable<Option> OfRisk => [CvarWeight, CvarLevel];

    public static IEnumerable<Option> OfScenarios => [ScenarioDraws, Keep, .. OfRisk];

    public static RiskMeasure ReadRisk(ParseResult arguments) =>
        new(arguments.GetValue(CvarWeight) ?? 0, arguments.GetValue(CvarLevel) ?? RiskMeasure.DefaultLevel);
}
