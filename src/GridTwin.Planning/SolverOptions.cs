namespace GridTwin.Planning;

/// <summary>A solve ends when it is within the relative gap of the optimum, or at the time limit.</summary>
internal sealed record SolverOptions(double Gap, Duration TimeLimit)
{
    public static SolverOptions Default { get; } = new(Gap: 1e-3, TimeLimit: Duration.FromSeconds(60));

    /// <summary>Where branch and bound gives up, after the same effort on every machine. Null is never.</summary>
    public int? MaxNodes { get; init; }

    /// <summary>Whether a large model goes to the dual simplex, which is faster for a long run of few assets.</summary>
    public bool PrefersSimplex { get; init; }

    /// <summary>How far an objective is above a bound, relative to its size, or to 1 if it is smaller.</summary>
    public static double GapBetween(double objective, double bound) =>
        Math.Max(0, objective - bound) / Math.Max(1, Math.Abs(objective));

    /// <summary>The options for the rest of a solve that has taken this long so far.</summary>
    public SolverOptions After(TimeSpan elapsed) =>
        this with
        {
            TimeLimit = TimeLimit - Duration.FromTimeSpan(elapsed),
        };
}
