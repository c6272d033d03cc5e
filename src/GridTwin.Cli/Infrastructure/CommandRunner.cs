using System.CommandLine;
using GridTwin.Control;

namespace GridTwin.Cli;

/// <summary>Does the work of a command, and returns its exit code.</summary>
internal delegate Task<int> CommandHandler(ParseResult arguments, Terminal terminal, CancellationToken cancellation);

/// <summary>
/// Adds what every command shares: the output options, telemetry, and turning failures into messages and exit codes.
/// </summary>
internal static class CommandRunner
{
    public static readonly Option<bool> Json = new("--json")
    {
        Description = "Print one JSON document on standard output, and nothing else.",
    };
    private static readonly Option<bool> Quiet = new("--quiet")
    {
        Description = "Do not print progress, warnings or the summary.",
    };

    // The Python package gives it, so that the command can call its functions and does not outlive it.
    private static readonly Option<bool> FromPython = new("--from-python") { Hidden = true };

    public static Command Create(
        string name,
        string description,
        string example,
        Argument? argument,
        IEnumerable<Option> options,
        CommandHandler run
    )
    {
        var command = new CommandWithExample(name, description, example);
        if (argument is not null)
            command.Arguments.Add(argument);
        foreach (var option in options.Concat([Json, Quiet, FromPython]))
            command.Options.Add(option);

        // The work runs on another thread, so that Ctrl-C is noticed during a long solve.
        command.SetAction(
            (arguments, cancellation) => Task.Run(() => RunAsync(arguments, run, cancellation), CancellationToken.None)
        );
        return command;
    }

    private static async Task<int> RunAsync(ParseResult arguments, CommandHandler run, CancellationToken cancellation)
    {
        var terminal = new Terminal(arguments.GetValue(Json), arguments.GetValue(Quiet));
        if (arguments.GetValue(FromPython))
            PythonCaller.Attach(gone: () => Environment.Exit(ExitCode.Interrupted));

        try
        {
            using var exporter = await TelemetryExport.StartIfConfiguredAsync().ConfigureAwait(false);
            using var activity = Telemetry.Traces.StartActivity($"gridtwin {arguments.CommandResult.Command.Name}");
            return await run(arguments, terminal, cancellation).ConfigureAwait(false);
        }
        catch (InputException exception)
        {
            return terminal.Refuse(exception.Problems);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return terminal.Fail("Interrupted.", ExitCode.Interrupted);
        }
        catch (OutsideFailureException exception)
        {
            return terminal.Fail(exception.Message, ExitCode.OutsideFailure);
        }
        catch (OutOfMemoryException)
        {
            return terminal.Fail(
                "There is not enough memory. Shorten the run or its data files, or use a machine with more.",
                ExitCode.OutsideFailure
            );
        }
        catch (Exception exception)
        {
            var origin = exception.TargetSite?.DeclaringType?.Name;
            return terminal.Fail(
                $"GridTwin had an internal error in {origin}: {exception.Message} "
                    + "Please report this, and include the twin file.",
                ExitCode.OutsideFailure
            );
        }
    }
}
