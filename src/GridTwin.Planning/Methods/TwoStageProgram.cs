using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// A two-stage stochastic program, solved as one model. The first stage is the set-points, which all scenarios share.
/// The second is the exchange with the grid, the curtailment and the shedding, which are chosen in each scenario.
/// The CVaR is linear in the form of Rockafellar and Uryasev: the value at risk, plus the expected excess over it
/// divided by the probability of the tail.
/// </summary>
internal sealed class TwoStageProgram
{
    private const double GapWithoutSolution = 1;

    private readonly RiskMeasure _risk;
    private readonly PlanContext _firstStage;
    private readonly LinearModel _model;
    private readonly List<IFormulation> _firstStageFormulations;

    private TwoStageProgram(PlanRequest request, IReadOnlyList<Scenario> scenarios, RiskMeasure risk)
    {
        _risk = risk;
        _firstStage = PlanContext.ForFirstStage(request);
        _model = _firstStage.Model;
        _firstStageFormulations = Formulations.AddAssets(_firstStage, asset => !IsUncertain(asset));
        AddLoadShifts();

        var valueAtRisk = AddValueAtRisk();
        foreach (var (index, scenario) in scenarios.Index())
        {
            var costs = AddSecondStage(scenario);
            if (valueAtRisk is { } threshold)
                AddTailExcess(index, scenario.Probability, costs, threshold);
        }
    }

    public static FirstStageDecisions Solve(PlanRequest request, IReadOnlyList<Scenario> scenarios, RiskMeasure risk)
    {
        var clock = Stopwatch.StartNew();
        var program = new TwoStageProgram(request, scenarios, risk);
        var model = program._model;
        var round = Formulations.RoundingOf(program._firstStageFormulations);
        var (best, bound, isWithinGap, isOutOfTime) = new MilpSearch(model, request.Options, round).Run();

        var decisions = model.DecisionsIn(best?.Values ?? model.FallbackValues());
        var gap = best is null ? GapWithoutSolution : SolverOptions.GapBetween(best.Objective, bound);
        var result = new SolveResult(HitTimeLimit: !isWithinGap && isOutOfTime, gap, clock.Elapsed)
        {
            IsStalled = !isWithinGap && !isOutOfTime,
        };
        return new FirstStageDecisions(decisions, result);
    }

    private static bool IsUncertain(Asset asset) => asset is Load or Renewable;

    /// <summary>
    /// Shifting load is a first-stage decision, so its limits and its daily balance come from the expected demand.
    /// That demand itself must not count, so it goes to copies of the buses, and its costs are set to zero.
    /// </summary>
    private void AddLoadShifts()
    {
        var firstIndex = _model.Columns.Count;
        Formulations.AddAssets(_firstStage.WithCopiedBuses(), asset => asset is Load);
        _model.ScaleCosts(firstIndex, factor: 0);
    }

    /// <summary>Returns null if the CVaR has no weight.</summary>
    private Var? AddValueAtRisk()
    {
        if (_risk.CvarWeight <= 0)
            return null;
        var label = new Label("value_at_risk", Island.Id);
        return _model.AddVariable(label, lower: double.NegativeInfinity, cost: _risk.CvarWeight);
    }

    /// <summary>Adds a scenario with its weight in the mean, and returns its costs without that weight.</summary>
    private List<LinearTerm> AddSecondStage(Scenario scenario)
    {
        var firstIndex = _model.Columns.Count;
        var context = _firstStage.ForScenario(scenario.Site);
        Formulations.AddAssets(context, IsUncertain);
        Formulations.AddSupply(context);

        var costs = _model.CostTerms(firstIndex);
        _model.ScaleCosts(firstIndex, scenario.Probability * (1 - _risk.CvarWeight));
        return costs;
    }

    /// <summary>Adds the amount by which a scenario's cost exceeds the value at risk.</summary>
    private void AddTailExcess(int scenarioIndex, double probability, List<LinearTerm> costs, Var valueAtRisk)
    {
        Label Named(string name) => new(name, Island.Id, scenarioIndex);

        var weight = _risk.CvarWeight * probability / (1 - _risk.Level);
        var excess = _model.AddVariable(Named("tail_excess"), cost: weight);
        _model.AtMost(Named("tail_cost"), 0).Minus(valueAtRisk).Minus(excess).PlusTerms(costs);
    }
}
