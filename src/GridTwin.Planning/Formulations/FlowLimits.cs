namespace GridTwin.Planning;

/// <summary>
/// Keeps the flow through the grid connection or a feeder within its limits at every instant of a step, and also when
/// the reserve is called. Inward is towards the bus that it supplies.
/// </summary>
internal sealed class FlowLimits(string owner, Bus bus, double[] maxInKw, double[] maxOutKw, PlanContext context)
{
    // A part is penalised as if it were at least a tenth of its step, so that exceeding a limit briefly never pays.
    private const int MaxPenalisedPartsPerStep = 10;

    private readonly StepParts[] _parts = context.EachStep(bus.PartsOf);

    public double[] MaxInKw => maxInKw;

    public double[] MaxOutKw => maxOutKw;

    /// <summary>
    /// Adds the rows for one step. The two flows are the step's means as far as they are within the limits: the caller
    /// has its own penalty for a mean that exceeds them.
    /// </summary>
    public void AddRows(int step, Var inward, Var outward)
    {
        if (bus.ReservesIn(step).Count > 0)
            LeaveRoomForReserve(step, inward, outward);
        if (CanPartExceedLimit(step))
            LimitParts(step, inward, outward);
    }

    /// <summary>The inward flow in each part of a step under a solution, given the step's mean.</summary>
    public IEnumerable<(Instant From, Instant To, double Kw)> FlowsIn(int step, double meanKw, VariableValues values)
    {
        var kw = meanKw;
        foreach (var part in _parts[step].Each())
        {
            kw += part.Change.Sum(term => term.Factor * values[term.Variable]);
            yield return (part.From, part.To, kw);
        }
    }

    private void LeaveRoomForReserve(int step, Var inward, Var outward)
    {
        var room = context.Model.AtMost(new Label("reserve_room", owner, step), maxOutKw[step]);
        room.Plus(outward).Minus(inward).PlusSumOf(bus.ReservesIn(step));
    }

    private bool CanPartExceedLimit(int step)
    {
        var swingKw = _parts[step].MaxSwingKw(context.Model);
        if (swingKw <= 0)
            return false;

        var (minDrawKw, maxDrawKw) = bus.DrawRange(step);
        return maxDrawKw + swingKw > maxInKw[step] || swingKw - minDrawKw > maxOutKw[step];
    }

    /// <summary>Each part's flow is the flow before it plus its change. What exceeds a limit is penalised.</summary>
    private void LimitParts(int step, Var inward, Var outward)
    {
        var model = context.Model;
        LinearTerm[] flowBefore = [new(inward, Factor: 1), new(outward, Factor: -1)];
        foreach (var (index, part) in _parts[step].Each().Index())
        {
            Label Named(string name) => new($"{name}{index}", owner, step);

            var penalisedHours = Math.Max(part.From.HoursUntil(part.To), context.StepHours / MaxPenalisedPartsPerStep);
            var penalty = context.Site.Penalties.GridLimit * penalisedHours;
            var withinLimits = model.AddVariable(Named("grid_part_flow"), -maxOutKw[step], maxInKw[step]);
            var excessIn = model.AddSlack(Named("grid_part_over"), penalty);
            var excessOut = model.AddSlack(Named("grid_part_under"), penalty);
            LinearTerm[] flow = [new(withinLimits, Factor: 1), new(excessIn, Factor: 1), new(excessOut, Factor: -1)];

            var expectedFlow = flowBefore.Concat(part.Change);
            model.Equal(Named("grid_part"), 0).PlusTerms(flow).PlusTerms(expectedFlow.Select(term => term.Negated()));
            flowBefore = flow;
        }
    }
}
