namespace GridTwin.Control;

/// <summary>
/// Applies a rule at each step and whenever the site changes. It serves fleet vehicles, cars and batteries in that
/// order, runs the generators while there is no grid, and curtails what nothing can take.
/// </summary>
internal sealed class RuleController : IController
{
    private readonly IRule _rule;
    private readonly Func<Observation, PowerBudget> _newBudget;
    private readonly BatteryDispatch _batteries;
    private readonly IslandDispatch _island;
    private readonly PlugRota _plugs;
    private int _lastSetPoints;

    public RuleController(IRule rule, PriorKnowledge knowledge, double marginKw, Duration reserve)
    {
        _rule = rule;
        _newBudget = observation => new PowerBudget(
            observation,
            knowledge.Network,
            knowledge.Site.Time,
            marginKw,
            _lastSetPoints + 1
        );
        _batteries = new BatteryDispatch(knowledge, reserve);
        _island = new IslandDispatch(rule, _batteries, knowledge);
        _plugs = new PlugRota(knowledge.Site, rule.PlugOrder);
    }

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        observation = _plugs.Apply(observation);
        var budget = _newBudget(observation);
        var outlook = _island.OutlookFor(observation);
        var nextAt = budget.StepEnd;
        if (outlook is null)
            DispatchUnderImportLimit(budget, observation);
        else
            nextAt = DispatchWithGenerators(budget, observation, outlook);

        _lastSetPoints = budget.SetPoints.Count;
        var decision = new Decision(budget.SetPoints, Instant.Min(nextAt, _plugs.NextReview))
        {
            WatchesSite = true,
            IgnoresCarFlows = outlook is null && !budget.HasNestedLimits,
        };
        return ValueTask.FromResult(decision);
    }

    /// <summary>Returns when the choice of generators is next due.</summary>
    private Instant DispatchWithGenerators(PowerBudget budget, Observation observation, IslandOutlook outlook)
    {
        var (running, nextAt) = _island.Commit(_newBudget(observation), observation, outlook);
        if (outlook.IsIsland)
        {
            _island.Dispatch(budget, observation, outlook, running);
            budget.Finish();
        }
        else
        {
            DispatchUnderImportLimit(budget, observation);
        }

        // A generator that warms up, or waits for an outage, is told to run but is not counted on.
        foreach (var unit in running.Where(unit => !unit.DeliversAtOnce || !outlook.IsIsland))
            budget.SetPoints[unit.Generator.Id] = new SetPoint(unit.LowestKw);
        return nextAt;
    }

    private void DispatchUnderImportLimit(PowerBudget budget, Observation observation)
    {
        budget.ChargeVehicles();
        _rule.ChargeCars(budget, observation);
        _batteries.Dispatch(
            budget,
            _batteries.Observe(observation),
            _rule.BatteryTargetsUnder(budget.LimitKw, observation)
        );
        budget.Finish();
    }
}
