using System.CommandLine;
using System.CommandLine.Parsing;

namespace GridTwin.Cli;

internal static class Program
{
    public static async Task<int> Main(string[] arguments)
    {
        var root = new RootCommand(
            "Plans an EV charging site, plays the plan against a simulated reality, and records where they differ."
        )
        {
            InitCommand.Create(),
            InspectCommand.Create(),
            FitCommand.Create(),
            CheckCommand.Create(),
            PlanCommand.Create(),
            RunCommand.Create(),
            ValidateCommand.Create(),
            StressCommand.Create(),
            BreakCommand.Create(),
            StudyCommand.Create(),
            WorkerCommand.Create(),
            ReplayCommand.Create(),
            CalibrateCommand.Create(),
            PublishCommand.Create(),
            SchemaCommand.Create(),
        };
        CommandWithExample.ShowExamples(root, "gridtwin init site.yaml && gridtwin run site.yaml");

        // Without this, an argument that starts with @ would be read as a file of arguments.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var help = $"See '{PathOf(parsed.CommandResult)} --help'.";
            return new Terminal(arguments.Contains("--json"), quiet: false).Refuse([
                .. parsed.Errors.Select(error => new Problem(new("gridtwin", 0), error.Message, help)),
            ]);
        }

        // After Ctrl-C there is time to write what there is, and to wait for a slow database.
        return await parsed
            .InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(45) })
            .ConfigureAwait(false);
    }

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "gridtwin";
}
