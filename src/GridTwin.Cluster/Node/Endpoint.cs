using System.Globalization;
using System.Net;

namespace GridTwin.Cluster;

/// <summary>A host and a port, as an option gave them.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public const int DefaultPort = 4053;

    private const string Loopback = "127.0.0.1";

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    /// <summary>Reads <c>host:port</c>, <c>host</c> or <c>port</c>.</summary>
    public static Endpoint Parse(string text, string option, int defaultPort = DefaultPort)
    {
        var (host, port) = text.Split(':') switch
        {
            [var only] => only.All(char.IsAsciiDigit) ? (Loopback, only) : (only, $"{defaultPort}"),
            [var name, var number] => (name, number),
            _ => ("", ""),
        };
        if (
            Uri.CheckHostName(host) is not (UriHostNameType.Dns or UriHostNameType.IPv4)
            || !ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out var parsed)
            || host == "0.0.0.0"
        )
        {
            throw new InputException(
                new(option, 0),
                $"{Spelling.Quote(text)} is not an address by which a machine can be reached.",
                $"Write a port such as {DefaultPort}, or a name or IPv4 address with one, such as planner.example:{DefaultPort}."
            );
        }

        return new(
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? Loopback : host.ToLowerInvariant(),
            parsed
        );
    }

    /// <summary>Where a worker listens unless told: a free port, by the kind of name that reaches its coordinator.</summary>
    public Endpoint Counterpart() => new(IsLoopback ? Loopback : Dns.GetHostName().ToLowerInvariant(), 0);

    public override string ToString() => $"{Host}:{Port}";
}
