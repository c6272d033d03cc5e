namespace GridTwin.Planning;

/// <summary>A feasible solution of a model.</summary>
/// <param name="Values">The value of each variable.</param>
/// <param name="Objective">What it costs.</param>
/// <param name="Bound">A lower bound on the cost of any solution.</param>
/// <param name="IsProven">Whether the solver proved it to be within the gap that it was given.</param>
internal sealed record Solution(VariableValues Values, double Objective, double Bound, bool IsProven);

/// <summary>How a search for a model's optimum ended.</summary>
/// <param name="Best">Null if no solution was found in time.</param>
/// <param name="Bound">A lower bound on the cost of any solution. It holds even if none was found.</param>
/// <param name="IsWithinGap">Whether the best solution is known to be within the gap that was asked for.</param>
/// <param name="IsOutOfTime">Whether the search had no time left when it ended.</param>
internal sealed record SearchResult(Solution? Best, double Bound, bool IsWithinGap, bool IsOutOfTime)
{
    /// <summary>The time limit made it cut a step short, so another search may find another solution.</summary>
    public bool WasHurried { get; init; }
}
