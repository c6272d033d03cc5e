using System.CommandLine;
using GridTwin.Cluster;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The options by which a command shares its runs with workers on other machines.</summary>
internal static class ClusterOptions
{
    public static readonly Option<string?> Listen = new("--listen")
    {
        HelpName = "[host:]port",
        Description =
            "Share the runs with 'gridtwin worker' processes that join at this address, such as "
            + $"{Endpoint.DefaultPort}. With --workers 0, they do all of the runs.",
    };
    private static readonly Option<string?> Certificate = new("--tls-cert")
    {
        HelpName = "pem",
        Description =
            "This machine's TLS certificate. "
            + "All three --tls options are required for any address other than loopback.",
    };
    private static readonly Option<string?> Key = new("--tls-key")
    {
        HelpName = "pem",
        Description = "The private key of that certificate.",
    };
    private static readonly Option<string?> Authority = new("--tls-ca")
    {
        HelpName = "pem",
        Description = "The certificate authority that must have signed each peer's certificate.",
    };

    public static IEnumerable<Option> OfTls => [Certificate, Key, Authority];

    public static IEnumerable<Option> OfCoordinator => [SharedOptions.Workers, Listen, .. OfTls];

    public static RunPool CreateRunPool(ParseResult arguments, Terminal terminal)
    {
        var localWorkers = arguments.GetValue(SharedOptions.Workers) ?? Environment.ProcessorCount;
        if (arguments.GetValue(Listen) is { } address)
            return CreateSharedPool(localWorkers, address, arguments, terminal);

        if (localWorkers == 0)
        {
            throw InputError.About(
                SharedOptions.Workers,
                "With 0 workers, no run would be simulated.",
                $"Use 1 or more. With stress, break or study, you can instead add {Listen.Name} to use other machines."
            );
        }

        return new RunPool(localWorkers);
    }

    /// <summary>Returns null if none of the TLS options is given.</summary>
    public static Tls? LoadTls(ParseResult arguments, Terminal terminal)
    {
        var certificatePath = arguments.GetValue(Certificate);
        var keyPath = arguments.GetValue(Key);
        var authorityPath = arguments.GetValue(Authority);
        if (certificatePath is null && keyPath is null && authorityPath is null)
            return null;

        if (certificatePath is null || keyPath is null || authorityPath is null)
        {
            throw InputError.About(
                Certificate,
                "Only some of the TLS options are given.",
                $"Give {Certificate.Name}, {Key.Name} and {Authority.Name}."
            );
        }

        var tls = Tls.Load(certificatePath, keyPath, authorityPath);
        WarnOfFirstRefusal(tls, terminal);
        return tls;
    }

    private static RunPool CreateSharedPool(int localWorkers, string address, ParseResult arguments, Terminal terminal)
    {
        var endpoint = Endpoint.Parse(address, Listen.Name);
        var tls = LoadTls(arguments, terminal);
        NodeSystem.RequireTls(endpoint, tls, Listen.Name);
        return new RunPool(localWorkers, StartCoordinator);

        Coordinator StartCoordinator(RunQueue queue) =>
            new(endpoint, tls, Provenance.Version, queue, terminal.Progress);
    }

    // A refused peer tries again every second, and one warning is enough.
    private static void WarnOfFirstRefusal(Tls tls, Terminal terminal)
    {
        var hasWarned = false;
        tls.Refused += () =>
        {
            if (Interlocked.Exchange(ref hasWarned, true))
                return;

            terminal.Warn(
                Authority.Name,
                "A peer without a valid certificate was refused.",
                "Use this same authority to sign the certificates of all machines."
            );
        };
    }
}
