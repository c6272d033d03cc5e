using System.CommandLine;
using System.Text.Json.Nodes;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary><c>gridtwin fit sessions</c> fits distributions to a log of charging sessions.</summary>
internal static class FitCommand
{
    private const string Example = "gridtwin fit sessions log.csv --zone Europe/London --out drivers.yaml";
    private const int MinSessions = 10;

    private static readonly Argument<string> Log = new("log") { Description = "A log of charging sessions." };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "file",
        Description = "The file for the fitted distributions.",
        DefaultValueFactory = _ => "sessions.yaml",
    };
    private static readonly Option<Duration?> Last = OptionFactory.PositiveDuration(
        "--last",
        "Use only the most recent part of the log, such as 90d. [default: all of it]"
    );

    public static Command Create()
    {
        var sessions = CommandRunner.Create(
            "sessions",
            description: "Fit distributions to a log of charging sessions, so that a twin can draw similar "
                + "days at random.",
            Example,
            argument: Log,
            options: [Out, OutFolder.Force, Last, .. DataOptions.OfSessions],
            RunAsync
        );
        return new CommandWithExample("fit", "Fit a statistical model to a log.", Example) { sessions };
    }

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var logPath = arguments.GetRequiredValue(Log);
        var outPath = arguments.GetRequiredValue(Out);
        OutFolder.CheckFile(arguments, outPath);

        var request = DataOptions.ToRequest(arguments, logPath, DataOptions.OfSessions);
        var log = await Interruptible
            .Run(() => SessionInspection.Of(request, refusesSwappedDates: true), cancellation)
            .ConfigureAwait(false);
        var warnings = request.Context.Problems.ToList();
        var zone = DataOptions.ReadZone(arguments) ?? InferSiteZone(log.Zone, logPath);
        var sessions = await Interruptible
            .Run(() => SelectSessions(log.Log!, arguments.GetValue(Last), logPath), cancellation)
            .ConfigureAwait(false);

        var fit = new SessionFit(sessions, zone);
        var pattern = fit.ToPattern();
        var title = $"Fitted to {sessions.Count} sessions on {Text.Count(fit.Days.Length, "day")}";
        var header = $"# {title}. Quantiles run from 0% to 100% in even steps.";
        SafeFiles.WriteOne(outPath, $"{header}\n{SessionPatternText.Write(pattern)}");

        var comparison = CompareWithLog(fit, pattern, title);
        var yaml = YamlThatUses(outPath);
        terminal.PrintJson(
            new JsonObject
            {
                ["format"] = Summary.Format,
                ["file"] = outPath,
                ["sessions"] = sessions.Count,
                ["days"] = fit.Days.Length,
                [comparison.Key] = comparison.ToJson(),
                ["yaml"] = yaml,
                ["problems"] = Terminal.ToJson(warnings),
            }
        );
        terminal.Warn(warnings);
        terminal.Show(comparison.Display);
        terminal.Say(
            $"Wrote {outPath}. To use it, add this line to a car park. "
                + $"A scale of 2 gives twice as many cars.\n{yaml}"
        );
        return ExitCode.Done;
    }

    private static DateTimeZone InferSiteZone(DateTimeZone? logZone, string logPath)
    {
        // Times without an offset are already local clock times, so any zone will do.
        if (logZone is null)
            return DateTimeZone.Utc;
        if (logZone != DateTimeZone.Utc)
            return logZone;

        throw InputError.About(
            logPath,
            "The log's times do not show the site's time zone, which is needed to fit arrivals by local time.",
            "Add --zone, such as --zone America/Los_Angeles."
        );
    }

    private static List<Session> SelectSessions(LogTotals log, Duration? window, string logPath)
    {
        var earliestArrival = window is null ? Instant.MinValue : log.LastArrival - window.Value;
        var selected = log.ReadSessions()
            .Where(session => session.Arrival >= earliestArrival)
            .Take(InputLimits.MaxSessions + 1)
            .ToList();
        if (selected.Count > InputLimits.MaxSessions)
        {
            throw InputError.About(
                logPath,
                $"There are more than {InputLimits.MaxSessions:N0} sessions to fit.",
                "Fit the latest ones with a shorter --last, such as --last 90d."
            );
        }

        if (selected.Count < MinSessions)
        {
            throw InputError.About(
                logPath,
                $"Too few sessions to fit: only {selected.Count}.",
                $"Use a log with at least {MinSessions} sessions, or a longer --last."
            );
        }

        return selected;
    }

    private static ResultTable CompareWithLog(SessionFit fit, SessionPattern pattern, string title) =>
        ResultTable.Of(
            "comparison",
            title,
            fit.CompareWith(pattern),
            [
                new("figure", "", row => row.Figure),
                new("log", "In the log", row => row.Logged),
                new("drawn", "Drawn", row => row.Drawn),
            ]
        );

    private static string YamlThatUses(string descriptionPath)
    {
        Entry[] keys =
        [
            new("description", default, ScalarNode.Of(descriptionPath)),
            new("scale", default, ScalarNode.Of("1")),
        ];
        return $"sessions: {YamlText.OnOneLine(new MapNode(default, keys))}";
    }
}
