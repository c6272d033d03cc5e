using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>Options that say how to read a data file. Each stands for the key of the same name in a twin.</summary>
internal static class DataOptions
{
    public static readonly Option<string?> Zone = Word("--zone", "name", "The zone of times that have no offset.");
    public static readonly Option<string[]> Where = new("--where")
    {
        HelpName = "column=value",
        Description = "Keep only the rows with this value. May be repeated.",
    };
    private static readonly Option<string?> Columns = Word(
        "--columns",
        "arrival=A,…",
        "Which columns hold a session's arrival, departure, energy_kwh and so on."
    );
    private static readonly Option<string[]> TimeColumns = new("--time-column")
    {
        HelpName = "name",
        Description = "The column of times. Repeat it for a time that is spread over several.",
    };
    private static readonly Option<string?> Unit = Word("--unit", "unit", "Of the values, such as kW, kWh or EUR/MWh.");

    public static IReadOnlyList<Option> OfTables { get; } =
    [
        Zone,
        Where,
        Word("--date-order", "dmy|mdy|ymd|swapped", "Where the dates do not tell day from month."),
        Word("--decimal", "point|comma", "Where the numbers do not show their decimal mark."),
        Word("--sheet", "name", "Of a workbook or a zip file."),
        Word("--shift", "duration", "Move all times by this much."),
    ];

    public static IReadOnlyList<Option> OfSessions { get; } = [.. OfTables, Columns, Unit];

    public static IReadOnlyList<Option> All { get; } =
    [
        Word("--column", "name", "The column of values."),
        TimeColumns,
        .. OfSessions,
        Word("--stamps", "start|end", "Which end of its interval a time marks."),
        Word("--every", "duration", "How far apart the values of a file without times are."),
        Word("--cumulative", "true|false", "The values are readings of a meter's register."),
    ];

    public static DataRequest Request(ParseResult arguments, string path, IEnumerable<Option> options) =>
        new(
            path,
            options
                .Select(option =>
                {
                    var place = new SourceLocation(option.Name, 0);
                    Node Scalar(string text) => new ScalarNode(place, text, isQuoted: text.Length == 0);
                    Node Map(IEnumerable<string> pairs) =>
                        new MapNode(
                            place,
                            [.. Pairs(pairs, place).Select(pair => new Entry(pair.Key, place, Scalar(pair.Value)))]
                        );
                    var value = arguments.GetResult(option)?.Tokens.Select(token => token.Value).ToList() switch
                    {
                        null or [] => null,
                        var pairs when option == Where => Map(pairs),
                        [var list] when option == Columns => Map(SplitBeforeKeys(list)),
                        [var only] => Scalar(only),
                        var names => new ListNode(place, [.. names.Select(Scalar)]),
                    };
                    return value is null ? null : new Entry(option.Name[2..].Replace('-', '_'), place, value);
                })
                .OfType<Entry>()
        );

    public static List<(string Key, string Value)> Pairs(IEnumerable<string> pairs, SourceLocation place) =>
        [
            .. pairs.Select(pair =>
                pair.Split('=', 2) is [{ Length: > 0 } key, var value]
                    ? (key.Trim(), value.Trim())
                    : throw new InputException(
                        place,
                        $"{Spelling.Quote(pair)} is not of the form name=value.",
                        "Write it like arrival=Start."
                    )
            ),
        ];

    public static DateTimeZone? ZoneIn(ParseResult arguments)
    {
        var (place, problems) = (new SourceLocation(Zone.Name, 0), new ProblemList());
        return arguments.GetValue(Zone) is not { } name
            ? null
            : new Field(new ScalarNode(place, name, isQuoted: true), "It", place, problems).AsZone()
                ?? throw new InputException(problems.ToList());
    }

    private static Option<string?> Word(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    // A column's name may hold a comma.
    private static List<string> SplitBeforeKeys(string list) =>
        list.Split(',')
            .Aggregate(new List<string>(), (pairs, part) =>
                pairs.Count == 0 || part.Contains('=', StringComparison.Ordinal)
                    ? [.. pairs, part]
                    : [.. pairs[..^1], $"{pairs[^1]},{part}"]
            );
}
