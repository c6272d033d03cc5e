namespace GridTwin.Planning;

/// <summary>Identifies a power in a plan: that of one car or asset, in one period and one direction.</summary>
internal readonly record struct OperatingPoint(string Owner, int Period, BusDirection Direction);

/// <summary>One solve of an iterated plan: its objective, and how far all powers moved from the solve before.</summary>
internal sealed record Iteration(double Objective, double? ChangeKwh);

/// <summary>The solves of an iterated plan, and whether its powers settled.</summary>
internal sealed record Convergence(IReadOnlyList<Iteration> Iterations, bool HasConverged);

/// <summary>
/// Plans with efficiency curves by successive linearisation: each solve takes every efficiency at the power of the
/// plan before. Left alone, power would hop between periods for ever, so a change costs a little at first and twice as
/// much in each further solve.
/// </summary>
internal static class IteratedPlan
{
    // These are shares of the penalty for a kWh of shortfall, which is a hundred times the site's highest rate.
    private const double FirstChangeCostShare = 2e-5;
    private const double MaxChangeCostShare = 0.1;

    public static Plan Solve(PlanRequest request, IterationSettings settings)
    {
        // A power that stops flowing keeps the efficiency at which it last ran.
        var operatingKw = new Dictionary<OperatingPoint, double>();
        var (plan, settled) = MinimumPowerPlan.Solve(request with { OperatingKw = operatingKw });
        List<Iteration> iterations = [new Iteration(plan.Ledger().Objective, ChangeKwh: null)];
        var elapsed = plan.Solve.Elapsed;
        var hitTimeLimit = plan.Solve.HitTimeLimit;
        var hasConverged = IsLinear(request.Site);

        while (!hasConverged && !hitTimeLimit && iterations.Count < settings.MaxIterations)
        {
            foreach (var (point, kw) in plan.OperatingKw)
                operatingKw[point] = kw;
            var nextRequest = settled with
            {
                Previous = plan,
                ChangeCostPerKwh = ChangeCostPerKwh(request.Site, solvesSoFar: iterations.Count),
                Options = request.Options.After(elapsed),
            };
            var (next, _) = new PlanProblem(nextRequest).Solve();
            elapsed += next.Solve.Elapsed;
            hitTimeLimit = next.Solve.HitTimeLimit;
            if (hitTimeLimit)
                break;

            var changeKwh = TotalChangeKwh(plan, next);
            iterations.Add(new Iteration(next.Ledger().Objective, changeKwh));
            hasConverged = changeKwh <= settings.ToleranceKwh;
            plan = next;
        }

        var result = plan.Solve with
        {
            HitTimeLimit = hitTimeLimit,
            Elapsed = elapsed,
            Convergence = new Convergence(iterations, hasConverged),
        };
        return plan with { Solve = result };
    }

    /// <summary>Whether no asset has losses that the first solve leaves out.</summary>
    private static bool IsLinear(Site site) =>
        site.Assets.All(asset => asset.Equals(asset.WithoutEffects(PlantEffects.Losses)));

    private static double ChangeCostPerKwh(Site site, int solvesSoFar)
    {
        var share = Math.Min(MaxChangeCostShare, FirstChangeCostShare * Math.Pow(2, solvesSoFar - 1));
        return site.Penalties.Shortfall * share;
    }

    private static double TotalChangeKwh(Plan before, Plan after)
    {
        double ChangeKw(OperatingPoint point) =>
            Math.Abs(after.OperatingKw.GetValueOrDefault(point) - before.OperatingKw.GetValueOrDefault(point));

        return before
            .OperatingKw.Keys.Union(after.OperatingKw.Keys)
            .Sum(point => ChangeKw(point) * after.Periods.Hours(point.Period));
    }
}
