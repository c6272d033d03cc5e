using System.CommandLine;

namespace GridTwin.Cli;

internal static class PublishCommand
{
    private static readonly Argument<string> Folder = new("folder")
    {
        Description = "A folder that plan, run, validate or stress wrote.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "publish",
            "Write a finished run or campaign to InfluxDB. Doing so twice is harmless.",
            "gridtwin publish runs/site-mpc --influx http://127.0.0.1:8086",
            Folder,
            InfluxPublisher.Options,
            async (arguments, terminal, cancellation) =>
            {
                terminal.Document(
                    await new InfluxPublisher(arguments, terminal)
                        .SendAsync(arguments.GetRequiredValue(Folder), cancellation)
                        .ConfigureAwait(false)
                        ?? throw new InputException(
                            new("publish", 0),
                            "There is nowhere to publish to.",
                            $"Add {InfluxPublisher.Influx.Name} http://127.0.0.1:8086."
                        )
                );
                return ExitCode.Done;
            }
        );
}
