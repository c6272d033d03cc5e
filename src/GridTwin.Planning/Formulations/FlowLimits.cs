namespace GridTwin.Planning;

/// <summary>
/// Keeps the flow through the grid connection or a feeder within its limits at every instant of a period, and also when
/// the reserve is called. Inward is towards the bus that it supplies.
/// </summary>
internal sealed class FlowLimits(string owner, Bus bus, double[] maxInKw, double[] maxOutKw, PlanContext context)
{
    // A part is penalised as if it were at least a tenth of its period, so that exceeding a limit briefly never pays.
    private const int MaxPenalisedPartsPerPeriod = 10;

    // A row for each part would be too many for a large fleet's decomposition. Beyond this many parts in all, a period
    // that has more than a few gets one row for each direction.
    private const int MaxPartsInAll = 2000;
    private const int FewParts = 8;

    private readonly PeriodParts[] _parts = context.EachPeriod(bus.PartsOf);

    public double[] MaxInKw => maxInKw;

    public double[] MaxOutKw => maxOutKw;

    /// <summary>
    /// Adds the rows for one period. The two flows are the period's means as far as they are within the limits: the
    /// caller has its own penalty for a mean that exceeds them.
    /// </summary>
    public void AddRows(int period, Var inward, Var outward)
    {
        bus.StopWhatCannotStart(period, maxInKw[period], maxOutKw[period], context.Site.Penalties);
        if (context.Network.Circuit is not null && !context.Request.SizesSupply)
            bus.Tighten(new Label("supply", owner, period), period, maxInKw[period], context.PowerLevels);
        if (bus.ReservesIn(period).Count > 0)
            LeaveRoomForReserve(period, inward, outward);
        if (!CanPartExceedLimit(period))
            return;

        if (HasTooManyParts() && _parts[period].Count > FewParts)
            LimitExtremes(period, inward, outward);
        else
            LimitParts(period, inward, outward);
    }

    /// <summary>The inward flow in each part of a period under a solution, given the period's mean.</summary>
    public IEnumerable<(Instant From, Instant To, double Kw)> FlowsIn(int period, double meanKw, VariableValues values)
    {
        var kw = meanKw;
        foreach (var part in _parts[period].Each())
        {
            kw += part.Change.Sum(term => term.Factor * values[term.Variable]);
            yield return (part.From, part.To, kw);
        }
    }

    private void LeaveRoomForReserve(int period, Var inward, Var outward)
    {
        var room = context.Model.AtMost(new Label("reserve_room", owner, period), maxOutKw[period]);
        room.Plus(outward).Minus(inward).PlusSumOf(bus.ReservesIn(period));
    }

    private bool CanPartExceedLimit(int period)
    {
        var swingKw = _parts[period].MaxSwingKw(context.Model);
        if (swingKw <= 0)
            return false;

        var (minDrawKw, maxDrawKw) = bus.DrawRange(period);
        return context.Request.SizesSupply
            || maxDrawKw + swingKw > maxInKw[period]
            || swingKw - minDrawKw > maxOutKw[period];
    }

    private bool HasTooManyParts() =>
        context.Model.CarSubproblems.Count >= DantzigWolfeSolver.MinCars
        && _parts.Length < MaxPartsInAll
        && _parts.Sum(parts => parts.Count) > MaxPartsInAll;

    /// <summary>The limits hold even if all that flows one way for a part of the period does so at once.</summary>
    private void LimitExtremes(int period, Var inward, Var outward)
    {
        var model = context.Model;
        void Limit(string name, BusDirection direction, double maxKw)
        {
            var label = new Label(name, owner, period);
            var excess = model.AddSlack(
                label.WithSuffix("_over"),
                context.Site.Penalties.GridLimit * context.Hours(period)
            );
            var flow = model.AtMost(label, maxKw).Plus(inward, direction.Sign()).Minus(outward, direction.Sign());
            flow.PlusTerms(_parts[period].MostBeyondMean(direction)).Minus(excess);
        }

        Limit("grid_part_most_in", BusDirection.Draw, maxInKw[period]);
        Limit("grid_part_most_out", BusDirection.Supply, maxOutKw[period]);
    }

    /// <summary>Each part's flow is the flow before it plus its change. What exceeds a limit is penalised.</summary>
    private void LimitParts(int period, Var inward, Var outward)
    {
        var model = context.Model;
        LinearTerm[] flowBefore = [new(inward, Factor: 1), new(outward, Factor: -1)];
        foreach (var (index, part) in _parts[period].Each().Index())
        {
            Label Named(string name) => new($"{name}{index}", owner, period);

            var penalisedHours = Math.Max(
                part.From.HoursUntil(part.To),
                context.Hours(period) / MaxPenalisedPartsPerPeriod
            );
            var penalty = context.Site.Penalties.GridLimit * penalisedHours;
            var withinLimits = model.AddVariable(Named("grid_part_flow"), -maxOutKw[period], maxInKw[period]);
            var excessIn = model.AddSlack(Named("grid_part_over"), penalty);
            var excessOut = model.AddSlack(Named("grid_part_under"), penalty);
            LinearTerm[] flow = [new(withinLimits, Factor: 1), new(excessIn, Factor: 1), new(excessOut, Factor: -1)];

            var expectedFlow = flowBefore.Concat(part.Change);
            model.Equal(Named("grid_part"), 0).PlusTerms(flow).PlusTerms(expectedFlow.Select(term => term.Negated()));
            flowBefore = flow;
        }
    }
}
