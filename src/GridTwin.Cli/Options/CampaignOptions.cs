using System.CommandLine;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The options of the commands that hold many runs to requirements.</summary>
internal static class CampaignOptions
{
    public static readonly Option<string[]> Require = new("--require")
    {
        HelpName = "requirement",
        Description =
            "A requirement on a metric, such as \"ev_shortfall_kwh < 5\". For stress and size it may name a "
            + "statistic, as in \"ev_shortfall_kwh.p95 < 5\". The exit code is 1 unless all are met. "
            + "May be repeated.",
    };

    /// <summary>How the runs are drawn, played and shared out, and where their results go.</summary>
    public static IEnumerable<Option> Common =>
        [
            SharedOptions.Seed,
            .. SharedOptions.OfSimulation,
            .. ClusterOptions.OfCoordinator,
            OutFolder.Out,
            OutFolder.Force,
        ];

    public static List<Requirement> ReadRequirements(ParseResult arguments) =>
        [.. (arguments.GetValue(Require) ?? []).Select(Requirement.Parse)];
}
