using System.CommandLine;

namespace GridTwin.Cli;

internal static class ParseResultExtensions
{
    /// <summary>The command-line words for those of the options that the user gave, to repeat them elsewhere.</summary>
    public static IEnumerable<string> WordsFor(this ParseResult arguments, params IEnumerable<Option> options) =>
        options.SelectMany(option => WordsForOne(arguments, option));

    private static IEnumerable<string> WordsForOne(ParseResult arguments, Option option)
    {
        var result = arguments.GetResult(option);
        if (result is null || result.Implicit)
            return [];
        if (option is Option<bool> flag)
            return arguments.GetValue(flag) ? [option.Name] : [];
        return result.Tokens.SelectMany(token => new[] { option.Name, token.Value });
    }
}
