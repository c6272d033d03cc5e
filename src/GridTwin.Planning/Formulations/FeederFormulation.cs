namespace GridTwin.Planning;

/// <summary>A converter or gas supply that takes the rest on its bus. It comes after all that is on that bus.</summary>
internal sealed class FeederFormulation : IFormulation
{
    // Dearer than shedding the bus's loads, which is what the plant does first.
    private const double ImbalancePenalty = 4;

    private readonly Feeder _feeder;
    private readonly FlowLimits _limits;

    public FeederFormulation(Feeder feeder, PlanContext context)
    {
        _feeder = feeder;
        var (model, bus, left) = (context.Model, context.BusNamed(feeder.To), context.Availability(feeder));
        _limits = new(
            feeder.Id,
            bus,
            Array.ConvertAll(left, share => feeder.Within(double.PositiveInfinity, share)),
            Array.ConvertAll(left, share => -feeder.Within(double.NegativeInfinity, share)),
            context
        );
        var costs = feeder is Gas gas
            ? gas
                .Price.Select(price => price + gas.Footprint.CostPerKwh(context.Site.EmissionPrices))
                .Means(context.Window)
            : context.EachStep(_ => ((Converter)feeder).CostPerKwh);
        var penalty = ImbalancePenalty * context.Site.Penalties.GridLimit * context.Hours;
        for (var step = 0; step < context.Window.Count; step++)
        {
            var (lowKw, highKw) = bus.DrawRange(step);
            var forward = model.Add(
                new("feeder_forward", feeder.Id, step),
                0,
                Math.Clamp(highKw, 0, _limits.InKw[step]),
                costs[step] * context.Hours
            );
            var back = model.Add(
                new("feeder_back", feeder.Id, step),
                0,
                Math.Clamp(-lowKw, 0, _limits.OutKw[step]),
                costs[step] * context.Hours
            );
            bus.PowerBalance(step)
                .Plus(forward, -1)
                .Plus(back)
                .Plus(
                    highKw > _limits.InKw[step] ? model.Slack(new("feeder_short", feeder.Id, step), penalty) : null,
                    -1
                )
                .Plus(-lowKw > _limits.OutKw[step] ? model.Slack(new("spill", feeder.Id, step), penalty) : null);
            _limits.Add(step, forward, back);
            if (feeder is Gas)
                continue;

            var (supplier, factor) = (context.BusOf(feeder), context.BusFactor(feeder, feeder.Id, step, 1));
            supplier.Draw(step, forward, factor);
            supplier.Draw(step, back, -context.BusFactor(feeder, feeder.Id, step, -1));
            bus.PassOn(step, supplier, factor);
            model.NeverBoth(new("feeder_one_way", feeder.Id, step), forward, back);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        foreach (var (step, neededKw) in draft.DrawKw(_feeder.To).Index())
        {
            double Carried(double kw) => Math.Clamp(kw, -_limits.OutKw[step], _limits.InKw[step]);
            draft.AddPower(_feeder, step, Carried(neededKw));
            draft.AddFlow(_feeder, step, Carried(neededKw));
            foreach (var (from, to, kw) in _limits.Flows(step, neededKw, values))
                draft.Violations.Add(_feeder.Id, _feeder.Overload(kw - Carried(kw)), from, to);
        }
    }
}
