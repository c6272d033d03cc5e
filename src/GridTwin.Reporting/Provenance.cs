using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>Everything that is needed to repeat a run: its command line, its twin and its input files.</summary>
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

    private const int HashDigits = 10;

    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Null for a plan.</summary>
    public string? Controller { get; init; }

    /// <summary>The same for runs that must give the same results, so publishing one twice is harmless.</summary>
    public string Id => FixedId ?? $"{IdPrefix}-{HashUnder(Version)}";

    /// <summary>Set for a run that cannot be repeated, as it follows the wall clock or takes live commands.</summary>
    public string? FixedId { get; init; }

    /// <summary>Null where the timestamps in InfluxDB are the simulated times.</summary>
    public TimeAxisMapping? TimeAxis { get; init; }

    public string Subject => (Controller ?? "plan") + (Arguments.Contains("--ideal") ? " (ideal)" : "");

    /// <summary>The kind of controller, without its settings, or else the name of the command.</summary>
    private string IdPrefix => (Controller ?? Arguments[0]).Split(':')[0];

    /// <summary>A command as it can be pasted into a POSIX shell.</summary>
    public static string CommandLine(IEnumerable<string> arguments) =>
        string.Join(' ', arguments.Select(QuoteForShell).Prepend("gridtwin"));

    /// <summary>The hash that a version of GridTwin gives to these inputs and options.</summary>
    public string HashUnder(string version)
    {
        // The twin file's own hash is left out, since the resolved twin stands for it.
        var inputHashes = Inputs.Skip(1).Select(input => input.Sha256);
        var identity = string.Join('\n', [version, ResolvedYaml, .. Arguments, .. inputHashes]);
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        return Convert.ToHexStringLower(hash)[..HashDigits];
    }

    public JsonObject ToJson() =>
        new()
        {
            ["format"] = Summary.Format,
            ["version"] = Version,
            ["run"] = Id,
            ["seed"] = Seed,
            ["start"] = Text.Utc(Site.Time.Start),
            ["end"] = Text.Utc(Site.Time.End),
            ["stamps"] = TimeAxis is null ? null : ToJson(TimeAxis),
            ["assets"] = Json.Object(Site.Assets.Select(asset => (asset.Id, (JsonNode?)asset.Type))),
            ["arguments"] = Json.Array(Arguments, argument => argument),
            ["inputs"] = Json.Array(Inputs, ToJson),
        };

    private static JsonObject ToJson(TimeAxisMapping mapping) =>
        new()
        {
            ["simulated"] = Text.UtcExact(mapping.Simulated),
            ["wall"] = Text.UtcExact(mapping.Wall),
            ["speed"] = mapping.Speed,
        };

    private static JsonObject ToJson(InputFile input) => new() { ["path"] = input.Path, ["sha256"] = input.Sha256 };

    private static string QuoteForShell(string argument)
    {
        if (argument.Length > 0 && argument.All(IsSafeInShell))
            return argument;

        var escaped = argument.Replace("'", @"'\''", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    private static bool IsSafeInShell(char character) =>
        char.IsAsciiLetterOrDigit(character) || "-_=./:,+".Contains(character, StringComparison.Ordinal);
}
