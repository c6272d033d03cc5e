using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Api;

/// <summary>What a run came to.</summary>
public sealed class RunResult
{
    internal RunResult(RunRecord record)
    {
        (TotalCost, Objective, Costs, Metrics) = (
            record.Outcome.TotalCost,
            record.Outcome.Objective,
            record.Outcome.Costs,
            Metric.Of(record)
        );
        Violations = [.. record.Violations.Select(violation => new RunViolation(violation))];
    }

    public double TotalCost { get; }

    /// <summary>The cost plus the penalties for what was missed.</summary>
    public double Objective { get; }

    /// <summary>The ledger's lines, revenue negative.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; }

    /// <summary>The metrics of <c>gridtwin stress</c> by name, but for the regret.</summary>
    public IReadOnlyDictionary<string, double> Metrics { get; }

    public IReadOnlyList<RunViolation> Violations { get; }
}

/// <summary>As in <c>summary.json</c>.</summary>
public sealed class RunViolation
{
    private readonly Violation _violation;

    internal RunViolation(Violation violation) => _violation = violation;

    public string Asset => _violation.Asset;

    public string Kind => _violation.Kind;

    public DateTimeOffset Start => _violation.Start.ToDateTimeOffset();

    public DateTimeOffset End => _violation.End.ToDateTimeOffset();

    /// <summary>The excess, in <see cref="Unit"/>.</summary>
    public double Worst => _violation.Worst;

    public string Unit => _violation.Unit;

    public string Cause => _violation.Cause;
}
