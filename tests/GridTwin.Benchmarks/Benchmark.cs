using System.Text.Json.Nodes;

namespace GridTwin.Benchmarks;

/// <summary>One command line to time, and the targets that it should meet.</summary>
/// <param name="Name">The name by which it is chosen.</param>
/// <param name="Command">The arguments, split at spaces. Paths are relative to the root of the checkout.</param>
/// <param name="DescribeResult">Gives a few words from the summary, which show that the work was done.</param>
internal sealed record Benchmark(string Name, string Command, Func<JsonNode, string> DescribeResult)
{
    /// <summary>Null for a benchmark that is only measured.</summary>
    public double? TargetSeconds { get; init; }

    public double? TargetMegabytes { get; init; }

    public double? MaxObjective { get; init; }

    public double? MinStepsPerSecond { get; init; }

    /// <summary>Whether a worker on loopback plays the runs, one at a time. Only the coordinator is measured.</summary>
    public bool HasWorker { get; init; }

    /// <summary>
    /// Whether the command is a Python script, which starts gridtwin itself and prints its own summary.
    /// </summary>
    public bool IsPython => Arguments[0].EndsWith(".py", StringComparison.Ordinal);

    /// <summary>
    /// For a command that only reads: the lines of a file to make, whose path is then its last argument.
    /// </summary>
    public IEnumerable<string>? InputLines { get; init; }

    /// <summary>Whether the example load manager is the controller. It needs Node.js, and is not measured.</summary>
    public bool HasBackend { get; init; }

    public string[] Arguments => Command.Split(' ');

    public bool IsMetBy(Measurement run)
    {
        // A comparison with null is false, so a target that is not set is never missed.
        var isTooSlow = run.Seconds > TargetSeconds || (double?)run.Summary["steps_per_second"] < MinStepsPerSecond;
        var usesTooMuchMemory = run.PeakMegabytes > TargetMegabytes;
        var isTooCostly = (double?)run.Summary["planned"]?["objective"] > MaxObjective;
        return !isTooSlow && !usesTooMuchMemory && !isTooCostly;
    }
}
