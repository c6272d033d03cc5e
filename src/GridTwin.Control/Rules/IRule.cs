namespace GridTwin.Control;

/// <summary>A way of sharing out the power that is left under the grid's limit and the feeders' ratings.</summary>
internal interface IRule
{
    void Allocate(PowerBudget budget, Observation observation);
}
