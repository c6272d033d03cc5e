using System.Text.Json.Nodes;
using GridTwin.Reporting;
using Spectre.Console;

namespace GridTwin.Cli;

/// <summary>Results go to standard output, as text or as one JSON document. Progress, warnings and errors go to standard error.</summary>
internal sealed class Terminal(bool json, bool quiet)
{
    private const string StandardOutput = "standard output";
    private bool _hasPrintedDocument;

    public int Width { get; } = Console.IsOutputRedirected || Console.WindowWidth < 20 ? 200 : Console.WindowWidth;

    private bool ShowsText => !json && !quiet;

    public static JsonArray ToJson(IEnumerable<Problem> problems) =>
        new([
            .. problems.Select(problem => new JsonObject
            {
                ["severity"] = Severity(problem),
                ["file"] = problem.Place.File,
                ["line"] = problem.Place.Line > 0 ? problem.Place.Line : null,
                ["cause"] = problem.Cause,
                ["mend"] = problem.Fix,
            }),
        ]);

    /// <summary>Users' text must not move the cursor or change colours.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))
            .Replace("\n", "\n    ", StringComparison.Ordinal);

    public void Say(string line)
    {
        if (ShowsText)
            DiskErrors.Guarded(StandardOutput, () => Console.WriteLine(Printable(line)));
    }

    /// <summary>An empty listing is left out.</summary>
    public void Show(DisplayTable listing)
    {
        if (!ShowsText || listing.Rows.Count == 0)
            return;

        static Spectre.Console.Text Cell(string text, bool isBold = false) =>
            new(Printable(text), new Style(decoration: isBold ? Decoration.Bold : Decoration.None));
        var table = new Table().Border(Console.IsOutputRedirected ? TableBorder.Ascii2 : TableBorder.Rounded);
        foreach (var (column, heading) in listing.Headings.Index())
        {
            table.AddColumn(
                new TableColumn(Cell(heading))
                {
                    Alignment = column < listing.TextColumns ? Justify.Left : Justify.Right,
                }
            );
        }

        foreach (var row in listing.Rows)
            table.AddRow(row.Cells.Select(cell => Cell(cell, row.IsTotal)));

        Say($"{listing.Title}:");
        var console = AnsiConsole.Create(
            new()
            {
                Ansi =
                    Console.IsOutputRedirected || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
                        ? AnsiSupport.No
                        : AnsiSupport.Detect,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Width;
        console.Write(table);
        if (listing.Note.Length > 0)
            Say(listing.Note);
    }

    /// <summary>Worth knowing even where standard output is JSON.</summary>
    public void Note(string line)
    {
        if (!quiet)
            (json ? Console.Error : Console.Out).WriteLine(Printable(line));
    }

    public void Progress(string line)
    {
        if (!quiet)
            Console.Error.WriteLine(Printable(line));
    }

    public void Document(JsonObject document)
    {
        if (!json || _hasPrintedDocument)
            return;
        _hasPrintedDocument = true;
        using var output = Console.OpenStandardOutput();
        DiskErrors.Guarded(StandardOutput, () => output.Write(System.Text.Encoding.UTF8.GetBytes(document.ToText())));
    }

    public void Warn(IEnumerable<Problem> warnings)
    {
        if (!quiet)
            Print(warnings);
    }

    public int Refuse(IReadOnlyList<Problem> problems)
    {
        Print(problems);
        if (problems.Count(problem => !problem.IsWarning) is > 1 and var errors)
            Console.Error.WriteLine($"{errors} errors.");
        Document(
            new()
            {
                ["format"] = Summary.Format,
                ["status"] = "invalid",
                ["problems"] = ToJson(problems),
            }
        );
        return ExitCode.BadInput;
    }

    public int Fail(string message, int exitCode)
    {
        Console.Error.WriteLine($"gridtwin: error: {Printable(message)}");
        Document(
            new()
            {
                ["format"] = Summary.Format,
                ["status"] = "failed",
                ["error"] = message,
            }
        );
        return exitCode;
    }

    /// <summary>The share is null where it is not known.</summary>
    public Task<T> WithProgressAsync<T>(string what, Func<double?> share, Task<T> work) =>
        quiet ? work : ProgressView.ShowAsync(what, share, work);

    private static string Severity(Problem problem) => problem.IsWarning ? "warning" : "error";

    private static void Print(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
            Console.Error.WriteLine(Printable($"{problem.Place}: {Severity(problem)}: {problem.Cause} {problem.Fix}"));
    }
}
