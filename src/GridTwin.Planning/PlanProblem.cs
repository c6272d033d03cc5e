using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>A site's model, built and ready to solve. A method may add rows and costs of its own first.</summary>
internal sealed class PlanProblem
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly PlanRequest _request;
    private readonly List<IFormulation> _formulations;

    public PlanProblem(PlanRequest request)
    {
        using var building = Telemetry.Traces.StartActivity("build");
        (_request, Context) = (request, new(request));
        _formulations = [.. Formulations.OfAssets(Context, _ => true), .. Formulations.OfSupply(Context)];
        if (request.Fixed is not { } decided)
            return;
        foreach (var variable in Model.Integers())
            Model.Bound(variable, decided[Model[variable].Label], decided[Model[variable].Label]);
    }

    public PlanContext Context { get; }

    public LinearModel Model => Context.Model;

    /// <summary>Null on an island.</summary>
    public GridFormulation? Grid => _formulations[^1] as GridFormulation;

    /// <summary>Always returns a plan: what cannot be met is named in its violations.</summary>
    public (Plan Plan, VariableValues Values) Solve()
    {
        IEnumerable<(Var, double)> Round(VariableValues relaxed) =>
            _formulations.SelectMany(part => part.Round(relaxed));
        var split = FleetDecomposition.Of(Model, _request.FewestCarsToSplit);
        var options = _request.Options with
        {
            TimeLimit = _request.Options.TimeLimit - Duration.FromTimeSpan(_clock.Elapsed),
        };
        var (best, bound, isWithinGap) = split is null
            ? new MilpSearch(Model, options, Round).Run()
            : new DantzigWolfeSolver(split, Model.Columns.Count, options, Round).Run();
        bound = double.IsFinite(bound) ? bound : Model.BoundFromRanges();

        // A solver that is stopped early may have nothing, or something worse than the simple plan.
        var candidates = best is null
            ? []
            : new List<(PlanDraft Draft, VariableValues Values, double Objective)>
            {
                Read(best.Values, best.Objective),
            };
        if (!isWithinGap)
            candidates.Add(Read(Model.Fallback(), null));
        var (draft, values, objective) = candidates.MinBy(candidate => candidate.Objective);

        var result = new SolveResult(!isWithinGap, SolverOptions.GapBetween(objective, bound), _clock.Elapsed);
        Telemetry.SolveSeconds.Record(result.Elapsed.TotalSeconds);
        Telemetry.Gap.Record(result.Gap);
        return (draft.ToPlan(result), values);
    }

    private (PlanDraft, VariableValues, double) Read(VariableValues values, double? knownObjective)
    {
        var draft = new PlanDraft(Context);
        foreach (var formulation in _formulations)
            formulation.Read(values, draft);
        return (
            draft,
            values,
            knownObjective ?? new Ledger(Context.Site with { Time = Context.Window }, draft.Trace).Objective
        );
    }
}
