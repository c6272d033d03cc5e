using System.CommandLine;
using GridTwin.Files;

namespace GridTwin.Cli;

internal static class SchemaCommand
{
    public static Command Create() => AnyCommand.Create("schema", "Print the JSON Schema of twin files, for completion in editors.", $"gridtwin schema > {TwinSchema.FileName}", null, [], (_, _, _) =>
    {
        new Terminal(json: true, quiet: false).Document(TwinSchema.Build());
        return Task.FromResult(ExitCode.Done);
    });
}
