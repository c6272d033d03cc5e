namespace GridTwin.Simulation;

/// <summary>What one step added to the ledger's lines, and the parts of violations that lie in it.</summary>
internal sealed record StepAccount(
    IReadOnlyDictionary<string, double> Costs,
    IReadOnlyDictionary<string, double> Penalties,
    IReadOnlyList<Violation> Violations
)
{
    /// <summary>The negative of what the step added to the objective.</summary>
    public required double Reward { get; init; }

    /// <summary>The step between two ledgers. Without an earlier one it is the first, which gets all so far.</summary>
    public static StepAccount Between(Ledger? earlier, Ledger later, IReadOnlyList<Violation> violations) =>
        new(Changes(earlier?.Costs, later.Costs), Changes(earlier?.Penalties, later.Penalties), violations)
        {
            Reward = (earlier?.Objective ?? 0) - later.Objective,
        };

    private static Dictionary<string, double> Changes(
        IReadOnlyDictionary<string, double>? earlier,
        IReadOnlyDictionary<string, double> later
    ) => later.ToDictionary(line => line.Key, line => line.Value - (earlier?.GetValueOrDefault(line.Key) ?? 0));
}
