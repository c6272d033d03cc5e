using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using GridTwin.Simulation;

namespace GridTwin.Cli;

internal static class Program
{
    // After Ctrl-C, a command needs time to write what it has and to wait for a slow database.
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(45);

    private static readonly Subcommand[] Subcommands =
    [
        new("init", InitCommand.Create),
        new("inspect", InspectCommand.Create),
        new("fit", FitCommand.Create),
        new("check", CheckCommand.Create),
        new("plan", PlanCommand.Create),
        new("run", RunCommand.Create, Simulates: true),
        new("validate", ValidateCommand.Create, Simulates: true),
        new("stress", StressCommand.Create, Simulates: true),
        new("break", BreakCommand.Create, Simulates: true),
        new("study", StudyCommand.Create),
        new("size", SizeCommand.Create),
        new("worker", WorkerCommand.Create),
        new("replay", ReplayCommand.Create),
        new("calibrate", CalibrateCommand.Create),
        new("publish", PublishCommand.Create),
        new("schema", SchemaCommand.Create),
        new("env", EnvCommand.Create, Simulates: true),
    ];

    public static async Task<int> Main(string[] arguments)
    {
        if (arguments is [FmuHost.Argument])
            return FmuHost.Run();

        var named = Array.Find(Subcommands, subcommand => subcommand.Name == arguments.FirstOrDefault());
        if (named is not null)
            StartAhead(named);

        // Without this, an argument that starts with @ would be read as a file of arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = CreateRootCommand(named is null ? Subcommands : [named])
            .Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
        if (parsed.Action is ParseErrorAction)
            return RefuseUsage(parsed, asJson: arguments.Contains(CommandRunner.Json.Name));

        var invoking = new InvocationConfiguration { ProcessTerminationTimeout = ShutdownTimeout };
        return await parsed.InvokeAsync(invoking).ConfigureAwait(false);
    }

    /// <summary>Gives another core what the command will soon need, while this one reads the arguments.</summary>
    private static void StartAhead(Subcommand subcommand)
    {
        _ = Task.Run(() => DateTimeZoneProviders.Tzdb);
        if (subcommand.Simulates)
            ActorSystems.StartAhead();
    }

    /// <summary>To create all subcommands takes a tenth of a short run, so only those given are created.</summary>
    private static RootCommand CreateRootCommand(Subcommand[] subcommands)
    {
        const string Description =
            "A digital twin for sites that charge electric vehicles (EVs). It plans smart charging, "
            + "simulates the site under a schedule or a controller, and reports where the outcome differs from "
            + "the plan. A site is described in a YAML file, called its twin.";
        var root = new RootCommand(Description);
        foreach (var subcommand in subcommands)
            root.Subcommands.Add(subcommand.Create());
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

    private sealed record Subcommand(string Name, Func<Command> Create, bool Simulates = false);
}
