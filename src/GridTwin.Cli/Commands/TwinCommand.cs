using System.CommandLine;
using System.Diagnostics;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary>What every command on a twin shares: its common options, loading the twin, and turning failures into messages and exit codes.</summary>
internal static class TwinCommand
{
    public static readonly Argument<string> TwinPath = new("twin") { Description = "The twin file (YAML)." };
    public static readonly Option<string[]> Set = new("--set") { HelpName = "path=value", Description = "Change a value of the twin, such as assets.battery.capacity_kwh=300. May be repeated." };
    private static readonly Option<bool> Json = new("--json") { Description = "Print one JSON document on standard output, and nothing else." };
    private static readonly Option<bool> Quiet = new("--quiet") { Description = "Print no progress, warnings or summary." };

    public static Command Create(string name, string description, string example, IEnumerable<Option> options, Func<Invocation, Task<int>> run)
    {
        var command = new Command(name, $"{description} Example: {example}") { TwinPath };
        foreach (var option in options.Concat([Set, Json, Quiet])) command.Options.Add(option);

        // On a thread of its own, so that Ctrl-C is heard during a long solve.
        command.SetAction((arguments, cancellation) => Task.Run(() => RunAsync(arguments, run, cancellation), CancellationToken.None));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult arguments, Func<Invocation, Task<int>> run, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var terminal = new Terminal(arguments.GetValue(Json), arguments.GetValue(Quiet));
        try
        {
            var loaded = TwinFile.Load(arguments.GetRequiredValue(TwinPath), arguments.GetValue(Set) ?? []);
            terminal.Warn(loaded.Warnings);
            return await run(new(arguments, loaded, terminal, clock, cancellation)).ConfigureAwait(false);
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
            return terminal.Fail($"GridTwin itself failed, in {exception.TargetSite?.DeclaringType?.Name}: {exception.Message} Please report this, with the twin.", ExitCode.OutsideFailure);
        }
    }
}
