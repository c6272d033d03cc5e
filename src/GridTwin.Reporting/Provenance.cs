using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>What was asked for, and so what repeats it.</summary>
/// <param name="Arguments">The command line that repeats it from within its folder.</param>
/// <param name="Site">The site as expected, over the whole run.</param>
/// <param name="Seed">The first seed.</param>
/// <param name="ResolvedYaml">The twin, with overrides applied.</param>
/// <param name="Inputs">The twin file first, then all other files that were read.</param>
internal sealed record Provenance(
    IReadOnlyList<string> Arguments,
    Site Site,
    int Seed,
    string ResolvedYaml,
    IReadOnlyList<InputFile> Inputs
)
{
    public const string ResolvedTwinFile = "resolved-twin.yaml";

    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Null for a plan.</summary>
    public string? Controller { get; init; }

    /// <summary>The same for runs that must give the same results, so that publishing one twice is harmless.</summary>
    public string Id => FixedId ?? $"{(Controller ?? Arguments[0]).Split(':')[0]}-{Hash}";

    /// <summary>For a run that is like no other: one whose stamps follow the wall clock, or that can be interfered with.</summary>
    public string? FixedId { get; init; }

    /// <summary>Null where the stamps in InfluxDB are the simulated times.</summary>
    public TimeAxisMapping? Stamps { get; init; }

    public string Hash =>
        Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join(
                        '\n',
                        [Version, ResolvedYaml, .. Arguments, .. Inputs.Skip(1).Select(input => input.Sha256)]
                    )
                )
            )
        )[..10];

    public string Subject => (Controller ?? "plan") + (Arguments.Contains("--ideal") ? " (ideal)" : "");

    /// <summary>A command as it can be pasted into a POSIX shell.</summary>
    public static string CommandLine(IEnumerable<string> arguments) =>
        string.Join(
            ' ',
            arguments
                .Prepend("gridtwin")
                .Select(argument =>
                    argument.Length > 0
                    && argument.All(letter =>
                        char.IsAsciiLetterOrDigit(letter) || "-_=./:,+".Contains(letter, StringComparison.Ordinal)
                    )
                        ? argument
                        : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'"
                )
        );

    public JsonObject ToJson() =>
        new()
        {
            ["format"] = Summary.Format,
            ["version"] = Version,
            ["run"] = Id,
            ["seed"] = Seed,
            ["start"] = Text.Utc(Site.Time.Start),
            ["end"] = Text.Utc(Site.Time.End),
            ["stamps"] = Stamps is null
                ? null
                : new JsonObject
                {
                    ["simulated"] = Text.UtcExact(Stamps.Simulated),
                    ["wall"] = Text.UtcExact(Stamps.Wall),
                    ["speed"] = Stamps.Speed,
                },
            ["assets"] = Json.Object(Site.Assets.Select(asset => (asset.Id, (JsonNode?)asset.Type))),
            ["arguments"] = Json.Array(Arguments, argument => argument),
            ["inputs"] = Json.Array(Inputs, input => new JsonObject
            {
                ["path"] = input.Path,
                ["sha256"] = input.Sha256,
            }),
        };
}
