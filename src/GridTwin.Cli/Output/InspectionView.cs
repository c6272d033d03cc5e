using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Shows how a data file was read, as text or as JSON.</summary>
internal static class InspectionView
{
    private const int LabelWidth = 9;
    private const int MaxGapsShown = 5;
    private const int SparklineWidth = 64;
    private const string SparklineBars = "▁▂▃▄▅▆▇█";

    // The usual number of decimals would hide most of a figure below this.
    private const double SmallFigure = 0.1;

    public static JsonObject ToJson(Inspection file, IEnumerable<Problem> warnings)
    {
        var columns = Json.Object(file.Columns.Select(column => (column.Role, (JsonNode?)column.Name)));
        var skipped = Json.Array(file.Skipped, skip => new JsonObject
        {
            ["reason"] = skip.Reason,
            ["count"] = skip.Lines.Count,
            ["lines"] = Json.Array(skip.Lines, line => line),
        });
        var gaps = Json.Array(file.Gaps, gap => new JsonObject
        {
            ["start"] = Text.Utc(gap.Start),
            ["end"] = Text.Utc(gap.End),
        });
        return Json.Object([
            ("format", Summary.Format),
            ("kind", NameOf(file.Kind)),
            ("source", file.Source),
            ("rows", file.RowCount),
            ("count", file.UsableRowCount),
            ("skipped", file.Skipped.Sum(skip => skip.Lines.Count)),
            ("start", file.Period is null ? null : Text.Utc(file.Period.Value.Start)),
            ("end", file.Period is null ? null : Text.Utc(file.Period.Value.End)),
            ("every", file.Every is { } every ? Text.Span(every) : null),
            ("zone", file.Zone?.Id),
            ("unit", file.Unit?.Name),
            .. file.Figures.Select(figure => (figure.Key, Json.Round(figure.Value))),
            ("columns", columns),
            ("skipped_by_reason", skipped),
            ("gaps", gaps),
            ("yaml", file.Yaml),
            ("problems", Terminal.ToJson(warnings)),
        ]);
    }

    public static void Show(Terminal terminal, Inspection file)
    {
        foreach (var (label, text) in Describe(file))
            terminal.Say(label.PadRight(LabelWidth) + text);

        terminal.Say("");
        terminal.Say("In a twin:");
        terminal.Say($"  {file.Yaml}");
        if (file.Kind == DataKind.Series && file.Gaps.Count > 0)
        {
            terminal.Say(
                "A gap within the simulated period is an error. "
                    + "To fill short gaps, add a key such as 'fill_gaps: 1h'."
            );
        }
    }

    private static IEnumerable<(string Label, string Text)> Describe(Inspection file)
    {
        yield return ("Kind", DescribeKind(file));
        yield return ("Rows", DescribeRows(file));
        yield return ("Columns", string.Join("; ", file.Columns.Select(column => $"{column.Role}: {column.Name}")));
        if (file.Kind != DataKind.Weather)
            yield return ("Unit", file.Unit?.Name ?? "not known");

        if (file.Period is { } period)
        {
            var spacing = file.Every is { } every ? $", every {Text.Span(every)}" : "";
            yield return ("Zone", file.Zone?.Id ?? "not known");
            yield return ("Period", DescribeInterval(period, file) + spacing);
            if (file.Kind != DataKind.Sessions)
                yield return ("Gaps", DescribeGaps(file));
        }

        foreach (var gap in file.Gaps.OrderByDescending(gap => gap.Duration).Take(MaxGapsShown))
            yield return ("", DescribeInterval(gap, file));

        var figures = file.Figures.Select(figure => $"{figure.Key} {FormatFigure(figure.Value)}");
        yield return ("Figures", string.Join("; ", figures));
        if (file.PlotValues.Count > 0)
            yield return ("Plot", Sparkline(file.PlotValues));
    }

    private static string DescribeKind(Inspection file)
    {
        var source = file.Source is null ? "" : $", {file.Source}";
        var typicalYear = file.IsTypical ? ", a typical year that fits any run" : "";
        return NameOf(file.Kind) + source + typicalYear;
    }

    private static string DescribeRows(Inspection file)
    {
        var skipped = file.Skipped.Select(skip => $", {skip.Lines.Count} skipped for having {skip.Reason}");
        return $"{file.UsableRowCount} used{string.Concat(skipped)}";
    }

    private static string DescribeGaps(Inspection file)
    {
        if (file.Gaps.Count == 0)
            return "none";

        var totalHours = file.Gaps.Sum(gap => gap.Duration.TotalHours);
        return $"{file.Gaps.Count}, totalling {Text.Number(totalHours)} h. The longest:";
    }

    private static string DescribeInterval(Interval interval, Inspection file)
    {
        var zone = file.Zone ?? DateTimeZone.Utc;
        return $"{Text.Local(interval.Start, zone)} to {Text.Local(interval.End, zone)}";
    }

    private static string FormatFigure(double value)
    {
        var isSmall = value != 0 && Math.Abs(value) < SmallFigure;
        return isSmall ? FormattableString.Invariant($"{value:G3}") : Text.Number(value);
    }

    private static string NameOf(DataKind kind) => kind.ToString().ToLowerInvariant();

    private static string Sparkline(IReadOnlyList<double> values)
    {
        // A constant series has no range to divide by.
        const double MinRange = 1e-300;

        var valuesPerBar = (values.Count + SparklineWidth - 1) / SparklineWidth;
        var means = values.Chunk(valuesPerBar).Select(chunk => chunk.Average()).ToList();
        var min = means.Min();
        var range = Math.Max(MinRange, means.Max() - min);
        var heights = means.Select(mean => (int)Math.Round((mean - min) / range * (SparklineBars.Length - 1)));
        return string.Concat(heights.Select(height => SparklineBars[height]));
    }
}
