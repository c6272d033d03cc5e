using System.CommandLine;
using GridTwin.Control;

namespace GridTwin.Cli;

/// <summary>Options that several commands take.</summary>
internal static class SharedOptions
{
    public const int MaxRuns = 1_000_000;
    public const int MaxWorkers = 1024;

    public static readonly Option<int?> Seed = OptionFactory.Number(
        "--seed",
        "The seed for all random draws. [default: the twin's seed, or 1]",
        min: 0,
        max: 1_000_000_000
    );
    public static readonly Option<double?> Gap = OptionFactory.Number(
        "--gap",
        "Stop the solver when its plan is within this relative gap of the optimum. [default: 1e-3]",
        min: 0.0,
        max: 1.0
    );
    public static readonly Option<Duration?> TimeLimit = OptionFactory.PositiveDuration(
        "--time-limit",
        "Stop the solver after this long, and use the best plan found so far. [default: 60s]"
    );
    public static readonly Option<Duration?> Horizon = OptionFactory.PositiveDuration(
        "--horizon",
        "How far ahead each plan looks. [default: 24h for mpc, 36h for day-ahead]"
    );
    public static readonly Option<Duration?> ReplanEvery = OptionFactory.PositiveDuration(
        "--replan-every",
        "How often model predictive control (mpc) makes a new plan, rounded up to whole time steps. [default: 15min]"
    );
    public static readonly Option<Duration?> ControllerTimeout = OptionFactory.PositiveDuration(
        "--controller-timeout",
        "How long to wait for each answer from an outside controller (a program, a URL or an OCPP backend). "
            + "[default: 10s]"
    );
    public static readonly Option<string?> Fallback = new("--fallback")
    {
        HelpName = "name",
        Description =
            "If an outside controller fails, let this controller decide instead of ending the run. "
            + "Each such fallback is counted.",
    };
    public static readonly Option<bool> Ideal = new("--ideal")
    {
        Description =
            "Simulate an ideal site: ignore the twin's 'reality:' section, and use the planner's simplified "
            + "physics.",
    };
    public static readonly Option<bool> AllowPrograms = new("--allow-programs")
    {
        Description = "Allow the twin to start the outside programs that it names as asset models.",
    };
    public static readonly Option<int?> Workers = OptionFactory.Number(
        "--workers",
        "How many runs to simulate in parallel. This does not affect the results. [default: one for each core]",
        min: 0,
        max: MaxWorkers
    );
    public static readonly Option<string> Controller = new("--controller")
    {
        HelpName = "name",
        Description = ControllerHelp.Text,
        DefaultValueFactory = _ => Controllers.Default,
    };

    /// <summary>The options that affect how a controller and the plant behave during a run.</summary>
    public static IEnumerable<Option> OfSimulation =>
        [Horizon, ReplanEvery, Gap, TimeLimit, ControllerTimeout, Fallback, AllowPrograms];
}
