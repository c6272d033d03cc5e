using System.Globalization;
using System.Net;

namespace GridTwin.Cluster;

/// <summary>The host and port of a coordinator or a worker.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public const int DefaultPort = 4053;

    /// <summary>Lets the operating system choose the port.</summary>
    public const int AnyFreePort = 0;

    private const string Loopback = "127.0.0.1";
    private const string AllInterfaces = "0.0.0.0";

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    /// <summary>Reads <c>host:port</c>, <c>host</c> or <c>port</c>. An error names the option.</summary>
    public static Endpoint Parse(string text, string option, int defaultPort = DefaultPort)
    {
        var (host, portText) = text.Split(':') switch
        {
            [var number] when number.All(char.IsAsciiDigit) => (Loopback, number),
            [var name] => (name, $"{defaultPort}"),
            [var name, var number] => (name, number),
            _ => ("", ""),
        };
        var isValidPort = ushort.TryParse(portText, NumberStyles.None, CultureInfo.InvariantCulture, out var port);
        if (!isValidPort || !NamesOneMachine(host))
        {
            throw new InputException(
                new SourceLocation(option, Line: 0),
                $"{Spelling.Quote(text)} is not an address at which a machine can be reached.",
                $"Give a port, such as {DefaultPort}, or a host name or IPv4 address and a port, such as "
                    + $"planner.example:{DefaultPort}."
            );
        }

        var isLocalhost = host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        return new Endpoint(isLocalhost ? Loopback : host.ToLowerInvariant(), port);
    }

    /// <summary>
    /// Where a worker of the coordinator at this endpoint listens by default: on loopback if the coordinator does,
    /// and otherwise under this machine's name.
    /// </summary>
    public Endpoint DefaultWorkerEndpoint()
    {
        var host = IsLoopback ? Loopback : Dns.GetHostName().ToLowerInvariant();
        return new Endpoint(host, AnyFreePort);
    }

    public override string ToString() => $"{Host}:{Port}";

    private static bool NamesOneMachine(string host) =>
        host != AllInterfaces && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4;
}
