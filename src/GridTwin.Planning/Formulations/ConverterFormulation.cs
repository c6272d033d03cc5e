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
        _forward = context.EachPeriod(period => AddFlow("feeder_forward", period, BusDirection.Draw));
        _back = context.EachPeriod(period => AddFlow("feeder_back", period, BusDirection.Supply));
        for (var period = 0; period < context.Periods.Count; period++)
            context.Model.NeverBoth(Named("feeder_one_way", period), _forward[period], _back[period]);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var forwardKw = _context.EachPeriod(period => values[_forward[period]] - values[_back[period]]);
        draft.AddSchedule(_converter, forwardKw);
        foreach (var (period, kw) in forwardKw.Index())
        {
            draft.AddFlow(_converter, period, kw);
            draft.DrawKw(_converter.To)[period] -= kw;
        }
    }

    /// <summary>What the flow draws from the converter's own bus, it supplies to the other.</summary>
    private Var AddFlow(string name, int period, BusDirection direction)
    {
        var sign = direction.Sign();
        var signedLimitKw = _converter.ClampToRating(sign * _converter.LimitKw, _availability[period]);
        var flow = _context.AddPower(
            new ControlledPower
            {
                Asset = _converter,
                Label = Named(name, period),
                Direction = direction,
                MaxKw = sign * signedLimitKw,
                CostPerKwh = _converter.CostPerKwh,
            }
        );
        _context.BusNamed(_converter.To).AddDraw(period, flow, -sign);
        return flow;
    }

    private Label Named(string name, int period) => new(name, _converter.Id, period);
}
