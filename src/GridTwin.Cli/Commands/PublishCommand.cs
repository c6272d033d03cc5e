using System.CommandLine;

namespace GridTwin.Cli;

/// <summary><c>gridtwin publish</c> sends a folder of earlier results to InfluxDB.</summary>
internal static class PublishCommand
{
    private const string Name = "publish";

    private static readonly Argument<string> Folder = new("folder")
    {
        Description = "A folder of results from plan, run, validate, stress or replay.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            Name,
            description: "Write a folder of results to InfluxDB. It is safe to do so twice.",
            example: "gridtwin publish runs/site-mpc --influx http://127.0.0.1:8086",
            argument: Folder,
            options: InfluxOptions.All,
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var publisher = new InfluxPublisher(arguments, terminal);
        var summary = await publisher.SendAsync(arguments.GetRequiredValue(Folder), cancellation).ConfigureAwait(false);
        if (summary is null)
        {
            throw InputError.About(
                Name,
                "There is nowhere to publish to.",
                $"Add {InfluxOptions.Url.Name} http://127.0.0.1:8086."
            );
        }

        terminal.PrintJson(summary);
        return ExitCode.Done;
    }
}
