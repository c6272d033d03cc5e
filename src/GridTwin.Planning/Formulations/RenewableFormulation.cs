namespace GridTwin.Planning;

internal sealed class RenewableFormulation : IFormulation
{
    // Per kWh. Among equal plans, power is used and not curtailed.
    private const double CurtailCost = 5e-7;

    private readonly Renewable _source;
    private readonly PlanContext _context;
    private readonly double[] _availableKw;
    private readonly Var?[] _output;

    public RenewableFormulation(Renewable source, PlanContext context)
    {
        (_source, _context) = (source, context);
        _availableKw = source.UsableKw(context.Site).Means(context.Window);
        _output = context.EachStep<Var?>(step =>
        {
            if (_availableKw[step] <= 0)
                return null;
            var output = context.Model.Add(
                new("renewable_output", source.Id, step),
                0,
                _availableKw[step],
                source.CostPerKwh * context.Hours,
                _availableKw[step]
            );
            context.Model.BreakTies(output, -CurtailCost * context.Hours);
            context.BusOf(source).Draw(step, output, -context.BusFactor(source, source.Id, step, -1));
            return output;
        });
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        // A cap is sent only to curtail, so that more sun than forecast is not thrown away.
        draft.SetPoints[_source.Id] = new(
            0,
            _context.EachStep<SetPoint?>(step =>
            {
                var outputKw = values[_output[step]];
                draft.AddPower(_source, step, outputKw);
                return outputKw < _availableKw[step] - 1e-6 ? new SetPoint(outputKw) : null;
            })
        );
    }
}
