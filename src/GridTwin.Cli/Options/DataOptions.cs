using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>Options that say how to read a data file. Each stands for the key of the same name in a twin.</summary>
internal static class DataOptions
{
    public static readonly Option<string?> Zone = TextOption(
        "--zone",
        "name",
        "The time zone, such as Europe/Amsterdam, of times that have no UTC offset."
    );
    public static readonly Option<string[]> Where = new("--where")
    {
        HelpName = "column=value",
        Description =
            "Keep only the rows that have this value in this column. May be repeated. "
            + "Several values of one column are added up.",
    };
    private static readonly Option<string?> Columns = TextOption(
        "--columns",
        "arrival=A,…",
        "The columns that hold each session's arrival, departure, energy_kwh and so on, such as "
            + "arrival=Start,departure=End."
    );
    private static readonly Option<string[]> ValueColumns = new("--column")
    {
        HelpName = "name",
        Description = "The column that holds the values. Repeat the option to add several up.",
    };
    private static readonly Option<string[]> TimeColumns = new("--time-column")
    {
        HelpName = "name",
        Description = "The column that holds the times. Repeat the option if a time is split over several columns.",
    };
    private static readonly Option<string?> Unit = TextOption(
        "--unit",
        "unit",
        "The unit of the values, such as kW, kWh or EUR/MWh."
    );

    public static IReadOnlyList<Option> OfTables { get; } =
    [
        Zone,
        Where,
        TextOption(
            "--date-order",
            "dmy|mdy|ymd|swapped",
            "The order of day, month and year, if the dates are ambiguous."
        ),
        TextOption("--decimal", "point|comma", "The decimal mark, if the numbers are ambiguous."),
        TextOption("--sheet", "name", "The sheet to read from a workbook, or the file to read from a zip archive."),
        TextOption("--header-line", "number", "The line that names the columns, if it is not found."),
        TextOption("--block", "number", "The block of rows to read, in a file that repeats its header."),
        TextOption("--list", "path", "The list to read from a JSON file that has several."),
        TextOption("--shift", "duration", "Move all times by this much."),
    ];

    public static IReadOnlyList<Option> OfSessions { get; } =
    [
        .. OfTables,
        Columns,
        Unit,
        TextOption("--repeats", "once|each", "Whether identical rows of a session log count once, or each as a car."),
    ];

    public static IReadOnlyList<Option> All { get; } =
    [
        ValueColumns,
        TimeColumns,
        .. OfSessions,
        TextOption("--stamps", "start|end", "Whether each time marks the start or the end of its interval."),
        TextOption("--every", "duration", "The interval between values, for a file that has no times."),
        TextOption("--cumulative", "true|false", "Whether the values are cumulative meter readings."),
    ];

    /// <summary>Turns the options that were given into the keys with which a twin would name the file.</summary>
    public static DataRequest ToRequest(ParseResult arguments, string path, IEnumerable<Option> options)
    {
        var entries = new List<Entry>();
        foreach (var option in options)
        {
            var values = arguments.GetResult(option)?.Tokens.Select(token => token.Value).ToList() ?? [];
            if (values.Count == 0)
                continue;

            var location = InputError.LocationOf(option.Name);
            entries.Add(new Entry(KeyOf(option.Name), location, ToNode(option, values, location)));
        }

        return new DataRequest(path, entries);
    }

    /// <summary>Turns an option's name such as <c>--date-order</c> into the key <c>date_order</c>.</summary>
    public static string KeyOf(string optionName) => optionName.TrimStart('-').Replace('-', '_');

    /// <summary>Splits a <c>name=value</c> pair.</summary>
    public static (string Key, string Value) ParsePair(string pair, SourceLocation location)
    {
        var parts = pair.Split('=', count: 2);
        if (parts.Length < 2 || parts[0].Length == 0)
        {
            throw new InputException(
                location,
                $"{Spelling.Quote(pair)} is not of the form name=value.",
                "Write it like arrival=Start."
            );
        }

        return (parts[0].Trim(), parts[1].Trim());
    }

    /// <summary>Returns null without <c>--zone</c>.</summary>
    public static DateTimeZone? ReadZone(ParseResult arguments)
    {
        if (arguments.GetValue(Zone) is not { } name)
            return null;

        var location = InputError.LocationOf(Zone.Name);
        var problems = new ProblemList();
        var field = new Field(new ScalarNode(location, name, isQuoted: true), "It", location, problems);
        return field.AsZone() ?? throw new InputException(problems.ToList());
    }

    private static Option<string?> TextOption(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Node ToNode(Option option, List<string> values, SourceLocation location)
    {
        if (option == Where)
            return ToMap(values, location);
        if (option == Columns)
            return ToMap(SplitIntoPairs(values[0]), location);
        return ToScalarOrList(values, location);
    }

    private static Node ToScalarOrList(List<string> values, SourceLocation location) =>
        values is [var only]
            ? ToScalar(only, location)
            : new ListNode(location, [.. values.Select(value => ToScalar(value, location))]);

    private static MapNode ToMap(IEnumerable<string> pairs, SourceLocation location)
    {
        var entries = pairs
            .Select(pair => ParsePair(pair, location))
            .GroupBy(pair => pair.Key, pair => pair.Value)
            .Select(values => new Entry(values.Key, location, ToScalarOrList([.. values], location)));
        return new MapNode(location, [.. entries]);
    }

    // In YAML, empty text that is not quoted means null.
    private static ScalarNode ToScalar(string text, SourceLocation location) =>
        new(location, text, isQuoted: text.Length == 0);

    // A column's name may contain a comma, so a part without '=' continues the pair before it.
    private static List<string> SplitIntoPairs(string list)
    {
        var pairs = new List<string>();
        foreach (var part in list.Split(','))
        {
            if (pairs.Count == 0 || part.Contains('=', StringComparison.Ordinal))
                pairs.Add(part);
            else
                pairs[^1] += $",{part}";
        }

        return pairs;
    }
}
