using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

/// <summary><c>gridtwin schema</c> prints the JSON Schema of twin files, or a reference of their keys.</summary>
internal static class SchemaCommand
{
    private static readonly Option<bool> Markdown = new("--markdown")
    {
        Description = "Print a Markdown reference of all twin keys instead. This is ignored with --json.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "schema",
            description: "Print the JSON Schema of twin files, for completion in editors.",
            example: $"gridtwin schema > {TwinSchema.FileName}",
            argument: null,
            options: [Markdown],
            (arguments, _, _) => Task.FromResult(Run(arguments))
        );

    private static int Run(ParseResult arguments)
    {
        var schema = TwinSchema.Build();
        if (arguments.GetValue(Markdown) && !arguments.GetValue(CommandRunner.Json))
            Console.Out.Write(TwinReference.Markdown(schema));
        else
            new Terminal(json: true, quiet: false).PrintJson(schema);
        return ExitCode.Done;
    }
}
