namespace GridTwin.Planning;

/// <summary>Keeps what the grid or a feeder carries within its limits at every instant of a step, and with the reserve called.</summary>
internal sealed class FlowLimits(string owner, Bus bus, double[] inKw, double[] outKw, PlanContext context)
{
    private readonly StepParts[] _parts = context.EachStep(bus.PartsOf);

    public double[] InKw => inKw;

    public double[] OutKw => outKw;

    /// <summary>The flow in each part of a step, given its mean.</summary>
    public IEnumerable<(Instant From, Instant To, double Kw)> Flows(int step, double meanKw, VariableValues values)
    {
        foreach (var (from, to, terms) in _parts[step].Each())
            yield return (from, to, meanKw += terms.Sum(term => term.Factor * values[term.Power]));
    }

    /// <summary>Call with the flows that are within the limits. What the step's mean passes a limit by is priced already.</summary>
    public void Add(int step, Var inward, Var outward)
    {
        var (model, (lowKw, highKw)) = (context.Model, bus.DrawRange(step));
        if (bus.ReservesIn(step).Count > 0)
        {
            model
                .AtMost(new("reserve_room", owner, step), outKw[step])
                .Plus(outward)
                .Plus(inward, -1)
                .Terms.AddRange(bus.ReservesIn(step).Select(reserve => (reserve, 1.0)));
        }

        if (
            _parts[step].MostSwingKw(model) is > 0 and var swingKw
            && (highKw + swingKw > inKw[step] || swingKw - lowKw > outKw[step])
        )
        {
            LimitParts(step, inward, outward);
        }
    }

    private void LimitParts(int step, Var inward, Var outward)
    {
        var model = context.Model;
        List<(Var Var, double Factor)> before = [(inward, 1), (outward, -1)];
        foreach (var (index, (from, to, terms)) in _parts[step].Each().Index())
        {
            Label Named(string name) => new($"{name}{index}", owner, step);

            // However short a part is, passing the limit in it must not pay.
            var penalty = context.Site.Penalties.GridLimit * Math.Max(from.HoursUntil(to), context.Hours / 10);
            List<(Var Var, double Factor)> flow =
            [
                (model.Add(Named("grid_part_flow"), -outKw[step], inKw[step]), 1),
                (model.Slack(Named("grid_part_over"), penalty), 1),
                (model.Slack(Named("grid_part_under"), penalty), -1),
            ];
            model
                .Equal(Named("grid_part"), 0)
                .Terms.AddRange([.. flow, .. before.Concat(terms).Select(term => (term.Item1, -term.Item2))]);
            before = flow;
        }
    }
}
