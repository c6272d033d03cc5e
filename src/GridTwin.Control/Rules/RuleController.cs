namespace GridTwin.Control;

/// <summary>A way of sharing out the power that the grid limit leaves.</summary>
internal interface IRule
{
    void Allocate(PowerBudget budget, Observation observation);
}

/// <summary>Applies a rule at each step and whenever the site changes, and curtails what may not be exported.</summary>
internal sealed class RuleController(IRule rule, PriorKnowledge knowledge, double marginKw) : IController
{
    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var budget = new PowerBudget(observation, knowledge.Network, marginKw);
        budget.ChargeVehicles();
        rule.Allocate(budget, observation);
        budget.CurtailSurplus();
        return new(
            new Decision(budget.SetPoints, knowledge.Site.Time.NextBoundaryAfter(observation.Now))
            {
                WatchesSite = true,
            }
        );
    }
}
