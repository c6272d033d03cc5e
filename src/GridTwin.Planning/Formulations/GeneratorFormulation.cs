namespace GridTwin.Planning;

/// <summary>
/// A generator, as in unit commitment: a binary for each step says whether it runs, and its starts and stops keep the
/// minimum up and down times. A fault overrides the minimum up time and the ramp down.
/// In the look-ahead it may run at any output, and its no-load cost is spread over its rating.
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

    private readonly Var[] _output;
    private readonly double[] _fuelFactors;
    private readonly FuelLine _fuelLine;
    private readonly GeneratorVariables _variables;

    public GeneratorFormulation(Generator generator, PlanContext context)
    {
        _generator = generator;
        _context = context;
        _model = context.Model;

        var state = context.StateOf<GeneratorState>(generator) ?? generator.InitialState(context.Window.Start);
        _wasOn = state.IsOn;
        _initialKw = _wasOn ? WithinRunningRange(state.OutputKw) : 0;
        var availability = context.Availability(generator);
        _maxKw = [.. WindowSteps.Select(block => UsableKw(block.Periods.Min(period => availability[period])))];
        _lockedSteps = LockedSteps(state);
        _fuelLine =
            context.Request.FollowsFuelCurves && !context.IsIterated
                ? FuelLine.Of(context.Nameplate(generator))
                : FuelLine.AtFullLoad;
        _fuelFactors = context.EachPeriod(FuelFactor);

        _output = context.EachPeriod(period => AddOutput(period, availability[period]));
        _variables = AddVariables();
        AddRows();
    }

    private double FuelCostPerKwh =>
        _generator.CostPerKwh + _generator.Footprint.CostPerKwh(_context.Site.EmissionPrices);

    private double IdleCostPerHour => _generator.NoLoadCostPerH + (FuelCostPerKwh * _fuelLine.IdleKw);

    private IEnumerable<PeriodBlock> WindowSteps => _context.Periods.Blocks.Take(_context.Window.Count);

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

            var isWanted =
                _variables.OutputsIn[step].Max(output => relaxed[output]) > RoundUpShare * _generator.MinRunningKw;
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
        var outputKw = _context.EachPeriod(period => OutputKw(values, period));
        draft.AddSchedule(_generator, outputKw);

        foreach (var (period, kw) in outputKw.Index())
        {
            if (kw <= 0)
                continue;

            var hours = _context.Hours(period);
            draft.Add(_generator, Quantity.FuelKwh, period, (_fuelLine.IdleKw + (kw * _fuelFactors[period])) * hours);
            draft.Add(_generator, Quantity.SquaredKw2H, period, kw * kw * hours);
            draft.Add(_generator, Quantity.RunningHours, period, hours);

            var previousKw = period == 0 ? _initialKw : outputKw[period - 1];
            if (previousKw == 0)
                draft.Add(_generator, Quantity.Starts, period, amount: 1);
        }
    }

    private double OutputKw(VariableValues values, int period)
    {
        var kw = values[_output[period]];
        if (!_context.Periods.IsInWindow(period))
            return kw;
        return values.IsOn(_variables.On[_context.Periods.StepOf(period)]) ? WithinRunningRange(kw) : 0;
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

    /// <summary>
    /// Fuel for each kWh, as a multiple of that at full load. Only an iterated plan varies it by period.
    /// </summary>
    private double FuelFactor(int period) =>
        _context.OperatingKw(_generator.Id, period, BusDirection.Supply) is { } kw
            ? _context.Nameplate(_generator).FuelFactorAt(kw)
            : _fuelLine.Slope;

    private GeneratorVariables AddVariables()
    {
        Var[][] outputsIn = [.. WindowSteps.Select(block => _output[block.First..(block.Last + 1)])];
        var on = EachStep(AddOn);

        // Starts and stops are whole wherever the on/off states are, so they need not be integers themselves.
        var start = EachStep(step =>
            _model.AddVariable(Named("generator_start", step), upper: 1, cost: _generator.StartCost)
        );
        var stop = EachStep(step => _model.AddVariable(Named("generator_stop", step), upper: 1));
        return new GeneratorVariables(outputsIn, on, start, stop);
    }

    private Var[] EachStep(Func<int, Var> add) => [.. Enumerable.Range(0, _context.Window.Count).Select(add)];

    private Var AddOutput(int period, double availability)
    {
        var costPerKwh = FuelCostPerKwh * _fuelFactors[period];
        var isInWindow = _context.Periods.IsInWindow(period);
        if (!isInWindow)
        {
            var quadraticPerKwh = (_generator.QuadraticCost?.PerKw2H ?? 0) * _generator.MaxKw;
            costPerKwh += quadraticPerKwh + (IdleCostPerHour / _generator.MaxKw);
        }

        return _context.AddPower(
            new ControlledPower
            {
                Asset = _generator,
                Label = Named("generator_output", period),
                Direction = BusDirection.Supply,
                MaxKw = isInWindow ? _maxKw[_context.Periods.StepOf(period)] : UsableKw(availability),
                CostPerKwh = costPerKwh,
                FallbackKw = _initialKw,
            }
        );
    }

    private Var AddOn(int step)
    {
        var noLoadCost = IdleCostPerHour * _context.Window.StepHours;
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
            foreach (var period in _context.Periods.Blocks[step].Periods)
            {
                AddOutputRange(step, period);
                if (_generator.QuadraticCost is { PerKw2H: > 0 } quadratic)
                    AddQuadraticCost(quadratic, step, period);
            }

            AddMinimumTimes(step);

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

    private void AddOutputRange(int step, int period)
    {
        var (_, on, start, _) = _variables;
        var withheldAtStartKw = _generator.MaxKw - _generator.StartKw(_context.Window);
        _model
            .AtLeast(Named("generator_min", period), 0)
            .Plus(_output[period])
            .Minus(on[step], _generator.MinRunningKw);
        _model
            .AtMost(Named("generator_max", period), 0)
            .Plus(_output[period])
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
    private void AddQuadraticCost(QuadraticCost quadratic, int step, int period)
    {
        double BreakpointKw(int index) =>
            double.Lerp(_generator.MinRunningKw, _generator.MaxKw, (double)index / quadratic.Segments);

        var costPerHour = _model.AddVariable(Named("generator_quadratic", period), cost: _context.Hours(period));
        for (var segment = 0; segment < quadratic.Segments; segment++)
        {
            var fromKw = BreakpointKw(segment);
            var toKw = BreakpointKw(segment + 1);
            _model
                .AtLeast(Named($"generator_chord{segment}", period), 0)
                .Plus(costPerHour)
                .Minus(_output[period], quadratic.PerKw2H * (fromKw + toKw))
                .Plus(_variables.On[step], quadratic.PerKw2H * fromKw * toKw);
        }
    }

    private Label Named(string name, int index) => new(name, _generator.Id, index);
}
