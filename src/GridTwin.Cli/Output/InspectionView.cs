using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Reporting;

namespace GridTwin.Cli;

internal static class InspectionView
{
    private const int PlotWidth = 64;
    private const int MostGapsShown = 5;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public static JsonObject ToJson(Inspection file, IEnumerable<Problem> warnings) =>
        Json.Object([
            ("format", Summary.Format),
            ("kind", NameOf(file.Kind)),
            ("source", file.Source),
            ("rows", file.Rows),
            ("count", file.Count),
            ("skipped", file.Rows - file.Count),
            ("start", file.Period is { } period ? Text.Utc(period.Start) : null),
            ("end", file.Period is { } same ? Text.Utc(same.End) : null),
            ("every", file.Every is { } every ? Text.Span(every) : null),
            ("zone", file.Zone?.Id),
            ("unit", file.Unit?.Name),
            .. file.Figures.Select(figure => (figure.Key, Json.Round(figure.Value))),
            ("columns", Json.Object(file.Columns.Select(column => (column.Role, (JsonNode?)column.Name)))),
            ("skipped_by_reason", Json.Array(file.Skipped, skip => new JsonObject
                {
                    ["reason"] = skip.Reason,
                    ["count"] = skip.Lines.Count,
                    ["lines"] = Json.Array(skip.Lines, line => line),
                })),
            (
                "gaps",
                Json.Array(file.Gaps, gap => new JsonObject
                {
                    ["start"] = Text.Utc(gap.Start),
                    ["end"] = Text.Utc(gap.End),
                })
            ),
            ("yaml", file.Yaml),
            ("problems", Terminal.ToJson(warnings)),
        ]);

    public static void Show(Terminal terminal, Inspection file)
    {
        void Line(string label, string text) => terminal.Say($"{label, -9}{text}");
        string Spell(Interval span) =>
            $"{Text.Local(span.Start, file.Zone ?? DateTimeZone.Utc)} to {Text.Local(span.End, file.Zone ?? DateTimeZone.Utc)}";

        Line(
            "Kind",
            $"{NameOf(file.Kind)}{(file.Source is null ? "" : $", {file.Source}")}{(file.IsTypical ? ", a typical year that fits any run" : "")}"
        );
        Line(
            "Rows",
            $"{file.Count} used{string.Concat(file.Skipped.Select(skip => $", {skip.Lines.Count} skipped for having {skip.Reason}"))}"
        );
        Line("Columns", string.Join("; ", file.Columns.Select(column => $"{column.Role}: {column.Name}")));
        if (file.Kind != DataKind.Weather)
            Line("Unit", file.Unit?.Name ?? "not known");
        if (file.Period is { } period)
        {
            Line("Zone", file.Zone?.Id ?? "not known");
            Line("Period", $"{Spell(period)}{(file.Every is { } every ? $", every {Text.Span(every)}" : "")}");
        }

        if (file is { Kind: not DataKind.Sessions, Period: not null })
        {
            Line(
                "Gaps",
                file.Gaps.Count == 0
                    ? "none"
                    : $"{file.Gaps.Count}, of {Text.Number(file.Gaps.Sum(gap => gap.Duration.TotalHours))} h in all. The longest:"
            );
        }

        foreach (var gap in file.Gaps.OrderByDescending(gap => gap.Duration).Take(MostGapsShown))
            Line("", Spell(gap));
        Line(
            "Figures",
            string.Join(
                "; ",
                file.Figures.Select(figure =>
                    $"{figure.Key} {(Math.Abs(figure.Value) is > 0 and < 0.1 ? FormattableString.Invariant($"{figure.Value:G3}") : Text.Number(figure.Value))}"
                )
            )
        );
        if (file.Shape.Count > 0)
            Line("Plot", Plot(file.Shape));
        terminal.Say("");
        terminal.Say("In a twin:");
        terminal.Say($"  {file.Yaml}");
        if (file is { Kind: DataKind.Series, Gaps.Count: > 0 })
            terminal.Say("A gap within the run is an error, unless 'fill_gaps: 1h' or the like allows it.");
    }

    private static string NameOf(DataKind kind) => kind.ToString().ToLowerInvariant();

    private static string Plot(IReadOnlyList<double> values)
    {
        var means = values.Chunk((values.Count + PlotWidth - 1) / PlotWidth).Select(part => part.Average()).ToList();
        var (low, range) = (means.Min(), Math.Max(1e-300, means.Max() - means.Min()));
        return string.Concat(means.Select(mean => Bars[(int)Math.Round((mean - low) / range * (Bars.Length - 1))]));
    }
}
