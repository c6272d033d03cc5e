using System.Net;

namespace GridTwin.Reporting;

/// <summary>The frame and the parts that all reports share. Every text that goes through here is escaped.</summary>
internal static class Page
{
    public static string Document(
        string title,
        string subtitle,
        string bodyHtml,
        Provenance provenance,
        string morePolicy = ""
    ) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; {morePolicy}">
            <link rel="icon" href="data:,">
            <title>{Escape(title)} · GridTwin</title>
            <style>{Resource("uPlot.min.css")}{Resource("report.css")}</style>
            </head>
            <body>
            <header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p></header>
            {bodyHtml}
            <footer>{Escape(
                $"GridTwin {Provenance.Version} · run {provenance.Id} · to repeat it from its folder: {Provenance.CommandLine(provenance.Arguments)}"
            )}</footer>
            </body>
            </html>

            """.ReplaceLineEndings(
            "\n"
        );

    public static string Period(TimeGrid time) =>
        $"{Text.Local(time.Start, time.Zone)} to {Text.Local(time.End, time.Zone)} ({time.Zone.Id}) · steps of {Text.Span(time.Step)}";

    public static string Banner(string? text, bool isGood) =>
        text is null ? "" : $"<p class=\"banner {(isGood ? "good" : "bad")}\">{Escape(text)}</p>";

    public static string Section(DisplayTable listing)
    {
        string Cells(string tag, IEnumerable<string> cells) =>
            string.Concat(
                cells.Select(
                    (cell, column) =>
                        $"<{tag}{(column >= listing.TextColumns ? " class=\"number\"" : cell.Length > 45 ? " class=\"long\"" : "")}>{Escape(cell)}</{tag}>"
                )
            );

        static string Attributes(DisplayTable.Row row) =>
            row.Span is { } span
                ? $" tabindex=\"0\" data-from=\"{span.Start.ToUnixTimeSeconds()}\" data-to=\"{span.End.ToUnixTimeSeconds()}\""
            : row.IsTotal ? " class=\"total\""
            : "";

        var rows = listing.Rows.Select(row => $"<tr{Attributes(row)}>{Cells("td", row.Cells)}</tr>");
        var table =
            listing.Rows.Count == 0
                ? "<p>None.</p>"
                : $"<div class=\"scroll\"><table><thead><tr>{Cells("th", listing.Headings)}</tr></thead><tbody>\n{string.Join('\n', rows)}\n</tbody></table></div>";
        return $"<section><h2>{Escape(listing.Title)}</h2>{table}{(listing.Note.Length > 0 ? $"<p class=\"note\">{Escape(listing.Note)}</p>" : "")}</section>\n";
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Resource(string name)
    {
        using var reader = new StreamReader(
            typeof(Page).Assembly.GetManifestResourceStream(name)
                ?? throw new InvalidOperationException($"{name} is not embedded.")
        );
        return reader.ReadToEnd();
    }
}
