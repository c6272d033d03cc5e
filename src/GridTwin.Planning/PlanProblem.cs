using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>A site's model, built and ready to solve. A method may add rows and costs of its own first.</summary>
internal sealed class PlanProblem
{
    // For a large fleet, reading the fallback plan takes longer than a saving below this share is worth.
    private const double GapNotWorthFallback = 0.01;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly PlanRequest _request;
    private readonly PlanContext _context;
    private readonly List<IFormulation> _formulations;
    private WarmStart? _warmStart;

    public PlanProblem(PlanRequest request)
    {
        using var building = Telemetry.Traces.StartActivity("build");
        _request = request;
        _context = PlanContext.ForSinglePlan(request);
        _formulations = Formulations.AddAssets(_context, isChosen: _ => true);
        _formulations.AddRange(Formulations.AddSupply(_context));
        if (request.FixedDecisions is { } decisions)
            FixIntegers(decisions);
    }

    public LinearModel Model => _context.Model;

    /// <summary>Null on an island.</summary>
    public GridFormulation? Grid => _formulations[^1] as GridFormulation;

    /// <summary>Always returns a plan: what cannot be met is named in its violations.</summary>
    public (Plan Plan, VariableValues Values) Solve()
    {
        var fleet = FleetDecomposition.Of(Model, _request.MinCarsToDecompose);
        var search = Search(fleet);
        var bound = double.IsFinite(search.Bound) ? search.Bound : Model.TrivialBound();
        var chosen = ChoosePlan(search, isLarge: fleet is not null);

        var gap = SolverOptions.GapBetween(chosen.Objective, bound);
        var isWithinGap = search.IsWithinGap || gap <= _request.Options.Gap;
        var hitTimeLimit = search.WasHurried || (!isWithinGap && search.IsOutOfTime);
        var result = new SolveResult(hitTimeLimit, gap, _clock.Elapsed)
        {
            IsStalled = !isWithinGap && !hitTimeLimit,
            Objective = chosen.Objective,
            Bound = bound,
            IsDecomposed = fleet?.Kind == FleetKind.Limited,
        };
        Telemetry.SolveSeconds.Record(result.Elapsed.TotalSeconds);
        Telemetry.Gap.Record(result.Gap);
        var plan = chosen.Draft.ToPlan(result) with
        {
            ChargePaths = _context.Curves.Read(chosen.Values),
            WarmStart = _warmStart,
        };
        return (plan, chosen.Values);
    }

    private void FixIntegers(IReadOnlyDictionary<Label, double> decisions)
    {
        foreach (var variable in Model.Integers())
            Model.Fix(variable, decisions[Model[variable].Label]);
    }

    private SearchResult Search(FleetDecomposition? fleet)
    {
        var round = Formulations.RoundingOf(_formulations);
        var options = _request.Options.After(_clock.Elapsed);
        if (fleet is not null)
            return FleetSearch.Run(fleet, options, round);

        var overlapsPrevious = _request.Previous?.Window.End > _request.Window.Start;
        var start = overlapsPrevious ? _request.Previous?.WarmStart?.In(Model, _context.Periods) : null;
        var search = new MilpSearch(Model, options, round) { Start = start };
        var result = search.Run();
        _warmStart = new WarmStart(Model, _context.Periods, search.RelaxedBasis);
        return result;
    }

    /// <summary>A search that is stopped early may have nothing, or something worse than the fallback plan.</summary>
    private CandidatePlan ChoosePlan(SearchResult search, bool isLarge)
    {
        if (search.Best is not { } best)
            return ReadFallback();

        var found = new CandidatePlan(Read(best.Values), best.Values, best.Objective);
        var isNearOptimum = SolverOptions.GapBetween(best.Objective, search.Bound) <= GapNotWorthFallback;
        if (search.IsWithinGap || (isLarge && isNearOptimum))
            return found;

        // The fallback plan's objective covers only the window, so it cannot be compared with one that looks ahead.
        if (_context.Periods.End > _context.Window.End)
            return found;

        var fallback = ReadFallback();
        return fallback.Objective < found.Objective ? fallback : found;
    }

    /// <summary>The plan in which cars charge at an even rate, stores stay idle and generators hold.</summary>
    private CandidatePlan ReadFallback()
    {
        var values = Model.FallbackValues();
        var draft = Read(values);
        var ledger = new Ledger(_context.Site with { Time = _context.Window }, draft.Trace);
        return new CandidatePlan(draft, values, ledger.Objective);
    }

    private PlanDraft Read(VariableValues values)
    {
        var draft = new PlanDraft(_context);
        foreach (var formulation in _formulations)
            formulation.Read(values, draft);
        draft.Finish();
        return draft;
    }

    private sealed record CandidatePlan(PlanDraft Draft, VariableValues Values, double Objective);
}
