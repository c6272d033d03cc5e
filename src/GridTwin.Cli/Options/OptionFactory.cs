using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace GridTwin.Cli;

/// <summary>Creates options that check their value, and that are null when they are not given.</summary>
internal static class OptionFactory
{
    public static Option<T?> Number<T>(string name, string description, T min, T max)
        where T : struct, INumber<T>
    {
        return Create(name, helpName: "number", description, Parse, expected: $"a number from {min} to {max}");

        T? Parse(string text)
        {
            if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
                return null;
            return value >= min && value <= max ? value : null;
        }
    }

    public static Option<T?> Choice<T>(string name, string description, (string Word, T? Value)[] choices)
        where T : struct
    {
        var words = choices.Select(choice => choice.Word).ToList();
        return Create(
            name,
            helpName: string.Join('|', words),
            description,
            Parse,
            expected: string.Join(" or ", words)
        );

        T? Parse(string text) => Array.Find(choices, choice => choice.Word == text).Value;
    }

    public static Option<Duration?> PositiveDuration(string name, string description)
    {
        const string Expected = "a duration of at least 1s, such as 30s, 15min or 24h";
        return Create(name, helpName: "duration", description, Parse, Expected);

        static Duration? Parse(string text)
        {
            var duration = Durations.Parse(text);
            return duration > Duration.Zero ? duration : null;
        }
    }

    private static Option<T?> Create<T>(
        string name,
        string helpName,
        string description,
        Func<string, T?> parse,
        string expected
    )
        where T : struct
    {
        return new Option<T?>(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = ParseOrReport,
        };

        T? ParseOrReport(ArgumentResult result)
        {
            var text = result.Tokens[0].Value;
            var value = parse(text);
            if (value is null)
                result.AddError($"{name} is {Spelling.Quote(text)}; it should be {expected}.");
            return value;
        }
    }
}
