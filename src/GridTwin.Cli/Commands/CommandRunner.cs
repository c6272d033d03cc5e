using System.CommandLine;

namespace GridTwin.Cli;

/// <summary>What every command shares: its output options, telemetry, and turning failures into messages and exit codes.</summary>
internal static class CommandRunner
{
    public static readonly Option<bool> Json = new("--json")
    {
        Description = "Print one JSON document on standard output, and nothing else.",
    };
    private static readonly Option<bool> Quiet = new("--quiet")
    {
        Description = "Print no progress, warnings or summary.",
    };

    public static Command Create(
        string name,
        string description,
        string example,
        Argument? subject,
        IEnumerable<Option> options,
        Func<ParseResult, Terminal, CancellationToken, Task<int>> run
    )
    {
        var command = new CommandWithExample(name, description, example);
        if (subject is not null)
            command.Arguments.Add(subject);
        foreach (var option in options.Concat([Json, Quiet]))
            command.Options.Add(option);

        // On a thread of its own, so that Ctrl-C is heard during a long solve.
        command.SetAction(
            (arguments, cancellation) => Task.Run(() => RunAsync(arguments, run, cancellation), CancellationToken.None)
        );
        return command;
    }

    private static async Task<int> RunAsync(
        ParseResult arguments,
        Func<ParseResult, Terminal, CancellationToken, Task<int>> run,
        CancellationToken cancellation
    )
    {
        var terminal = new Terminal(arguments.GetValue(Json), arguments.GetValue(Quiet));
        try
        {
            using var exporter = TelemetryExport.StartIfAsked();
            using var command = Telemetry.Traces.StartActivity($"gridtwin {arguments.CommandResult.Command.Name}");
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
        catch (Exception exception)
        {
            return terminal.Fail(
                $"GridTwin itself failed, in {exception.TargetSite?.DeclaringType?.Name}: {exception.Message} Please report this, with the twin.",
                ExitCode.OutsideFailure
            );
        }
    }
}
