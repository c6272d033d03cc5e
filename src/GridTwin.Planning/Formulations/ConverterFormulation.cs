namespace GridTwin.Planning;

/// <summary>A second converter to a bus, which follows a set-point.</summary>
internal sealed class ConverterFormulation : IFormulation
{
    private readonly Converter _converter;
    private readonly PlanContext _context;
    private readonly Var[] _forward;
    private readonly Var[] _back;

    public ConverterFormulation(Converter converter, PlanContext context)
    {
        (_converter, _context) = (converter, context);
        var left = context.Availability(converter);
        Var[] Flow(string name, int sign) =>
            context.EachStep(step =>
            {
                var power = context.Power(
                    converter,
                    new(name, converter.Id, step),
                    sign * converter.Within(sign * converter.LimitKw, left[step]),
                    sign,
                    converter.CostPerKwh,
                    sign
                );
                context.BusNamed(converter.To).Draw(step, power, -sign);
                return power;
            });

        (_forward, _back) = (Flow("feeder_forward", 1), Flow("feeder_back", -1));
        for (var step = 0; step < left.Length; step++)
            context.Model.NeverBoth(new("feeder_one_way", converter.Id, step), _forward[step], _back[step]);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var powerKw = _context.EachStep(step => values[_forward[step]] - values[_back[step]]);
        draft.Command(_converter, powerKw);
        foreach (var (step, kw) in powerKw.Index())
        {
            draft.AddFlow(_converter, step, kw);
            draft.DrawKw(_converter.To)[step] -= kw;
        }
    }
}
