namespace GridTwin.Planning;

/// <summary>
/// A converter that follows a set-point, since another feeder balances the bus that it leads to. Forward is from its
/// own bus to that one.
/// </summary>
internal sealed class ConverterFormulation : IFormulation
{
    private readonly Converter _converter;
    private readonly PlanContext _context;
    private readonly double[] _availability;
    private readonly Var[] _forward;
    private readonly Var[] _back;

    public ConverterFormulation(Converter converter, PlanContext context)
    {
        _converter = converter;
        _context = context;
        _availability = context.Availability(converter);
        _forward = context.EachStep(step => AddFlow("feeder_forward", step, BusDirection.Draw));
        _back = context.EachStep(step => AddFlow("feeder_back", step, BusDirection.Supply));
        for (var step = 0; step < context.Window.Count; step++)
            context.Model.NeverBoth(Named("feeder_one_way", step), _forward[step], _back[step]);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var forwardKw = _context.EachStep(step => values[_forward[step]] - values[_back[step]]);
        draft.AddSchedule(_converter, forwardKw);
        foreach (var (step, kw) in forwardKw.Index())
        {
            draft.AddFlow(_converter, step, kw);
            draft.DrawKw(_converter.To)[step] -= kw;
        }
    }

    /// <summary>What the flow draws from the converter's own bus, it supplies to the other.</summary>
    private Var AddFlow(string name, int step, BusDirection direction)
    {
        var sign = direction.Sign();
        var signedLimitKw = _converter.ClampToRating(sign * _converter.LimitKw, _availability[step]);
        var flow = _context.AddPower(
            new ControlledPower
            {
                Asset = _converter,
                Label = Named(name, step),
                Direction = direction,
                MaxKw = sign * signedLimitKw,
                CostPerKwh = _converter.CostPerKwh,
            }
        );
        _context.BusNamed(_converter.To).AddDraw(step, flow, -sign);
        return flow;
    }

    private Label Named(string name, int step) => new(name, _converter.Id, step);
}
