namespace GridTwin.Files;

internal enum DataKind
{
    Series,
    Sessions,
    Weather,
}

/// <summary>What was understood of a data file.</summary>
/// <param name="Kind">Of its data.</param>
/// <param name="Rows">All rows of data, after <c>where</c>.</param>
/// <param name="Count">Those that can be used.</param>
/// <param name="Period">Null for a file without times.</param>
/// <param name="Key">Under which a twin takes it.</param>
/// <param name="Keys">What a twin says there.</param>
internal sealed record Inspection(DataKind Kind, int Rows, int Count, Interval? Period, string Key, MapNode Keys)
{
    /// <summary>The publisher or the format, where it is a known one.</summary>
    public string? Source { get; init; }

    /// <summary>Null where it cannot be told. Times are then taken as UTC.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>A typical year fits the dates of any run.</summary>
    public bool IsTypical { get; init; }

    public Unit? Unit { get; init; }

    public Duration? Every { get; init; }

    public IReadOnlyList<(string Role, string Name)> Columns { get; init; } = [];

    public IReadOnlyList<(string Key, double Value)> Figures { get; init; } = [];

    public IReadOnlyList<(string Reason, IReadOnlyList<int> Lines)> Skipped { get; init; } = [];

    public IReadOnlyList<Interval> Gaps { get; init; } = [];

    /// <summary>What to plot, evenly spread over the period.</summary>
    public IReadOnlyList<double> Shape { get; init; } = [];

    public IReadOnlyList<Session> Sessions { get; init; } = [];

    public string Yaml => $"{Key}: {YamlText.OnOneLine(Keys)}";

    public double Figure(string key) => Figures.First(figure => figure.Key == key).Value;

    public static IReadOnlyList<(string, IReadOnlyList<int>)> ByReason(
        IEnumerable<(string Reason, TableRow Row)> skipped
    ) =>
        [
            .. skipped
                .GroupBy(skip => skip.Reason, skip => skip.Row.Line)
                .Select(lines => (lines.Key, (IReadOnlyList<int>)[.. lines.Order()])),
        ];
}
