using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace GridTwin.Reporting;

/// <summary>What was asked for, and so what repeats it.</summary>
/// <param name="Arguments">The command line that repeats it from within its folder.</param>
/// <param name="Seed">The first seed.</param>
/// <param name="ResolvedYaml">The twin, with overrides applied.</param>
/// <param name="Inputs">The twin file first, then all other files that were read.</param>
internal sealed record Provenance(IReadOnlyList<string> Arguments, int Seed, string ResolvedYaml, IReadOnlyList<InputFile> Inputs)
{
    public const string ResolvedTwinFile = "resolved-twin.yaml";

    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Null for a plan.</summary>
    public string? Controller { get; init; }

    /// <summary>The same for runs that must give the same results, so that publishing one twice is harmless.</summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\n', [Version, ResolvedYaml, .. Arguments, .. Inputs.Skip(1).Select(input => input.Sha256)]))))[..12];

    public string Subject => (Controller ?? "plan") + (Arguments.Contains("--ideal") ? " (ideal)" : "");

    /// <summary>A command as it can be pasted into a POSIX shell.</summary>
    public static string CommandLine(IEnumerable<string> arguments) => string.Join(' ', arguments.Prepend("gridtwin").Select(argument =>
        argument.Length > 0 && argument.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_=./:,+".Contains(letter, StringComparison.Ordinal))
            ? argument
            : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'"));

    public JsonObject ToJson() => new()
    {
        ["format"] = Summary.Format,
        ["version"] = Version,
        ["run"] = Id,
        ["seed"] = Seed,
        ["arguments"] = Json.Array(Arguments, argument => argument),
        ["inputs"] = Json.Array(Inputs, input => new JsonObject { ["path"] = input.Path, ["sha256"] = input.Sha256 }),
    };
}
