using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GridTwin.Control;
using GridTwin.Ocpp;

namespace GridTwin.Cli;

/// <summary>The options for a real OCPP backend as the controller, and for serving the site's meters.</summary>
internal static class BackendOptions
{
    public static readonly Option<string?> Modbus = new("--modbus")
    {
        HelpName = "[address:]port",
        Description =
            "Serve the grid connection and each panel as a read-only SunSpec meter over Modbus TCP. A port alone "
            + "listens on loopback.",
    };

    private static readonly Option<bool> AllowRemote = new("--allow-remote-backend")
    {
        Description = "Allow an OCPP backend that is not on loopback. It may bill the simulated transactions.",
    };
    private static readonly Option<Duration?> Reaction = OptionFactory.PositiveDuration(
        "--ocpp-reaction",
        "The time from a new OCPP limit's arrival until the car follows it. "
            + $"[default: {Text.Span(BackendSettings.DefaultReactionTime)}]"
    );
    private static readonly Option<DatesShown?> Dates = OptionFactory.Choice<DatesShown>(
        "--ocpp-dates",
        "Whether the times in OCPP messages begin at the present or at the twin's start. "
            + "[default: present at speed 1, and otherwise twin]",
        [("present", DatesShown.Present), ("twin", DatesShown.Twin)]
    );
    private static readonly Option<int?> MajorVersion = OptionFactory.Choice<int>(
        "--ocpp-version",
        "Offer only this version of OCPP. [default: both, and the backend picks]",
        [("1.6", 1), ("2.0.1", 2)]
    );
    private static readonly Option<string?> IdTag = new("--ocpp-id-tag")
    {
        HelpName = "tag",
        Description = "The id tag that every driver presents to an OCPP backend. [default: each car's own id]",
    };
    private static readonly Option<string?> Authority = new("--ocpp-ca")
    {
        HelpName = "pem",
        Description = "Trust this certificate authority for a wss backend, in place of the system's.",
    };

    private enum DatesShown
    {
        Present,
        Twin,
    }

    /// <summary>The options that mean something only with a backend.</summary>
    public static IEnumerable<Option> OfOcpp => [MajorVersion, Reaction, Dates, IdTag, Authority, AllowRemote];

    public static IEnumerable<Option> All => [Modbus, .. OfOcpp];

    /// <summary>A campaign is paced, and has meters, only for a backend.</summary>
    public static IEnumerable<Option> OfCampaign => [WatchOptions.Speed, .. All];

    public static BackendSettings ReadSettings(ParseResult arguments, string url)
    {
        var speed = arguments.GetValue(WatchOptions.Speed) ?? 1;
        var timeout = arguments.GetValue(SharedOptions.ControllerTimeout) ?? ControllerOptions.DefaultTimeout;
        var address = ReadUrl(url, arguments.GetValue(AllowRemote));
        var settings = new BackendSettings(address, speed, Duration.Min(timeout, Duration.FromDays(1)).ToTimeSpan())
        {
            ReactionTime = arguments.GetValue(Reaction) ?? BackendSettings.DefaultReactionTime,
            ShowsPresentDates = arguments.GetValue(Dates) is { } dates ? dates == DatesShown.Present : speed == 1,
            IdTag = ReadIdTag(arguments),
            Authorities = arguments.GetValue(Authority) is { } path ? ReadAuthorities(path, address) : null,
        };
        return arguments.GetValue(MajorVersion) is { } major
            ? settings with
            {
                Protocols = [major == 2 ? Dialect.Version2 : Dialect.Version1],
            }
            : settings;
    }

    /// <summary>Null without <c>--modbus</c>.</summary>
    public static IPEndPoint? ReadModbusAddress(ParseResult arguments)
    {
        if (arguments.GetValue(Modbus) is not { } text)
            return null;

        var withHost = text.Contains(':', StringComparison.Ordinal) ? text : $"{IPAddress.Loopback}:{text}";
        var numeric = withHost.Replace("localhost:", $"{IPAddress.Loopback}:", StringComparison.OrdinalIgnoreCase);
        return IPEndPoint.TryParse(numeric, out var address)
            ? address
            : throw InputError.About(
                Modbus,
                $"{Spelling.Quote(text)} is not an address to listen at.",
                "Give a port, such as 5020, or an IP address and a port, such as 192.168.1.20:5020."
            );
    }

    public static Uri ReadUrl(string text, bool allowsRemote)
    {
        // The URL is written to the run folder, so it must not hold a secret, and is not repeated in this error.
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || $"{url.UserInfo}{url.Query}{url.Fragment}".Length > 0
        )
        {
            throw InputError.About(
                SharedOptions.Controller,
                "The URL is malformed, or holds credentials or a query.",
                $"Write it like ws://127.0.0.1:9000/ocpp, with any password in {Secrets.Variable}."
            );
        }

        if (!url.IsLoopback && !allowsRemote)
        {
            throw InputError.About(
                SharedOptions.Controller,
                $"{url.Host} is not on loopback, and a real backend may bill the simulated transactions.",
                $"If it is safe to send them there, add {AllowRemote.Name}."
            );
        }

        return url;
    }

    private static string? ReadIdTag(ParseResult arguments) =>
        arguments.GetValue(IdTag) switch
        {
            { Length: 0 or > IdToken.MaxLength } => throw InputError.About(
                IdTag,
                $"An id tag has from 1 to {IdToken.MaxLength} characters.",
                "Give one that the backend knows."
            ),
            var tag => tag,
        };

    private static X509Certificate2Collection ReadAuthorities(string path, Uri url)
    {
        if (url.Scheme != Uri.UriSchemeWss)
        {
            throw InputError.About(
                Authority,
                "A ws connection has no certificate.",
                "Use a wss URL, or drop the option."
            );
        }

        const string Fix = "Name a PEM file with the certificate of the authority that signed the backend's.";
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException
            )
        {
            throw InputError.About(Authority, $"{Spelling.Quote(path)} cannot be read: {exception.Message}", Fix);
        }

        return authorities.Count > 0
            ? authorities
            : throw InputError.About(Authority, $"{Spelling.Quote(path)} holds no certificate.", Fix);
    }
}
