using System.CommandLine;
using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Cli;

/// <summary><c>gridtwin env</c> is the process behind the Python package's environment.</summary>
internal static class EnvCommand
{
    public static Command Create()
    {
        var command = TwinCommand.Create(
            "env",
            description: "Serve the Python package's environment on standard input and output.",
            example: "python3 -c \"import gridtwin; gridtwin.Env('site.yaml')\"",
            options: [SharedOptions.Ideal, SharedOptions.AllowPrograms],
            RunAsync
        );
        command.Hidden = true;
        return command;
    }

    private static async Task<int> RunAsync(Invocation call)
    {
        call.CheckPrograms(call.Loaded);

        // The simulator is left to end with the process, since its thread may be the one that waits for input.
        var server = new EnvServer(call, PythonPipe.OverConsole(), new Simulator(threads: 1));
        await Task.Run(server.ServeAsync).WaitAsync(call.Cancellation).ConfigureAwait(false);
        return ExitCode.Done;
    }
}
