using System.CommandLine;
using GridTwin.Cluster;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary><c>gridtwin worker</c> plays runs for a coordinator, which may be on another machine.</summary>
internal static class WorkerCommand
{
    private static readonly Option<string> Join = new("--join")
    {
        HelpName = "[host:]port",
        Description = "The address of the coordinator, written exactly as in its --listen option.",
        DefaultValueFactory = _ => $"{Endpoint.DefaultPort}",
    };
    private static readonly Option<string?> Listen = new("--listen")
    {
        HelpName = "host[:port]",
        Description =
            "The address at which other machines reach this worker. [default: a free port, on loopback if the "
            + "coordinator is there, and otherwise under this machine's name]",
    };
    private static readonly Option<int?> Slots = OptionFactory.Number(
        "--workers",
        "How many runs to simulate in parallel. [default: one for each core]",
        min: 1,
        max: SharedOptions.MaxWorkers
    );
    private static readonly Option<bool> AllowPrograms = new("--allow-programs")
    {
        Description = "Accept runs that start programs or call URLs from this machine.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "worker",
            description: "Simulate runs for a coordinator, which is a stress, break or study command with "
                + "--listen. Stop it with Ctrl-C.",
            example: $"gridtwin worker --join {Endpoint.DefaultPort}",
            argument: null,
            options: [Join, Listen, Slots, AllowPrograms, .. ClusterOptions.OfTls],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var coordinator = Endpoint.Parse(arguments.GetRequiredValue(Join), Join.Name);
        var tls = ClusterOptions.LoadTls(arguments, terminal);
        var own = arguments.GetValue(Listen) is { } address
            ? Endpoint.Parse(address, Listen.Name, defaultPort: Endpoint.AnyFreePort)
            : coordinator.DefaultWorkerEndpoint();
        NodeSystem.RequireTls(coordinator, tls, Join.Name);
        NodeSystem.RequireTls(own, tls, Listen.Name);

        var slots = arguments.GetValue(Slots) ?? Environment.ProcessorCount;
        var allowsPrograms = arguments.GetValue(AllowPrograms);
        var worker = new Worker(coordinator, own, tls, Provenance.Version, slots, allowsPrograms, terminal.Progress);
        await worker.RunAsync(cancellation).ConfigureAwait(false);
        return ExitCode.Done;
    }
}
