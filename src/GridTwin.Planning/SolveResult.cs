namespace GridTwin.Planning;

/// <summary>How the solve for a plan ended.</summary>
/// <param name="HitTimeLimit">
/// The time was up before the plan was within the gap that was asked for, or it cut a step of the search short.
/// </param>
/// <param name="Gap">How far the plan can be from the optimum, as in <see cref="SolverOptions.GapBetween"/>.</param>
/// <param name="Elapsed">The wall-clock time taken to build and solve the model.</param>
internal sealed record SolveResult(bool HitTimeLimit, double Gap, TimeSpan Elapsed)
{
    /// <summary>The search ended outside the gap before its time was up.</summary>
    public bool IsStalled { get; init; }

    /// <summary>The model's objective, with the value of what is left after the plan.</summary>
    public double Objective { get; init; }

    /// <summary>No solution of the model has a lower objective.</summary>
    public double Bound { get; init; }

    /// <summary>Whether each car was solved by itself, and so has kept its minimum power where it could.</summary>
    public bool IsDecomposed { get; init; }

    /// <summary>Null unless the plan was iterated.</summary>
    public Convergence? Convergence { get; init; }

    /// <summary>Null unless the plan is the genetic algorithm's, which proves nothing about its gap.</summary>
    public int? Generations { get; init; }

    /// <summary>The same solution, judged by another bound.</summary>
    public SolveResult Against(double bound, SolverOptions options)
    {
        var gap = SolverOptions.GapBetween(Objective, bound);
        return this with { Bound = bound, Gap = gap, IsStalled = !HitTimeLimit && gap > options.Gap };
    }
}
