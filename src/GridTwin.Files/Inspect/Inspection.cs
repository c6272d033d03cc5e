namespace GridTwin.Files;

internal enum DataKind
{
    Series,
    Sessions,
    Weather,
}

/// <summary>What was found in a data file.</summary>
/// <param name="Kind">The kind of data that it holds.</param>
/// <param name="RowCount">The number of data rows that match <c>where</c>.</param>
/// <param name="UsableRowCount">How many of those can be used.</param>
/// <param name="Period">The time that it covers. Null for a file without times.</param>
/// <param name="Key">The key under which a twin takes the file.</param>
/// <param name="Keys">The value of that key: the file, its columns and so on.</param>
internal sealed record Inspection(
    DataKind Kind,
    int RowCount,
    int UsableRowCount,
    Interval? Period,
    string Key,
    MapNode Keys
)
{
    /// <summary>The publisher or the format, where it is a known one.</summary>
    public string? Source { get; init; }

    /// <summary>Null if the zone is unknown. Times are then taken as UTC.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Whether it is a typical year of weather, which fits the dates of any run.</summary>
    public bool IsTypical { get; init; }

    public Unit? Unit { get; init; }

    /// <summary>The currency of prices, if the file gives one.</summary>
    public string? Currency { get; init; }

    /// <inheritdoc cref="SeriesFile.Notes"/>
    public IReadOnlyList<Problem> Notes { get; init; } = [];

    /// <inheritdoc cref="SeriesFile.RegisterDoubt"/>
    public Problem? RegisterDoubt { get; init; }

    /// <summary>The usual time between rows.</summary>
    public Duration? Every { get; init; }

    public IReadOnlyList<(string Role, string Name)> Columns { get; init; } = [];

    public IReadOnlyList<(string Key, double Value)> Figures { get; init; } = [];

    public IReadOnlyList<(string Reason, IReadOnlyList<int> Lines)> Skipped { get; init; } = [];

    public IReadOnlyList<Interval> Gaps { get; init; } = [];

    /// <summary>The values to plot, evenly spread over the period.</summary>
    public IReadOnlyList<double> PlotValues { get; init; } = [];

    /// <summary>Null unless the file is a log of sessions.</summary>
    public LogTotals? Log { get; init; }

    /// <summary>The line that a twin needs to use the file.</summary>
    public string Yaml => $"{Key}: {YamlText.OnOneLine(Keys)}";

    public double Figure(string key) => Figures.First(figure => figure.Key == key).Value;

    /// <summary>Groups the lines of skipped rows by their reason.</summary>
    public static List<(string Reason, IReadOnlyList<int> Lines)> ByReason(
        IEnumerable<(string Reason, int Line)> skipped
    )
    {
        var reasons = new List<(string Reason, IReadOnlyList<int> Lines)>();
        foreach (var lines in skipped.GroupBy(skip => skip.Reason, skip => skip.Line))
            reasons.Add((lines.Key, [.. lines.Order()]));
        return reasons;
    }
}
