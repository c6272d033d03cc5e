using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>What the best plan for one picture of the site costs and emits.</summary>
internal sealed record Optimum(double Cost, double EmissionsKg, int Violations, SolveResult Solve)
{
    public static Optimum Of(Plan plan) =>
        new(plan.Ledger().TotalCost, plan.Ledger().EmissionsKg.Values.Sum(), plan.Violations.Count, plan.Solve);
}

internal sealed record EstimatePoint(string Name, Concentration Concentration, int ClippedSteps, Optimum Optimum);

/// <summary>The optimum at the two-point method's points and at random draws of the same inputs, and the one plan that does best over the points.</summary>
internal sealed record PointEstimateStudy(
    IReadOnlyList<EstimatePoint> Points,
    IReadOnlyList<Optimum> MonteCarlo,
    Plan Plan
)
{
    public const int DefaultDraws = 100;

    public static PointEstimateStudy Of(
        PlanRequest request,
        int draws,
        RiskMeasure risk,
        int seed,
        ParallelOptions parallel
    )
    {
        var inputs = new GroupedInputs(request.Site);
        Optimum Solve(Site site) => Optimum.Of(Planner.Solve(request with { Site = site }));
        return new(
            ParallelSolves.Map(
                inputs.Concentrations(),
                point => new EstimatePoint(
                    inputs.At(point).Name,
                    point,
                    inputs.ClippedSteps(point),
                    Solve(inputs.At(point).Site)
                ),
                parallel
            ),
            ParallelSolves.Map([.. Enumerable.Range(1, draws)], number => Solve(inputs.Draw(seed, number)), parallel),
            TwoStageProgram.Solve(request, inputs.Points(), risk).On(request)
        );
    }

    public (double Mean, double Deviation) ByPoints(Func<Optimum, double> figure) =>
        TwoPointEstimate.Moments(Points.Select(point => (point.Concentration.Weight, figure(point.Optimum))));
}
