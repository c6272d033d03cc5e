using GridTwin.Control;
using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A plan, and what the plant makes of it when nothing differs but the physics.</summary>
internal sealed record PlayedPlan(string Name, Plan Plan, RunRecord Run)
{
    /// <summary>The sum over all steps and assets of how far each energy is from the plan's.</summary>
    public double DeviationKwh => Run.Site.Assets.Sum(DeviationKwhOf);

    private double DeviationKwhOf(Asset asset)
    {
        var realisedKwh = Run.Outcome.Trace[asset.Id][Quantity.EnergyKwh];
        var plannedKwh = Plan.Trace[asset.Id][Quantity.EnergyKwh];
        return realisedKwh.Zip(plannedKwh, (realised, planned) => Math.Abs(realised - planned)).Sum();
    }
}

/// <summary>
/// Shows what iterating the planner against the plant's nonlinear physics gains. It makes a one-shot plan and an
/// iterated plan, and plays both without any uncertainty.
/// </summary>
internal static class IterationStudy
{
    /// <summary>Returns the one-shot plan, then the iterated one.</summary>
    public static Task<PlayedPlan[]> RunAsync(Twin twin, StudyContext context)
    {
        var request = context.RequestFor(twin);
        var world = new World(context.Seed, Expected: request.Site, Actual: request.Site);
        (string Name, Func<Plan> Solve)[] methods =
        [
            ("one-shot", () => Planner.Solve(request with { Site = request.Site with { Iteration = null } })),
            ("iterated", () => IteratedPlan.Solve(request, request.Site.Iteration ?? IterationSettings.Default)),
        ];
        return context.Workers.MapAsync(methods, SolveAndPlayAsync, context.Cancellation);

        async Task<PlayedPlan> SolveAndPlayAsync(Simulator simulator, (string Name, Func<Plan> Solve) method)
        {
            var plan = method.Solve();
            var controller = SinglePlans.Following(plan);
            var run = await simulator.PlayAsync(world, controller, context.Cancellation).ConfigureAwait(false);
            return new PlayedPlan(method.Name, plan, run);
        }
    }
}
