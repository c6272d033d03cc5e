using System.Net;

namespace GridTwin.Reporting;

/// <summary>
/// The frame and the parts that all reports share. Text is escaped here, except in parameters whose names end in
/// <c>Html</c>.
/// </summary>
internal static class Page
{
    private const string ContentPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:;";

    // A cell with more characters than this may wrap.
    private const int MaxUnwrappedLength = 45;

    public static string Document(
        string title,
        string subtitle,
        string bodyHtml,
        Provenance provenance,
        string extraPolicy = ""
    )
    {
        var command = Provenance.CommandLine(provenance.Arguments);
        var footer = $"GridTwin {Provenance.Version} · run {provenance.Id} · to repeat it from its folder: {command}";
        var document = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{ContentPolicy} {extraPolicy}">
            <link rel="icon" href="data:,">
            <title>{Escape(title)} · GridTwin</title>
            <style>{Resource("uPlot.min.css")}{Resource("report.css")}</style>
            </head>
            <body>
            <header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p></header>
            {bodyHtml}
            <footer>{Escape(footer)}</footer>
            </body>
            </html>

            """;
        return document.ReplaceLineEndings("\n");
    }

    public static string Period(TimeGrid time)
    {
        var start = Text.Local(time.Start, time.Zone);
        var end = Text.Local(time.End, time.Zone);
        return $"{start} to {end} ({time.Zone.Id}) · steps of {Text.Span(time.Step)}";
    }

    public static string Banner(string? text, bool isGood)
    {
        var tone = isGood ? "good" : "bad";
        return text is null ? "" : $"<p class=\"banner {tone}\">{Escape(text)}</p>";
    }

    public static string Warnings(IEnumerable<string> warnings) =>
        string.Concat(warnings.Select(warning => Banner(warning, isGood: false)));

    public static string Note(string text) => text.Length == 0 ? "" : $"<p class=\"note\">{Escape(text)}</p>";

    public static string Div(string cssClass, params IEnumerable<string> childrenHtml) =>
        $"<div class=\"{cssClass}\">{string.Concat(childrenHtml)}</div>";

    public static string Card(string title, string contentHtml) =>
        Div("card", $"<h3>{Escape(title)}</h3>", contentHtml) + "\n";

    public static string Sections(IEnumerable<DisplayTable> tables) => string.Concat(tables.Select(Section));

    public static string Section(DisplayTable table)
    {
        var content = table.Rows.Count == 0 ? "<p>None.</p>" : Div("scroll", Table(table));
        var id = table.Id is null ? "" : $" id=\"{Escape(table.Id)}\"";
        return $"<section{id}><h2>{Escape(table.Title)}</h2>{content}{Note(table.Note)}</section>\n";
    }

    /// <summary>In a run's report, a click on an element with these attributes zooms the charts.</summary>
    public static string PeriodAttributes(Interval period) =>
        $" data-from=\"{period.Start.ToUnixTimeSeconds()}\" data-to=\"{period.End.ToUnixTimeSeconds()}\"";

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Resource(string name)
    {
        var stream = typeof(Page).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not embedded.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private static string Table(DisplayTable table)
    {
        var headings = Cells("th", table.Headings, table.TextColumns);
        var rows = table.Rows.Select(row =>
            $"<tr{RowAttributes(row)}>{Cells("td", row.Cells, table.TextColumns)}</tr>"
        );
        return $"<table><thead><tr>{headings}</tr></thead><tbody>\n{string.Join('\n', rows)}\n</tbody></table>";
    }

    private static string RowAttributes(DisplayTable.Row row)
    {
        if (row.IsFailed)
            return " class=\"failed\"";
        if (row.Span is not { } span)
            return row.IsTotal ? " class=\"total\"" : "";

        return $" tabindex=\"0\"{PeriodAttributes(span)}";
    }

    private static string Cells(string tag, IEnumerable<string> cells, int textColumns) =>
        string.Concat(cells.Select((text, column) => Cell(tag, text, isNumber: column >= textColumns)));

    private static string Cell(string tag, string text, bool isNumber)
    {
        var textClass = text.Length > MaxUnwrappedLength ? " class=\"long\"" : "";
        var attributes = isNumber ? " class=\"number\"" : textClass;
        return $"<{tag}{attributes}>{Escape(text)}</{tag}>";
    }
}
