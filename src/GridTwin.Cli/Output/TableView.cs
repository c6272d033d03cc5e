using GridTwin.Reporting;
using Spectre.Console;

namespace GridTwin.Cli;

/// <summary>Draws a table on standard output. Redirected output gets ASCII borders and no escape codes.</summary>
internal static class TableView
{
    public static void Write(DisplayTable content, int width)
    {
        var table = new Table().Border(Console.IsOutputRedirected ? TableBorder.Ascii2 : TableBorder.Rounded);
        foreach (var (column, heading) in content.Headings.Index())
        {
            var alignment = column < content.TextColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(Cell(heading, isBold: false)) { Alignment = alignment });
        }

        foreach (var row in content.Rows)
            table.AddRow(row.Cells.Select(text => Cell(text, isBold: row.IsTotal)));

        CreateConsole(width).Write(table);
    }

    private static Spectre.Console.Text Cell(string text, bool isBold)
    {
        var style = new Style(decoration: isBold ? Decoration.Bold : Decoration.None);
        return new Spectre.Console.Text(Terminal.Printable(text), style);
    }

    private static IAnsiConsole CreateConsole(int width)
    {
        var wantsNoColour = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var settings = new AnsiConsoleSettings
        {
            Ansi = Console.IsOutputRedirected || wantsNoColour ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = width;
        return console;
    }
}
