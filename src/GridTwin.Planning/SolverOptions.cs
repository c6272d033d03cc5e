namespace GridTwin.Planning;

/// <summary>A solve ends when it is within the relative gap of the optimum, or at the time limit.</summary>
internal sealed record SolverOptions(double Gap, Duration TimeLimit)
{
    public static SolverOptions Default { get; } = new(1e-3, Duration.FromSeconds(60));

    /// <summary>Relative to the objective, or to 1 where the objective is smaller.</summary>
    public static double GapBetween(double objective, double bound) =>
        Math.Max(0, objective - bound) / Math.Max(1, Math.Abs(objective));
}
