using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

internal static class SchemaCommand
{
    private static readonly Option<bool> Markdown = new("--markdown")
    {
        Description = "Print the reference of all keys instead. --json overrules it.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "schema",
            "Print the JSON Schema of twin files, for completion in editors.",
            $"gridtwin schema > {TwinSchema.FileName}",
            null,
            [Markdown],
            (arguments, _, _) =>
            {
                if (arguments.GetValue(Markdown) && !arguments.GetValue(CommandRunner.Json))
                    Console.Out.Write(TwinReference.Markdown(TwinSchema.Build()));
                else
                    new Terminal(json: true, quiet: false).Document(TwinSchema.Build());
                return Task.FromResult(ExitCode.Done);
            }
        );
}
