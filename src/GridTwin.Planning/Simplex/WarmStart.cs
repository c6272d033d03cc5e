namespace GridTwin.Planning;

/// <summary>
/// The optimal basis of a plan, by names and times. The plan that replaces it has mostly the same variables and rows
/// under other numbers, and is solved in a fraction of the pivots if it starts from here.
/// </summary>
internal sealed class WarmStart
{
    private readonly HashSet<Key> _basic;

    public WarmStart(LinearModel model, PlanPeriods periods, IReadOnlyList<int> basicVariables)
    {
        _basic = new HashSet<Key>(basicVariables.Count);
        foreach (var variable in basicVariables)
            _basic.Add(KeyOf(variable, model, periods));
    }

    /// <summary>The variables of another plan's model that were basic in this one.</summary>
    public IEnumerable<int> In(LinearModel model, PlanPeriods periods) =>
        Enumerable
            .Range(0, model.Columns.Count + model.Constraints.Count)
            .Where(variable => _basic.Contains(KeyOf(variable, model, periods)));

    private static Key KeyOf(int variable, LinearModel model, PlanPeriods periods)
    {
        var row = variable - model.Columns.Count;
        if (row >= 0)
            return KeyOf(model.Constraints[row].Label, isRow: true, periods);

        // A span that is under way, such as this month's peak, starts anew with each plan.
        ref readonly var column = ref model[new Var(variable)];
        var isUnderWay = column.SpansPeriods && column.Label.Period == 0;
        return KeyOf(isUnderWay ? column.Label with { Period = null } : column.Label, isRow: false, periods);
    }

    private static Key KeyOf(Label label, bool isRow, PlanPeriods periods)
    {
        var start = label.Period is { } period && period < periods.Count ? periods.At(period) : Instant.MinValue;
        return new Key(label.Name, label.Owner, start.ToUnixTimeTicks(), isRow);
    }

    private readonly record struct Key(string Name, string Owner, long StartTicks, bool IsRow);
}
