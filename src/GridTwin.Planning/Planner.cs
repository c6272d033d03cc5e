using System.Diagnostics;

namespace GridTwin.Planning;

internal static class Planner
{
    /// <summary>Always returns a plan: what cannot be met is named in its violations.</summary>
    public static Plan Solve(PlanRequest request)
    {
        using var planning = Telemetry
            .Traces.StartActivity("plan", ActivityKind.Internal, request.Parent)
            ?.SetTag("gridtwin.window.start", Text.Utc(request.Window.Start));
        if (request.Method is { } method)
            return method(request with { Method = null });
        return request.Site.Iteration is { } iterating
            ? IteratedPlan.Solve(request, iterating)
            : new PlanProblem(request).Solve().Plan;
    }

    public static string Export(PlanRequest request, ModelFormat format) =>
        OrToolsModel.Export(new PlanProblem(request).Model, format);
}
