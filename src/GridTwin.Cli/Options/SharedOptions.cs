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
        "Seeds everything random: the twin's seed, or 1.",
        min: 0,
        max: 1_000_000_000
    );
    public static readonly Option<double?> Gap = OptionFactory.Number(
        "--gap",
        "Stop a solve within this relative gap of the optimum: 1e-3.",
        min: 0.0,
        max: 1.0
    );
    public static readonly Option<Duration?> TimeLimit = OptionFactory.PositiveDuration(
        "--time-limit",
        "Stop a solve after this long, with the best plan found: 60s."
    );
    public static readonly Option<Duration?> Horizon = OptionFactory.PositiveDuration(
        "--horizon",
        "How far each plan looks ahead: 24h for mpc, 36h for day-ahead."
    );
    public static readonly Option<Duration?> ReplanEvery = OptionFactory.PositiveDuration(
        "--replan-every",
        "How often mpc plans, rounded up to steps: 15min."
    );
    public static readonly Option<Duration?> ControllerTimeout = OptionFactory.PositiveDuration(
        "--controller-timeout",
        "How long an outside controller may take over one answer: 10s."
    );
    public static readonly Option<string?> Fallback = new("--fallback")
    {
        HelpName = "name",
        Description = "Let this controller decide when an outside one fails, and count it, instead of ending the run.",
    };
    public static readonly Option<bool> Ideal = new("--ideal")
    {
        Description = "Drop 'reality:', and give the plant the planner's physics.",
    };
    public static readonly Option<bool> AllowPrograms = new("--allow-programs")
    {
        Description = "Let the twin start the outside programs that it names.",
    };
    public static readonly Option<int?> Workers = OptionFactory.Number(
        "--workers",
        "How many runs go side by side: one for each core. Results are the same with any number.",
        min: 0,
        max: MaxWorkers
    );
    public static readonly Option<string> Controller = new("--controller")
    {
        HelpName = "name",
        Description = ControllerHelp,
        DefaultValueFactory = _ => Controllers.Default,
    };

    public static string ControllerHelp =>
        $"One of {string.Join(", ", Controllers.Names)}, with parameters as in llf:margin_kw=5; "
        + "or \"process:COMMAND\"; or an http URL.";

    /// <summary>The options that affect how a controller and the plant behave during a run.</summary>
    public static IEnumerable<Option> OfSimulation =>
        [Horizon, ReplanEvery, Gap, TimeLimit, ControllerTimeout, Fallback, AllowPrograms];
}
