using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Reporting;

/// <summary>What was asked for, and so what repeats a run or a plan. A plan has no controller.</summary>
internal sealed record Provenance(int Seed, SolverOptions Solver, ControllerOptions? Controller, bool Ideal, string ResolvedYaml, IReadOnlyList<InputFile> Inputs)
{
    public const string ResolvedTwinFile = "resolved-twin.yaml";

    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>The same for runs that must give the same results, so that publishing one twice is harmless.</summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\n', [Version, ResolvedYaml, .. Arguments(), .. Inputs.Skip(1).Select(input => input.Sha256)]))))[..12];

    public JsonObject ToJson() => new()
    {
        ["format"] = Summary.Format,
        ["version"] = Version,
        ["run"] = Id,
        ["seed"] = Seed,
        ["arguments"] = new JsonArray([.. Arguments().Select(argument => JsonValue.Create(argument))]),
        ["inputs"] = new JsonArray([.. Inputs.Select(input => new JsonObject { ["path"] = input.Path, ["sha256"] = input.Sha256 })]),
    };

    /// <summary>The command line that repeats it from within the run folder.</summary>
    public IEnumerable<string> Arguments()
    {
        List<string> arguments = Controller is null ? ["plan", ResolvedTwinFile] : ["run", ResolvedTwinFile, "--controller", Controller.Name];
        if (Ideal) arguments.Add("--ideal");
        if (Controller?.Horizon is { } horizon) arguments.AddRange("--horizon", Text.Span(horizon));
        if (Controller?.ReplanEvery is { } interval) arguments.AddRange("--replan-every", Text.Span(interval));
        return [.. arguments, "--seed", FormattableString.Invariant($"{Seed}"), "--gap", FormattableString.Invariant($"{Solver.Gap}"), "--time-limit", Text.Span(Solver.TimeLimit)];
    }
}
