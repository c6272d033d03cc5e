namespace GridTwin.Planning;

/// <summary>A solar or wind plant, whose output can be curtailed below what the weather makes available.</summary>
internal sealed class RenewableFormulation : IFormulation
{
    // Among equal plans, power is used rather than curtailed.
    private const double CurtailmentCostPerKwh = 5e-7;

    private const double MinCurtailmentKw = 1e-6;

    private readonly Renewable _source;
    private readonly PlanContext _context;
    private readonly double[] _availableKw;
    private readonly Var?[] _output;

    public RenewableFormulation(Renewable source, PlanContext context)
    {
        _source = source;
        _context = context;
        _availableKw = source.UsableKw(context.Site).Means(context.Window);
        _output = context.EachStep(AddOutput);
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var setPoints = new SetPoint?[_output.Length];
        for (var step = 0; step < setPoints.Length; step++)
        {
            var outputKw = values[_output[step]];
            draft.AddPower(_source, step, outputKw);

            // A cap is sent only to curtail, so that more sun than was forecast is not thrown away.
            if (outputKw < _availableKw[step] - MinCurtailmentKw)
                setPoints[step] = new SetPoint(outputKw);
        }

        draft.SetPoints[_source.Id] = new SetPointSeries(FirstStep: 0, setPoints);
    }

    private Var? AddOutput(int step)
    {
        if (_availableKw[step] <= 0)
            return null;

        var output = _context.Model.AddVariable(
            new Label("renewable_output", _source.Id, step),
            upper: _availableKw[step],
            cost: _source.CostPerKwh * _context.StepHours,
            fallback: _availableKw[step]
        );
        _context.Model.AddTieBreak(output, -CurtailmentCostPerKwh * _context.StepHours);
        _context.BusOf(_source).AddDraw(step, output, -_context.BusFactor(_source, step, BusDirection.Supply));
        return output;
    }
}
