namespace GridTwin.Planning;

/// <summary>How the solve for a plan ended.</summary>
/// <param name="HitTimeLimit">The time was up before the plan was within the gap that was asked for.</param>
/// <param name="Gap">How far the plan can be from the optimum, as in <see cref="SolverOptions.GapBetween"/>.</param>
/// <param name="Elapsed">The wall-clock time taken to build and solve the model.</param>
internal sealed record SolveResult(bool HitTimeLimit, double Gap, TimeSpan Elapsed)
{
    /// <summary>The search ended outside the gap before its time was up.</summary>
    public bool IsStalled { get; init; }

    /// <summary>Null unless the plan was iterated.</summary>
    public Convergence? Convergence { get; init; }
}
