using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using GridTwin.Simulation;

namespace GridTwin.Cli;

internal static class Program
{
    // After Ctrl-C, a command needs time to write what it has and to wait for a slow database.
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(45);

    public static async Task<int> Main(string[] arguments)
    {
        if (arguments is [FmuHost.Argument])
            return FmuHost.Run();

        // Without this, an argument that starts with @ would be read as a file of arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = CreateRootCommand().Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
        if (parsed.Action is ParseErrorAction)
            return RefuseUsage(parsed, asJson: arguments.Contains(CommandRunner.Json.Name));

        var invoking = new InvocationConfiguration { ProcessTerminationTimeout = ShutdownTimeout };
        return await parsed.InvokeAsync(invoking).ConfigureAwait(false);
    }

    private static RootCommand CreateRootCommand()
    {
        const string Description =
            "A digital twin for sites that charge electric vehicles (EVs). It plans smart charging, "
            + "simulates the site under a schedule or a controller, and reports where the outcome differs from "
            + "the plan. A site is described in a YAML file, called its twin.";
        var root = new RootCommand(Description)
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
            SizeCommand.Create(),
            WorkerCommand.Create(),
            ReplayCommand.Create(),
            CalibrateCommand.Create(),
            PublishCommand.Create(),
            SchemaCommand.Create(),
            EnvCommand.Create(),
        };
        CommandWithExample.AddExamplesToHelp(root, rootExample: "gridtwin init site.yaml && gridtwin run site.yaml");
        return root;
    }

    private static int RefuseUsage(ParseResult parsed, bool asJson)
    {
        var location = InputError.LocationOf("gridtwin");
        var fix = $"See '{FullNameOf(parsed.CommandResult)} --help'.";
        var problems = parsed.Errors.Select(error => new Problem(location, error.Message, fix)).ToList();
        return new Terminal(asJson, quiet: false).Refuse(problems);
    }

    private static string FullNameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{FullNameOf(parent)} {command.Command.Name}" : "gridtwin";
}
