namespace GridTwin.Planning;

/// <summary>Where something runs: a car or an asset, in one step, drawing (1) or supplying (−1).</summary>
internal readonly record struct OperatingPoint(string Owner, int Step, int Direction);

/// <summary>One solve of an iterated plan: its objective, and how far all powers moved from the solve before.</summary>
internal sealed record Iteration(double Objective, double? ChangeKwh);

internal sealed record Convergence(IReadOnlyList<Iteration> Iterations, bool HasConverged);

/// <summary>
/// Solves again and again, each time with every efficiency taken at the power of the plan before. Left alone, power would
/// hop between steps for ever, so a change costs a little at first and twice as much in each further solve.
/// </summary>
internal static class IteratedPlan
{
    // As shares of the penalty for a kWh of shortfall, which is a hundred times the site's highest rate.
    private const double FirstChangeCost = 2e-5;
    private const double MostChangeCost = 0.1;

    public static Plan Solve(PlanRequest request, IterationSettings iterating)
    {
        var operatingKw = new Dictionary<OperatingPoint, double>();
        var (plan, _) = new PlanProblem(request with { OperatingKw = operatingKw }).Solve();
        var (iterations, elapsed) = (new List<Iteration> { new(plan.Ledger().Objective, null) }, plan.Solve.Elapsed);
        var hasConverged = request.Site.Assets.All(asset => asset.Equals(asset.Without(PlantEffects.Losses)));
        while (!hasConverged && iterations.Count < iterating.MostIterations && !plan.Solve.HitTimeLimit)
        {
            foreach (var (point, kw) in plan.OperatingKw)
                operatingKw[point] = kw;
            var (next, _) = new PlanProblem(
                request with
                {
                    OperatingKw = operatingKw,
                    Previous = plan,
                    ChangeCostPerKwh =
                        request.Site.Penalties.Shortfall
                        * Math.Min(MostChangeCost, FirstChangeCost * Math.Pow(2, iterations.Count - 1)),
                    Options = request.Options with
                    {
                        TimeLimit = request.Options.TimeLimit - Duration.FromTimeSpan(elapsed),
                    },
                }
            ).Solve();
            elapsed += next.Solve.Elapsed;
            if (next.Solve.HitTimeLimit)
            {
                plan = plan with { Solve = plan.Solve with { HitTimeLimit = true } };
                break;
            }

            var changeKwh =
                plan.OperatingKw.Keys.Union(next.OperatingKw.Keys)
                    .Sum(point =>
                        Math.Abs(next.OperatingKw.GetValueOrDefault(point) - plan.OperatingKw.GetValueOrDefault(point))
                    ) * request.Window.StepHours;
            iterations.Add(new(next.Ledger().Objective, changeKwh));
            (plan, hasConverged) = (next, changeKwh <= iterating.ToleranceKwh);
        }

        return plan with
        {
            Solve = plan.Solve with { Elapsed = elapsed, Convergence = new(iterations, hasConverged) },
        };
    }
}
