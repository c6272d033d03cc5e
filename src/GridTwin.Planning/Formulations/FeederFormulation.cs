namespace GridTwin.Planning;

/// <summary>
/// A converter or gas supply that balances the bus that it feeds, and so is added after everything on that bus.
/// Forward is towards that bus.
/// </summary>
internal sealed class FeederFormulation : IFormulation
{
    // An imbalance costs this multiple of the penalty for exceeding the grid's limit. That is dearer than shedding
    // the bus's loads, which is what the plant does first.
    private const double ImbalancePenaltyFactor = 4;

    private readonly Feeder _feeder;
    private readonly PlanContext _context;
    private readonly Bus _fedBus;
    private readonly FlowLimits _limits;

    public FeederFormulation(Feeder feeder, PlanContext context)
    {
        _feeder = feeder;
        _context = context;
        _fedBus = context.BusNamed(feeder.To);

        var availability = context.Availability(feeder);
        var maxForwardKw = Array.ConvertAll(availability, share =>
            feeder.ClampToRating(double.PositiveInfinity, share)
        );
        var maxBackKw = Array.ConvertAll(availability, share => -feeder.ClampToRating(double.NegativeInfinity, share));
        _limits = new FlowLimits(feeder.Id, _fedBus, maxForwardKw, maxBackKw, context);

        foreach (var (step, costPerKwh) in CostsPerKwh().Index())
        {
            var (forward, back) = BalanceFedBus(step, costPerKwh);
            if (feeder is not Gas)
                DrawFromOwnBus(step, forward, back);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (step, neededKw) in draft.DrawKw(_feeder.To).Index())
        {
            var carriedKw = WithinLimits(step, neededKw);
            draft.AddPower(_feeder, step, carriedKw);
            draft.AddFlow(_feeder, step, carriedKw);
            foreach (var (from, to, kw) in _limits.FlowsIn(step, neededKw, values))
                draft.Violations.Add(_feeder.Id, _feeder.Overload(kw - WithinLimits(step, kw)), from, to);
        }
    }

    private double[] CostsPerKwh()
    {
        if (_feeder is not Gas gas)
            return _context.EachStep(_ => ((Converter)_feeder).CostPerKwh);

        var emissionCostPerKwh = gas.Footprint.CostPerKwh(_context.Site.EmissionPrices);
        return gas.Price.Select(price => price + emissionCostPerKwh).Means(_context.Window);
    }

    private (Var Forward, Var Back) BalanceFedBus(int step, double costPerKwh)
    {
        var model = _context.Model;
        var cost = costPerKwh * _context.StepHours;
        var (minDrawKw, maxDrawKw) = _fedBus.DrawRange(step);
        var maxForwardKw = Math.Clamp(maxDrawKw, 0, _limits.MaxInKw[step]);
        var maxBackKw = Math.Clamp(-minDrawKw, 0, _limits.MaxOutKw[step]);
        var forward = model.AddVariable(Named("feeder_forward", step), upper: maxForwardKw, cost: cost);
        var back = model.AddVariable(Named("feeder_back", step), upper: maxBackKw, cost: cost);
        var balance = _fedBus.AddPowerBalance(step).Minus(forward).Plus(back);

        var penalty = ImbalancePenaltyFactor * _context.Site.Penalties.GridLimit * _context.StepHours;
        if (maxDrawKw > _limits.MaxInKw[step])
            balance.Minus(model.AddSlack(Named("feeder_short", step), penalty));
        if (-minDrawKw > _limits.MaxOutKw[step])
            balance.Plus(model.AddSlack(Named("spill", step), penalty));

        _limits.AddRows(step, forward, back);
        return (forward, back);
    }

    private void DrawFromOwnBus(int step, Var forward, Var back)
    {
        var ownBus = _context.BusOf(_feeder);
        var forwardFactor = _context.BusFactor(_feeder, step, BusDirection.Draw);
        var backFactor = _context.BusFactor(_feeder, step, BusDirection.Supply);
        ownBus.AddDraw(step, forward, forwardFactor);
        ownBus.AddDraw(step, back, -backFactor);
        _fedBus.PassUpstream(step, ownBus, forwardFactor);
        _context.Model.NeverBoth(Named("feeder_one_way", step), forward, back);
    }

    private double WithinLimits(int step, double kw) => Math.Clamp(kw, -_limits.MaxOutKw[step], _limits.MaxInKw[step]);

    private Label Named(string name, int step) => new(name, _feeder.Id, step);
}
