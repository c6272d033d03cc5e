namespace GridTwin.Planning;

/// <summary>A plan, and the request with the periods and the pattern that gave it.</summary>
internal sealed record SolvedRequest(Plan Plan, PlanRequest Request)
{
    /// <summary>One solve, with what is left of the request's options.</summary>
    public static SolvedRequest Of(PlanRequest request, SolverOptions options) =>
        new(new PlanProblem(request with { Options = options }).Solve().Plan, request);

    public SolvedRequest With(SolveResult solve) => this with { Plan = Plan with { Solve = solve } };
}
