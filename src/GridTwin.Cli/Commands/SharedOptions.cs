using System.CommandLine;
using System.Globalization;
using System.Numerics;
using GridTwin.Files;
using GridTwin.Planning;

namespace GridTwin.Cli;

/// <summary>The seed and the solver's options, which <c>plan</c> and <c>run</c> both take.</summary>
internal static class SharedOptions
{
    private static readonly Option<int?> Seed = NumberOption("--seed", "Seeds everything random: 1.", 0, int.MaxValue);
    private static readonly Option<double?> Gap = NumberOption("--gap", "Stop a solve within this relative gap of the optimum: 1e-3.", 0.0, 1.0);
    private static readonly Option<Duration?> TimeLimit = DurationOption("--time-limit", "Stop a solve after this long, with the best plan found: 60s.");

    public static IEnumerable<Option> All => [Seed, Gap, TimeLimit];

    public static int SeedOf(ParseResult arguments) => arguments.GetValue(Seed) ?? 1;

    public static SolverOptions SolverOf(ParseResult arguments) =>
        new(arguments.GetValue(Gap) ?? SolverOptions.Default.Gap, arguments.GetValue(TimeLimit) ?? SolverOptions.Default.TimeLimit);

    public static Option<Duration?> DurationOption(string name, string description) =>
        Parsed<Duration>(name, "duration", description, text => Durations.Parse(text) is { } duration && duration > Duration.Zero ? duration : null, "a duration of at least 1s, such as 30s, 15min or 24h");

    public static Option<T?> NumberOption<T>(string name, string description, T min, T max)
        where T : struct, INumber<T> =>
        Parsed<T>(name, "number", description, text => T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max ? value : null, $"a number from {min} to {max}");

    private static Option<T?> Parsed<T>(string name, string helpName, string description, Func<string, T?> parse, string expected)
        where T : struct
    {
        return new(name) { HelpName = helpName, Description = description, CustomParser = Parse };

        T? Parse(System.CommandLine.Parsing.ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null) result.AddError($"{name} is {Spelling.Quote(result.Tokens[0].Value)}; it should be {expected}.");
            return value;
        }
    }
}
