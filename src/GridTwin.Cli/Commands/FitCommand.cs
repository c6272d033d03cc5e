using System.CommandLine;
using GridTwin.Files;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

internal static class FitCommand
{
    private const string Example = "gridtwin fit sessions log.csv --zone Europe/London --out drivers.yaml";
    private const int LeastSessions = 10;
    private static readonly Argument<string> Log = new("log") { Description = "A log of charging sessions." };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "file",
        Description = "Where the description goes.",
        DefaultValueFactory = _ => "sessions.yaml",
    };
    private static readonly Option<Duration?> Last = SharedOptions.DurationOption(
        "--last",
        "Use only the end of the log, such as 90d: all of it."
    );

    public static Command Create() =>
        new CommandWithExample("fit", "Turn a log into a statistical description.", Example)
        {
            CommandRunner.Create(
                "sessions",
                "Describe a log of sessions, so that new days like its own can be drawn.",
                Example,
                Log,
                [Out, OutFolder.Force, Last, .. DataOptions.OfSessions],
                (arguments, terminal, _) => Task.FromResult(Run(arguments, terminal))
            ),
        };

    private static int Run(ParseResult arguments, Terminal terminal)
    {
        var (path, destination) = (arguments.GetRequiredValue(Log), arguments.GetRequiredValue(Out));
        OutFolder.RefuseClash(arguments, destination);
        var request = DataOptions.Request(arguments, path, DataOptions.OfSessions);
        var log = SessionInspection.Of(request, refusesSwappedDates: true);
        var warnings = request.Context.Problems.ToList();

        // Times without an offset keep their clock readings in any zone.
        var zone = DataOptions.ZoneIn(arguments)
            ?? (
                log.Zone is null ? DateTimeZone.Utc
                : log.Zone != DateTimeZone.Utc ? log.Zone
                : throw new InputException(
                    new(path, 0),
                    "The log's times do not say where the site is, and drivers keep to its clock.",
                    "Add --zone, such as --zone America/Los_Angeles."
                )
            );
        var from = log.Sessions.Max(session => session.Arrival) - arguments.GetValue(Last) ?? Instant.MinValue;
        List<Session> sessions = [.. log.Sessions.Where(session => session.Arrival >= from)];
        if (sessions.Count < LeastSessions)
        {
            throw new InputException(
                new(path, 0),
                $"{Text.Count(sessions.Count, "session")} are too few to describe.",
                $"Give a log with at least {LeastSessions}."
            );
        }

        var fit = new SessionFit(sessions, zone);
        var pattern = fit.ToPattern();
        var basis = $"{sessions.Count} sessions on {Text.Count(fit.Days.Length, "day")}";
        SafeFiles.WriteOne(
            destination,
            $"# Fitted to {basis}. Quantiles run from 0% to 100% in even steps.\n{SessionPatternText.Write(pattern)}"
        );

        var sheet = ResultTable.Of(
            "comparison",
            $"Fitted to {basis}",
            fit.Beside(pattern),
            [
                new("figure", "", row => row.Figure),
                new("log", "In the log", row => row.Logged),
                new("drawn", "Drawn", row => row.Drawn),
            ]
        );
        var yaml =
            $"sessions: {YamlText.OnOneLine(new MapNode(default, [new("description", default, ScalarNode.Of(destination)), new("scale", default, ScalarNode.Of("1"))]))}";
        terminal.Document(
            new()
            {
                ["format"] = Summary.Format,
                ["file"] = destination,
                ["sessions"] = sessions.Count,
                ["days"] = fit.Days.Length,
                [sheet.Key] = sheet.ToJson(),
                ["yaml"] = yaml,
                ["problems"] = Terminal.ToJson(warnings),
            }
        );
        terminal.Warn(warnings);
        terminal.Show(sheet.Listing);
        terminal.Say($"Wrote {destination}. In a car park, where a scale of 2 gives twice as many cars:\n{yaml}");
        return ExitCode.Done;
    }
}
