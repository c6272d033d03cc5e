using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>One command line, and what it should stay within.</summary>
/// <param name="Name">By which it is chosen.</param>
/// <param name="Command">Its words are split at spaces. Paths are from the root of the checkout.</param>
/// <param name="TargetSeconds">Null where it is only measured.</param>
/// <param name="Result">A few words from its summary, which show that the work was done.</param>
internal sealed record Benchmark(string Name, string Command, double? TargetSeconds, Func<JsonNode, string> Result)
{
    public static IReadOnlyList<Benchmark> All { get; } =
    [
        new("aluisio-iterated", "plan twins/aluisio-2019.yaml", 3, summary => $"{summary["iterations"]?.AsArray().Count} solves, converged: {summary["converged"]}"),
        new("qi-scenarios", "study scenarios twins/qi-2023.yaml --runs 0", 3, summary => $"{summary["scenarios"]?.AsArray().Count} scenarios, {summary["status"]}"),
        new("marzoghi-front", "study interval twins/marzoghi-2019.yaml --runs 0", 60, summary => $"{summary["front"]?.AsArray().Count} points, {summary["status"]}"),
    ];

    public string[] Arguments => Command.Split(' ');
}
