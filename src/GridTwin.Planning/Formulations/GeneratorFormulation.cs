namespace GridTwin.Planning;

/// <summary>
/// A generator, as in unit commitment: a binary for each step says whether it runs, and its starts and stops keep the
/// minimum up and down times. A fault overrides the minimum up time and the ramp down.
/// </summary>
internal sealed class GeneratorFormulation : IFormulation
{
    // Rounding runs the generator where the relaxation asks for more than this share of its minimum output.
    private const double RoundUpShare = 0.3;

    private readonly Generator _generator;
    private readonly PlanContext _context;
    private readonly LinearModel _model;
    private readonly bool _wasOn;
    private readonly double _initialKw;

    // The rating that faults leave in each step. It is zero where that is below the minimum output.
    private readonly double[] _maxKw;

    // For this many steps, a minimum up or down time keeps the generator as it was before the window.
    private readonly int _lockedSteps;

    private readonly double[] _fuelFactors;
    private readonly GeneratorVariables _variables;

    public GeneratorFormulation(Generator generator, PlanContext context)
    {
        _generator = generator;
        _context = context;
        _model = context.Model;

        var state = context.StateOf<GeneratorState>(generator) ?? generator.InitialState(context.Window.Start);
        _wasOn = state.IsOn;
        _initialKw = _wasOn ? WithinRunningRange(state.OutputKw) : 0;
        _maxKw = Array.ConvertAll(context.Availability(generator), UsableKw);
        _lockedSteps = LockedSteps(state);
        _fuelFactors = context.EachStep(FuelFactor);

        _variables = AddVariables();
        AddRows();
    }

    /// <summary>Runs where the relaxation relies on it, and where its minimum times or ramp leave no choice.</summary>
    public IEnumerable<FixedValue> Round(VariableValues relaxed)
    {
        var window = _context.Window;
        var isOn = _wasOn;
        var lockedUntil = _lockedSteps;

        // The least output that the generator can have ramped down to since the window's start.
        var lowestKw = _initialKw;
        for (var step = 0; step < window.Count; step++)
        {
            if (IsDerated(step))
                lowestKw = 0;
            if (isOn && _maxKw[step] == 0)
                lockedUntil = step;

            var isWanted = relaxed[_variables.Output[step]] > RoundUpShare * _generator.MinRunningKw;
            var canSwitch = step >= lockedUntil && lowestKw <= _generator.StopKw(window);
            if (isWanted != isOn && canSwitch)
            {
                isOn = isWanted;
                lockedUntil = step + window.StepsToCover(MinimumTime(isOn));
            }

            lowestKw -= _generator.RampDownKwPerStep(window);
            yield return FixedValue.Binary(_variables.On[step], isOn);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var outputKw = _context.EachStep(step =>
            values.IsOn(_variables.On[step]) ? WithinRunningRange(values[_variables.Output[step]]) : 0
        );
        draft.AddSchedule(_generator, outputKw);

        var hours = _context.StepHours;
        foreach (var (step, kw) in outputKw.Index())
        {
            if (kw <= 0)
                continue;
            draft.Add(_generator, Quantity.FuelKwh, step, kw * _fuelFactors[step] * hours);
            draft.Add(_generator, Quantity.SquaredKw2H, step, kw * kw * hours);
            draft.Add(_generator, Quantity.RunningHours, step, hours);

            var previousKw = step == 0 ? _initialKw : outputKw[step - 1];
            if (previousKw == 0)
                draft.Add(_generator, Quantity.Starts, step, amount: 1);
        }
    }

    private double WithinRunningRange(double kw) => Math.Clamp(kw, _generator.MinRunningKw, _generator.MaxKw);

    private double UsableKw(double availability)
    {
        var kw = _generator.MaxKw * availability;
        return kw < _generator.MinRunningKw ? 0 : kw;
    }

    private bool IsDerated(int step) => _maxKw[step] < _generator.MaxKw - Tolerance.Kw;

    private Duration MinimumTime(bool isOn) => isOn ? _generator.MinUp : _generator.MinDown;

    private int LockedSteps(GeneratorState state)
    {
        var window = _context.Window;
        var lockedSteps = window.StepsToCover(state.Since + MinimumTime(state.IsOn) - window.Start);
        var firstOutage = Array.IndexOf(_maxKw, 0);
        return state.IsOn && firstOutage >= 0 ? Math.Min(lockedSteps, firstOutage) : lockedSteps;
    }

    /// <summary>Fuel for each kWh, as a multiple of that at full load. Only an iterated plan varies it.</summary>
    private double FuelFactor(int step) =>
        _context.OperatingKw(_generator.Id, step, BusDirection.Supply) is { } kw
            ? _context.Nameplate(_generator).FuelFactorAt(kw)
            : 1;

    private GeneratorVariables AddVariables()
    {
        var output = _context.EachStep(AddOutput);
        var on = _context.EachStep(AddOn);

        // Starts and stops are whole wherever the on/off states are, so they need not be integers themselves.
        var start = _context.EachStep(step =>
            _model.AddVariable(Named("generator_start", step), upper: 1, cost: _generator.StartCost)
        );
        var stop = _context.EachStep(step => _model.AddVariable(Named("generator_stop", step), upper: 1));
        return new GeneratorVariables(output, on, start, stop);
    }

    private Var AddOutput(int step)
    {
        var fullLoadCostPerKwh = _generator.CostPerKwh + _generator.Footprint.CostPerKwh(_context.Site.EmissionPrices);
        return _context.AddPower(
            new ControlledPower
            {
                Asset = _generator,
                Label = Named("generator_output", step),
                Direction = BusDirection.Supply,
                MaxKw = _maxKw[step],
                CostPerKwh = fullLoadCostPerKwh * _fuelFactors[step],
                FallbackKw = _initialKw,
            }
        );
    }

    private Var AddOn(int step)
    {
        var noLoadCost = _generator.NoLoadCostPerH * _context.StepHours;
        var on = _model.AddBinary(Named("generator_on", step), noLoadCost, fallback: _wasOn && _maxKw[step] > 0);
        if (step < _lockedSteps)
            _model.Fix(on, _wasOn ? 1 : 0);
        return on;
    }

    private void AddRows()
    {
        var ramps = new GeneratorRamps(_generator, _variables, _wasOn, _initialKw, _context);
        for (var step = 0; step < _context.Window.Count; step++)
        {
            AddSwitching(step);
            AddOutputRange(step);
            AddMinimumTimes(step);
            if (_generator.QuadraticCost is { PerKw2H: > 0 } quadratic)
                AddQuadraticCost(quadratic, step);
            ramps.AddRampUp(step);
            if (!IsDerated(step))
                ramps.AddRampDown(step);
        }

        var isEverDerated = Enumerable.Range(0, _context.Window.Count).Any(IsDerated);
        if (!isEverDerated)
            ramps.AddValidInequalities();
    }

    /// <summary>The on/off state changes only by a start or a stop.</summary>
    private void AddSwitching(int step)
    {
        var (_, on, start, stop) = _variables;
        Var? onBefore = step == 0 ? null : on[step - 1];
        var knownOnBefore = step == 0 && _wasOn ? 1 : 0;
        _model
            .Equal(Named("generator_switch", step), knownOnBefore)
            .Plus(on[step])
            .Minus(onBefore)
            .Minus(start[step])
            .Plus(stop[step]);
    }

    private void AddOutputRange(int step)
    {
        var (output, on, start, _) = _variables;
        var withheldAtStartKw = _generator.MaxKw - _generator.StartKw(_context.Window);
        _model.AtLeast(Named("generator_min", step), 0).Plus(output[step]).Minus(on[step], _generator.MinRunningKw);
        _model
            .AtMost(Named("generator_max", step), 0)
            .Plus(output[step])
            .Minus(on[step], _generator.MaxKw)
            .Plus(start[step], withheldAtStartKw);
    }

    /// <summary>After a recent start it is on, unless an outage came between. After a recent stop it is off.</summary>
    private void AddMinimumTimes(int step)
    {
        var (_, on, start, stop) = _variables;
        var afterLastOutage = Array.LastIndexOf(_maxKw, 0, step) + 1;
        var recentStarts = Recent(start, step, _generator.MinUp, earliestStep: afterLastOutage);
        var recentStops = Recent(stop, step, _generator.MinDown, earliestStep: 0);
        _model.AtMost(Named("generator_min_up", step), 0).Minus(on[step]).PlusSumOf(recentStarts);
        _model.AtMost(Named("generator_min_down", step), 1).Plus(on[step]).PlusSumOf(recentStops);
    }

    /// <summary>The variables of the steps that lie within some time up to and including this one.</summary>
    private IEnumerable<Var> Recent(Var[] series, int step, Duration time, int earliestStep)
    {
        var stepCount = Math.Max(1, _context.Window.StepsToCover(time));
        for (var earlier = Math.Max(earliestStep, step - stepCount + 1); earlier <= step; earlier++)
            yield return series[earlier];
    }

    /// <summary>Makes the quadratic cost piecewise linear: it lies on or above the chord of each segment.</summary>
    private void AddQuadraticCost(QuadraticCost quadratic, int step)
    {
        double BreakpointKw(int index) =>
            double.Lerp(_generator.MinRunningKw, _generator.MaxKw, (double)index / quadratic.Segments);

        var costPerHour = _model.AddVariable(Named("generator_quadratic", step), cost: _context.StepHours);
        for (var segment = 0; segment < quadratic.Segments; segment++)
        {
            var fromKw = BreakpointKw(segment);
            var toKw = BreakpointKw(segment + 1);
            _model
                .AtLeast(Named($"generator_chord{segment}", step), 0)
                .Plus(costPerHour)
                .Minus(_variables.Output[step], quadratic.PerKw2H * (fromKw + toKw))
                .Plus(_variables.On[step], quadratic.PerKw2H * fromKw * toKw);
        }
    }

    private Label Named(string name, int step) => new(name, _generator.Id, step);
}
