using System.CommandLine;

namespace GridTwin.Cli;

/// <summary><c>gridtwin publish</c> sends a folder of earlier results to InfluxDB.</summary>
internal static class PublishCommand
{
    public static readonly Option<int?> Skip = OptionFactory.Number(
        "--skip",
        "Leave out this many points from the start, which an earlier try has stored. Its error gives the number.",
        min: 0,
        max: int.MaxValue
    );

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
            options: [.. InfluxOptions.All, Skip],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var publisher = new InfluxPublisher(arguments, terminal);
        var folder = arguments.GetRequiredValue(Folder);
        var summary = await publisher
            .SendAsync(folder, cancellation, arguments.GetValue(Skip) ?? 0)
            .ConfigureAwait(false);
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
