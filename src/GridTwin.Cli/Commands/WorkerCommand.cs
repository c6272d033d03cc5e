using System.CommandLine;
using GridTwin.Cluster;
using GridTwin.Reporting;

namespace GridTwin.Cli;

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
    private static readonly Option<int?> Slots = SharedOptions.NumberOption(
        "--workers",
        "How many runs go side by side: one for each core.",
        1,
        1024
    );
    private static readonly Option<bool> AllowPrograms = new("--allow-programs")
    {
        Description = "Let a coordinator have programs started and URLs called from this machine.",
    };

    public static Command Create() =>
        CommandRunner.Create(
            "worker",
            "Play runs for a stress, break or study that was started with --listen, until Ctrl-C.",
            $"gridtwin worker --join {Endpoint.DefaultPort}",
            null,
            [Join, Listen, Slots, AllowPrograms, .. ClusterOptions.OfTls],
            async (arguments, terminal, cancellation) =>
            {
                var (coordinator, tls) = (
                    Endpoint.Parse(arguments.GetRequiredValue(Join), Join.Name),
                    ClusterOptions.TlsOf(arguments, terminal)
                );
                var own = arguments.GetValue(Listen) is { } address
                    ? Endpoint.Parse(address, Listen.Name, defaultPort: 0)
                    : coordinator.Counterpart();
                NodeSystem.RequireTls(coordinator, tls, Join.Name);
                NodeSystem.RequireTls(own, tls, Listen.Name);
                await new Worker(
                    coordinator,
                    own,
                    tls,
                    Provenance.Version,
                    arguments.GetValue(Slots) ?? Environment.ProcessorCount,
                    arguments.GetValue(AllowPrograms),
                    terminal.Progress
                )
                    .RunAsync(cancellation)
                    .ConfigureAwait(false);
                return ExitCode.Done;
            }
        );
}
