using System.CommandLine;
using System.Globalization;
using System.Numerics;
using GridTwin.Control;

namespace GridTwin.Cli;

/// <summary>Options that several commands take. A default follows the colon in a description.</summary>
internal static class SharedOptions
{
    public const int MostRuns = 1_000_000;

    public static readonly Option<int?> Seed = NumberOption(
        "--seed",
        "Seeds everything random: the twin's seed, or 1.",
        0,
        1_000_000_000
    );
    public static readonly Option<double?> Gap = NumberOption(
        "--gap",
        "Stop a solve within this relative gap of the optimum: 1e-3.",
        0.0,
        1.0
    );
    public static readonly Option<Duration?> TimeLimit = DurationOption(
        "--time-limit",
        "Stop a solve after this long, with the best plan found: 60s."
    );
    public static readonly Option<Duration?> Horizon = DurationOption(
        "--horizon",
        "How far each plan looks ahead: 24h for mpc, 36h for day-ahead."
    );
    public static readonly Option<Duration?> ReplanEvery = DurationOption(
        "--replan-every",
        "How often mpc plans, rounded up to steps: 15min."
    );
    public static readonly Option<Duration?> ControllerTimeout = DurationOption(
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
    public static readonly Option<int?> Workers = NumberOption(
        "--workers",
        "How many runs go side by side: one for each core. Results are the same with any number.",
        0,
        1024
    );

    public static readonly Option<string> Controller = new("--controller")
    {
        HelpName = "name",
        Description = ControllerHelp,
        DefaultValueFactory = _ => Controllers.Default,
    };

    public static string ControllerHelp =>
        $"One of {string.Join(", ", Controllers.Names)}, with parameters as in llf:margin_kw=5; or \"process:COMMAND\"; or an http URL.";

    /// <summary>All that shapes how a controller and the plant behave.</summary>
    public static IEnumerable<Option> Playing =>
        [Horizon, ReplanEvery, Gap, TimeLimit, ControllerTimeout, Fallback, AllowPrograms];

    public static Option<T?> NumberOption<T>(string name, string description, T min, T max)
        where T : struct, INumber<T> =>
        Parsed<T>(
            name,
            "number",
            description,
            text =>
                T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value >= min
                && value <= max
                    ? value
                    : null,
            $"a number from {min} to {max}"
        );

    public static Option<T?> ChoiceOption<T>(string name, string description, (string Word, T? Value)[] choices)
        where T : struct =>
        Parsed(
            name,
            string.Join('|', choices.Select(choice => choice.Word)),
            description,
            text => Array.Find(choices, choice => choice.Word == text).Value,
            string.Join(" or ", choices.Select(choice => choice.Word))
        );

    public static Option<Duration?> DurationOption(string name, string description) =>
        Parsed<Duration>(
            name,
            "duration",
            description,
            text => Durations.Parse(text) is { } duration && duration > Duration.Zero ? duration : null,
            "a duration of at least 1s, such as 30s, 15min or 24h"
        );

    private static Option<T?> Parsed<T>(
        string name,
        string helpName,
        string description,
        Func<string, T?> parse,
        string expected
    )
        where T : struct
    {
        return new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = Parse,
        };

        T? Parse(System.CommandLine.Parsing.ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
                result.AddError($"{name} is {Spelling.Quote(result.Tokens[0].Value)}; it should be {expected}.");
            return value;
        }
    }
}
