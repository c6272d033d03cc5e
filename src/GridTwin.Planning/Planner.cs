using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>Makes the cheapest plan for a site and a window, by mixed-integer linear programming.</summary>
internal static class Planner
{
    /// <summary>Always returns a plan: what cannot be met is named in its violations.</summary>
    public static Plan Solve(PlanRequest request)
    {
        using var planning = Telemetry.Traces.StartActivity("plan", ActivityKind.Internal, request.Parent);
        planning?.SetTag("gridtwin.window.start", Text.Utc(request.Window.Start));

        if (request.Method is { } method)
            return method(request with { Method = null });
        if (request.Site.Iteration is { } settings)
            return IteratedPlan.Solve(request, settings);
        return MinimumPowerPlan.Solve(request).Plan;
    }

    /// <summary>The request's model as text that other solvers read.</summary>
    public static string Export(PlanRequest request, ModelFormat format) =>
        OrToolsModel.Export(new PlanProblem(request with { HasMinimumPowerBinaries = true }).Model, format);
}
