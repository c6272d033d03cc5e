using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>What the best plan for one set of inputs costs and emits.</summary>
internal sealed record Optimum(double Cost, double EmissionsKg, double OwedKwh, int Violations, SolveResult Solve)
{
    public static Optimum Of(Plan plan)
    {
        var ledger = plan.Ledger();
        var emissionsKg = ledger.EmissionsKg.Values.Sum();
        return new Optimum(ledger.TotalCost, emissionsKg, ledger.EvOwedKwh, plan.Violations.Count, plan.Solve);
    }
}

/// <summary>One of the points at which the two-point method solves the plan.</summary>
internal sealed record EstimatePoint(string Name, Concentration Concentration, int ClippedSteps, Optimum Optimum);

/// <summary>
/// Hong's two-point estimate method, checked against Monte Carlo. It solves the plan at two weighted points for each
/// uncertain input, which gives the mean and standard deviation of the optimum.
/// </summary>
/// <param name="Points">The optimum at each of the method's points.</param>
/// <param name="MonteCarlo">The optimum at random draws of the same inputs.</param>
/// <param name="Plan">The one plan that does best over all of the points.</param>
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
        var points = ParallelSolves.Map(inputs.Concentrations(), SolvePoint, parallel);
        var monteCarlo = ParallelSolves.Map([.. Enumerable.Range(1, draws)], SolveDraw, parallel);
        var plan = TwoStageProgram.Solve(request, inputs.Points(), risk).On(request);
        return new PointEstimateStudy(points, monteCarlo, plan);

        EstimatePoint SolvePoint(Concentration point)
        {
            var scenario = inputs.At(point);
            return new EstimatePoint(scenario.Name, point, inputs.ClippedSteps(point), Solve(scenario.Site));
        }

        Optimum SolveDraw(int number) => Solve(inputs.Draw(seed, number));

        Optimum Solve(Site site) => Optimum.Of(Planner.Solve(request with { Site = site }));
    }

    /// <summary>The mean and standard deviation of a figure, as the two-point method estimates them.</summary>
    public (double Mean, double Deviation) ByPoints(Func<Optimum, double> figure) =>
        TwoPointEstimate.Moments(Points.Select(point => (point.Concentration.Weight, figure(point.Optimum))));
}
