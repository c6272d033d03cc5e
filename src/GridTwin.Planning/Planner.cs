using System.Diagnostics;

namespace GridTwin.Planning;

internal static class Planner
{
    /// <summary>Always returns a plan: what cannot be met is named in its violations.</summary>
    public static Plan Solve(PlanRequest request)
    {
        using var planning = Telemetry.Traces.StartActivity("plan", ActivityKind.Internal, request.Parent)?.SetTag("gridtwin.window.start", Text.Utc(request.Window.Start));
        var clock = Stopwatch.StartNew();
        var (context, formulations) = Formulate(request);
        var options = request.Options with { TimeLimit = request.Options.TimeLimit - Duration.FromTimeSpan(clock.Elapsed) };
        var (best, bound, isWithinGap) = new Search(context.Model, options, relaxed => formulations.SelectMany(part => part.Round(relaxed))).Run();

        (PlanDraft Draft, double Objective) Read(Values values, double? knownObjective)
        {
            var read = new PlanDraft(context.Site, request.Window);
            foreach (var formulation in formulations) formulation.Read(values, read);
            return (read, knownObjective ?? new Ledger(context.Site with { Time = request.Window }, read.Trace).Objective);
        }

        // A solver that is stopped early may have nothing, or something worse than the simple plan.
        var candidates = best is null ? [] : new List<(PlanDraft Draft, double Objective)> { Read(best.Values, best.Objective) };
        if (!isWithinGap) candidates.Add(Read(new([.. context.Model.Columns.Select(column => column.Fallback)]), null));
        var (draft, objective) = candidates.MinBy(candidate => candidate.Objective);
        var result = new SolveResult(!isWithinGap, SolverOptions.GapBetween(objective, bound), clock.Elapsed);
        Telemetry.SolveSeconds.Record(result.Elapsed.TotalSeconds);
        Telemetry.Gap.Record(result.Gap);
        return draft.ToPlan(result);
    }

    public static string Export(PlanRequest request, ModelFormat format) => OrToolsModel.Export(Formulate(request).Context.Model, format);

    private static (PlanContext Context, List<IFormulation> Formulations) Formulate(PlanRequest request)
    {
        using var building = Telemetry.Traces.StartActivity("build");
        var context = new PlanContext(request);
        var formulations = context.Site.Assets.Where(asset => asset is not Grid).Select(asset => Formulate(asset, context)).ToList();

        // The grid comes last, since it takes whatever the others leave.
        formulations.Add(context.Site.Grid is { } grid ? new GridFormulation(grid, context) : new IslandFormulation(context));
        return (context, formulations);
    }

    private static IFormulation Formulate(Asset asset, PlanContext context) => asset switch
    {
        Load load => new LoadFormulation(load, context),
        Renewable renewable => new RenewableFormulation(renewable, context),
        Battery battery => new BatteryFormulation(battery, context),
        CarPark park => new CarParkFormulation(park, context),
        Generator generator => new GeneratorFormulation(generator, context),
        Hydrogen hydrogen => new HydrogenFormulation(hydrogen, context),
        _ => throw new NotSupportedException($"The planner has no formulation for {asset.Type}."),
    };
}
