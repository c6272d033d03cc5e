using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Api;

/// <summary>The costs, metrics and violations of a finished run.</summary>
public sealed class RunResult
{
    internal RunResult(RunRecord record)
    {
        TotalCost = record.Outcome.TotalCost;
        Objective = record.Outcome.Objective;
        EvOwedKwh = record.Outcome.EvOwedKwh;
        Costs = record.Outcome.Costs;
        Metrics = Metric.Of(record);
        Violations = [.. record.Violations.Select(violation => new RunViolation(violation))];
    }

    public double TotalCost { get; }

    /// <summary>The total cost plus penalties, such as those for energy that cars did not get.</summary>
    public double Objective { get; }

    /// <summary>What the cars that are still parked at the end lack. The objective includes its value.</summary>
    public double EvOwedKwh { get; }

    /// <summary>The parts of the total cost, by name. Revenue is negative.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; }

    /// <summary>The metrics of <c>gridtwin stress</c> by name, except for the regret.</summary>
    public IReadOnlyDictionary<string, double> Metrics { get; }

    public IReadOnlyList<RunViolation> Violations { get; }
}
