namespace GridTwin.Planning;

/// <summary>How the solve for a plan ended.</summary>
/// <param name="HitTimeLimit">If false, the plan is within the gap that was asked for.</param>
/// <param name="Gap">How far the plan can be from the optimum, as in <see cref="SolverOptions.GapBetween"/>.</param>
/// <param name="Elapsed">The wall-clock time taken to build and solve the model.</param>
internal sealed record SolveResult(bool HitTimeLimit, double Gap, TimeSpan Elapsed)
{
    /// <summary>Null unless the plan was iterated.</summary>
    public Convergence? Convergence { get; init; }
}
