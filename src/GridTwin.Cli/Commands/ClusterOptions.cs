using System.CommandLine;
using GridTwin.Cluster;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>The options by which a command shares its runs with workers on other machines.</summary>
internal static class ClusterOptions
{
    private static readonly Option<string?> Listen = new("--listen")
    {
        HelpName = "[host:]port",
        Description =
            $"Let 'gridtwin worker' processes join at this address, such as {Endpoint.DefaultPort}. Then --workers may be 0.",
    };
    private static readonly Option<string?> Certificate = new("--tls-cert")
    {
        HelpName = "pem",
        Description = "This machine's certificate. Any address but loopback needs the three TLS options.",
    };
    private static readonly Option<string?> Key = new("--tls-key")
    {
        HelpName = "pem",
        Description = "Its private key.",
    };
    private static readonly Option<string?> Authority = new("--tls-ca")
    {
        HelpName = "pem",
        Description = "The authority that must have signed each peer's certificate.",
    };

    public static IEnumerable<Option> OfTls => [Certificate, Key, Authority];

    public static IEnumerable<Option> OfCoordinator => [SharedOptions.Workers, Listen, .. OfTls];

    public static RunPool NewWorkers(ParseResult arguments, Terminal terminal)
    {
        var count = arguments.GetValue(SharedOptions.Workers) ?? Environment.ProcessorCount;
        if (arguments.GetValue(Listen) is { } address)
            return Coordinating(count, address, arguments, terminal);
        return count > 0
            ? new(count)
            : throw new InputException(
                new(SharedOptions.Workers.Name, 0),
                "With 0, nobody would play the runs.",
                $"Use 1 or more, or add {Listen.Name} where the command has it."
            );
    }

    public static Tls? TlsOf(ParseResult arguments, Terminal terminal)
    {
        var tls = (arguments.GetValue(Certificate), arguments.GetValue(Key), arguments.GetValue(Authority)) switch
        {
            (null, null, null) => null,
            ({ } certificate, { } key, { } authority) => Tls.Load(certificate, key, authority),
            _ => throw new InputException(
                new(Certificate.Name, 0),
                "Only some of the TLS options are given.",
                $"Give {Certificate.Name}, {Key.Name} and {Authority.Name}."
            ),
        };

        // A peer that is turned away tries again every second.
        var hasWarned = 0;
        tls?.Refused += () =>
        {
            if (Interlocked.Exchange(ref hasWarned, 1) == 0)
            {
                terminal.Warn([
                    new(
                        new(Authority.Name, 0),
                        "A peer without a valid certificate was refused.",
                        "Have all certificates signed by this one authority.",
                        IsWarning: true
                    ),
                ]);
            }
        };
        return tls;
    }

    private static RunPool Coordinating(int count, string address, ParseResult arguments, Terminal terminal)
    {
        var (endpoint, tls) = (Endpoint.Parse(address, Listen.Name), TlsOf(arguments, terminal));
        NodeSystem.RequireTls(endpoint, tls, Listen.Name);
        return new(count, board => new Coordinator(endpoint, tls, Provenance.Version, board, terminal.Progress));
    }
}
