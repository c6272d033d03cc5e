using GridTwin.Control;
using GridTwin.Planning;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>A plan, and what the plant makes of it when nothing differs but the physics.</summary>
internal sealed record PlayedPlan(string Name, Plan Plan, RunRecord Run)
{
    /// <summary>The sum over all steps and assets of how far each power is from the plan's.</summary>
    public double DeviationKwh =>
        Run.Site.Assets.Sum(asset =>
            Run.Outcome.Trace[asset.Id][Quantity.EnergyKwh]
                .Zip(Plan.Trace[asset.Id][Quantity.EnergyKwh], (realised, planned) => Math.Abs(realised - planned))
                .Sum()
        );
}

internal static class IterationStudy
{
    /// <summary>The one-shot plan, then the iterated one.</summary>
    public static Task<PlayedPlan[]> RunAsync(Twin twin, StudyContext bench)
    {
        var request = bench.RequestFor(twin);
        (string Name, Func<Plan> Make)[] ways =
        [
            ("one-shot", () => Planner.Solve(request with { Site = request.Site with { Iteration = null } })),
            ("iterated", () => IteratedPlan.Solve(request, request.Site.Iteration ?? IterationSettings.Default)),
        ];
        return bench.Workers.MapAsync(
            ways,
            async (simulator, way) =>
            {
                var plan = way.Make();
                return new PlayedPlan(
                    way.Name,
                    plan,
                    await simulator
                        .PlayAsync(
                            new(bench.Seed, request.Site, request.Site),
                            SinglePlans.Following(plan),
                            bench.Cancellation
                        )
                        .ConfigureAwait(false)
                );
            },
            bench.Cancellation
        );
    }
}
