using System.Text;
using System.Text.Json.Nodes;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>
/// All that a command prints. Results go to standard output, as text or as one JSON document. Progress, warnings and
/// errors go to standard error.
/// </summary>
internal sealed class Terminal(bool json, bool quiet)
{
    private const string StandardOutput = "standard output";
    private const int MinWindowWidth = 20;
    private const int WidthWithoutWindow = 200;

    private bool _hasPrintedJson;

    public int Width { get; } = HasUsableWindow ? Console.WindowWidth : WidthWithoutWindow;

    private static bool HasUsableWindow => !Console.IsOutputRedirected && Console.WindowWidth >= MinWindowWidth;

    private bool ShowsText => !json && !quiet;

    public static JsonArray ToJson(IEnumerable<Problem> problems) => new([.. problems.Select(ToJson)]);

    public static JsonObject FailureJson(string message) =>
        new()
        {
            ["format"] = Summary.Format,
            ["status"] = "failed",
            ["error"] = message,
        };

    /// <summary>
    /// Blanks control characters, so that text from a user's file cannot move the cursor or change colours, and indents
    /// every line after the first.
    /// </summary>
    public static string Printable(string text)
    {
        var harmless = text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter);
        return string.Concat(harmless).Replace("\n", "\n    ", StringComparison.Ordinal);
    }

    /// <summary>Prints a line of the results, unless they are wanted as JSON.</summary>
    public void Say(string line)
    {
        if (ShowsText)
            DiskErrors.GuardWrite(StandardOutput, () => Console.WriteLine(Printable(line)));
    }

    /// <summary>Prints a table of the results, unless it is empty or they are wanted as JSON.</summary>
    public void Show(DisplayTable table)
    {
        if (!ShowsText || table.Rows.Count == 0)
            return;

        Say($"{table.Title}:");
        TableView.Write(table, Width);
        if (table.Note.Length > 0)
            Say(table.Note);
    }

    /// <summary>Prints a line that is also useful with <c>--json</c>, where it goes to standard error.</summary>
    public void Note(string line)
    {
        var stream = json ? Console.Error : Console.Out;
        if (!quiet)
            stream.WriteLine(Printable(line));
    }

    public void Progress(string line)
    {
        if (!quiet)
            Console.Error.WriteLine(Printable(line));
    }

    /// <summary>Prints the document if <c>--json</c> is given. Only a command's first document is printed.</summary>
    public void PrintJson(JsonObject document)
    {
        if (!json || _hasPrintedJson)
            return;

        _hasPrintedJson = true;
        using var output = Console.OpenStandardOutput();
        DiskErrors.GuardWrite(StandardOutput, () => output.Write(Encoding.UTF8.GetBytes(document.ToText())));
    }

    public void Warn(IEnumerable<Problem> warnings)
    {
        if (!quiet)
            Print(warnings);
    }

    /// <summary>Warns about an option or a whole file.</summary>
    public void Warn(string subject, string cause, string fix) =>
        Warn([new Problem(InputError.LocationOf(subject), cause, fix, IsWarning: true)]);

    /// <summary>Reports bad input, and returns its exit code.</summary>
    public int Refuse(IReadOnlyList<Problem> problems)
    {
        Print(problems);
        var errorCount = problems.Count(problem => !problem.IsWarning);
        if (errorCount > 1)
            Console.Error.WriteLine($"{errorCount} errors.");

        PrintJson(
            new JsonObject
            {
                ["format"] = Summary.Format,
                ["status"] = "invalid",
                ["problems"] = ToJson(problems),
            }
        );
        return ExitCode.BadInput;
    }

    /// <summary>Reports a failure, and returns the given exit code.</summary>
    public int Fail(string message, int exitCode)
    {
        Console.Error.WriteLine($"gridtwin: error: {Printable(message)}");
        PrintJson(FailureJson(message));
        return exitCode;
    }

    /// <summary>Awaits the work, and shows that it is going on or, if that is known, how far it is.</summary>
    public async Task<T> WithProgressAsync<T>(string activity, Task<T> work, Func<double>? fractionDone = null)
    {
        if (!quiet)
            await ProgressView.ShowUntilDoneAsync(activity, work, fractionDone).ConfigureAwait(false);
        return await work.ConfigureAwait(false);
    }

    /// <summary>Awaits work that has no result, and shows that it is going on.</summary>
    public async Task WithProgressAsync(string activity, Task work)
    {
        if (!quiet)
            await ProgressView.ShowUntilDoneAsync(activity, work, fractionDone: null).ConfigureAwait(false);
        await work.ConfigureAwait(false);
    }

    private static JsonObject ToJson(Problem problem) =>
        new()
        {
            ["severity"] = Severity(problem),
            ["file"] = problem.Location.File,
            ["line"] = problem.Location.Line > 0 ? problem.Location.Line : null,
            ["cause"] = problem.Cause,
            ["mend"] = problem.Fix,
        };

    private static string Severity(Problem problem) => problem.IsWarning ? "warning" : "error";

    private static void Print(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
        {
            Console.Error.WriteLine(
                Printable($"{problem.Location}: {Severity(problem)}: {problem.Cause} {problem.Fix}")
            );
        }
    }
}
