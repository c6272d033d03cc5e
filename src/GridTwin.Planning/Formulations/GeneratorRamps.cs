namespace GridTwin.Planning;

/// <summary>The variables of a generator, each with an entry for every step.</summary>
/// <param name="OutputsIn">Its power in each period of the step.</param>
/// <param name="On">A binary: whether it runs.</param>
/// <param name="Start">1 in a step in which it runs and did not before.</param>
/// <param name="Stop">1 in a step in which it is off and ran before.</param>
internal sealed record GeneratorVariables(Var[][] OutputsIn, Var[] On, Var[] Start, Var[] Stop)
{
    /// <summary>Its power when the step ends, from which the next step's ramp counts.</summary>
    public Var[] Output { get; } = Array.ConvertAll(OutputsIn, outputs => outputs[^1]);
}

/// <summary>Adds the rows that limit how fast a generator's output changes.</summary>
/// <param name="generator">The generator.</param>
/// <param name="variables">Its variables.</param>
/// <param name="wasOn">Whether it ran just before the window.</param>
/// <param name="initialKw">Its output just before the window.</param>
/// <param name="context">The plan that gets the rows.</param>
internal sealed class GeneratorRamps(
    Generator generator,
    GeneratorVariables variables,
    bool wasOn,
    double initialKw,
    PlanContext context
)
{
    // It keeps a division finite for a generator that cannot ramp at all.
    private const double MinRampKw = 1e-6;

    private readonly LinearModel _model = context.Model;
    private readonly double _rampUpKw = generator.RampKwPerStep(context.Window);
    private readonly double _rampDownKw = generator.RampDownKwPerStep(context.Window);

    // The most that it gives in its first step on, and in its last.
    private readonly double _startKw = generator.StartKw(context.Window);
    private readonly double _stopKw = generator.StopKw(context.Window);

    public void AddRampUp(int step)
    {
        if (_rampUpKw >= generator.MaxKw)
            return;

        var isFirst = step == 0;
        var knownLimitKw = isFirst && wasOn ? initialKw + _rampUpKw : 0;
        foreach (var (period, output) in OutputsIn(step))
        {
            _model
                .AtMost(Named("generator_ramp_up", period), knownLimitKw)
                .Plus(output)
                .Minus(Before(variables.Output, step))
                .Minus(Before(variables.On, step), _rampUpKw)
                .Minus(variables.Start[step], _startKw);
        }
    }

    public void AddRampDown(int step)
    {
        if (Math.Min(_rampDownKw, _stopKw) >= generator.MaxKw)
            return;

        // A generator that has come down to its stopping power may stop, even if rounding left it just above.
        var marginKw = Math.Abs(initialKw - _stopKw) < Tolerance.Kw ? Tolerance.Kw : 0;
        foreach (var (period, output) in OutputsIn(step))
        {
            _model
                .AtMost(Named("generator_ramp_down", period), step == 0 ? -initialKw + marginKw : 0)
                .Plus(Before(variables.Output, step))
                .Minus(output)
                .Minus(variables.On[step], _rampDownKw)
                .Minus(variables.Stop[step], _stopKw);
        }
    }

    /// <summary>
    /// Adds valid inequalities: rows that every integer solution satisfies anyway. They tighten the relaxation, in
    /// which a generator that is half on could otherwise ramp as if it were two.
    /// </summary>
    public void AddValidInequalities()
    {
        if (Math.Max(_rampUpKw, _rampDownKw) >= generator.MaxKw)
            return;

        // Together these fit in the minimum up time, so no run has both a start and a stop that near to one step.
        var minUpSteps = Math.Max(1, context.Window.StepsToCover(generator.MinUp));
        var stepsToFullPower = (int)Math.Ceiling((generator.MaxKw - _startKw) / Math.Max(_rampUpKw, MinRampKw));
        var stepsBack = Math.Min((minUpSteps + 1) / 2, stepsToFullPower);
        var stepsAhead = minUpSteps - stepsBack;

        for (var step = 0; step < context.Window.Count; step++)
        {
            LimitNearStartOrStop(step, stepsBack, stepsAhead);
            if (step > 0)
                LimitChangeAboveMinimum(step);
        }
    }

    private static Var? Before(Var[] series, int step) => step == 0 ? null : series[step - 1];

    private IEnumerable<(int Period, Var Output)> OutputsIn(int step) =>
        context.Periods.Blocks[step].Periods.Zip(variables.OutputsIn[step]);

    /// <summary>The output is no more than it can have ramped up to since a start, or down from by a stop.</summary>
    private void LimitNearStartOrStop(int step, int stepsBack, int stepsAhead)
    {
        var (_, on, start, stop) = variables;
        var output = variables.Output;
        var maxKw = generator.MaxKw;
        var reach = _model.AtMost(Named("generator_reach", step), 0).Plus(output[step]).Minus(on[step], maxKw);
        for (var back = 0; back < stepsBack && back <= step; back++)
        {
            var outOfReachKw = Math.Max(0, maxKw - _startKw - (back * _rampUpKw));
            reach.Plus(start[step - back], outOfReachKw);
        }

        for (var ahead = 0; ahead < stepsAhead && step + 1 + ahead < stop.Length; ahead++)
        {
            var outOfReachKw = Math.Max(0, maxKw - _stopKw - (ahead * _rampDownKw));
            reach.Plus(stop[step + 1 + ahead], outOfReachKw);
        }
    }

    /// <summary>The ramp limits again, stated for the output above the minimum.</summary>
    private void LimitChangeAboveMinimum(int step)
    {
        var (_, on, start, stop) = variables;
        var output = variables.Output;
        var minKw = generator.MinRunningKw;
        _model
            .AtMost(Named("generator_rise", step), 0)
            .Plus(output[step])
            .Minus(output[step - 1])
            .Minus(on[step], _rampUpKw + minKw)
            .Plus(on[step - 1], minKw)
            .Plus(start[step], _rampUpKw + minKw - _startKw);
        _model
            .AtMost(Named("generator_fall", step), 0)
            .Plus(output[step - 1])
            .Minus(output[step])
            .Minus(on[step - 1], _rampDownKw + minKw)
            .Plus(on[step], minKw)
            .Plus(stop[step], _rampDownKw + minKw - _stopKw);
    }

    private Label Named(string name, int index) => new(name, generator.Id, index);
}
