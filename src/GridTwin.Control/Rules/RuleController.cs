namespace GridTwin.Control;

/// <summary>Applies a rule at each step and whenever the site changes, and curtails what may not be exported.</summary>
internal sealed class RuleController(IRule rule, PriorKnowledge knowledge, double marginKw) : IController
{
    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        var budget = new PowerBudget(observation, knowledge.Network, marginKw);
        budget.ChargeVehicles();
        rule.Allocate(budget, observation);
        budget.CurtailSurplus();

        var nextStep = knowledge.Site.Time.NextBoundaryAfter(observation.Now);
        return ValueTask.FromResult(new Decision(budget.SetPoints, nextStep) { WatchesSite = true });
    }
}
