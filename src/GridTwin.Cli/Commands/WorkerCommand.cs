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
        Description = "The coordinator, named as in its own --listen.",
        DefaultValueFactory = _ => $"{Endpoint.DefaultPort}",
    };
    private static readonly Option<string?> Listen = new("--listen")
    {
        HelpName = "host[:port]",
        Description = "How the others reach this worker: a free port, on loopback or else under this machine's name.",
    };
    private static readonly Option<int?> Slots = OptionFactory.Number(
        "--workers",
        "How many runs go side by side: one for each core.",
        min: 1,
        max: SharedOptions.MaxWorkers
    );
    private static readonly Option<bool> AllowPrograms = new("--allow-programs")
    {
        Description = "Let a coordinator have programs started and URLs called from this machine.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "worker",
            description: "Play runs for a stress, break or study that was started with --listen, until Ctrl-C.",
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
