namespace GridTwin.Planning;

internal sealed class GeneratorFormulation : IFormulation
{
    private readonly Generator _generator;
    private readonly PlanContext _context;
    private readonly bool _wasOn;
    private readonly double _startKw;
    private readonly int _lockedSteps;
    private readonly double[] _maxKw;
    private readonly double[] _fuelFactors;
    private readonly Var[] _output;
    private readonly Var[] _on;

    public GeneratorFormulation(Generator generator, PlanContext context)
    {
        (_generator, _context) = (generator, context);
        var (model, window, id) = (context.Model, context.Window, generator.Id);
        var state = context.StateOf<GeneratorState>(generator) ?? generator.InitialState(window.Start);
        _wasOn = state.IsOn;
        _startKw = _wasOn ? Math.Clamp(state.OutputKw, generator.LowestRunningKw, generator.MaxKw) : 0;
        _lockedSteps = window.StepsToCover(state.Since + (_wasOn ? generator.MinUp : generator.MinDown) - window.Start);

        // A fault overrides the minimum time on and the ramp down.
        _maxKw =
        [
            .. context
                .Availability(generator)
                .Select(left => generator.MaxKw * left)
                .Select(kw => kw < generator.LowestRunningKw ? 0 : kw),
        ];
        if (_wasOn && Array.IndexOf(_maxKw, 0) is >= 0 and var trip)
            _lockedSteps = Math.Min(_lockedSteps, trip);

        var (wasOn, costPerKwh) = (
            _wasOn ? 1 : 0,
            generator.CostPerKwh + generator.Footprint.CostPerKwh(context.Site.EmissionPrices)
        );
        _fuelFactors = context.EachStep(step =>
            context.OperatingKw(id, step, -1) is { } kw ? context.Nameplate(generator).FuelFactorAt(kw) : 1
        );
        _output = context.EachStep(step =>
            context.Power(
                generator,
                new("generator_output", id, step),
                _maxKw[step],
                -1,
                costPerKwh * _fuelFactors[step],
                1,
                fallbackKw: _startKw
            )
        );
        _on = context.EachStep(step =>
            model.Add(
                new("generator_on", id, step),
                step < _lockedSteps ? wasOn : 0,
                step < _lockedSteps ? wasOn : 1,
                generator.NoLoadCostPerH * context.Hours,
                _maxKw[step] > 0 ? wasOn : 0,
                isInteger: true
            )
        );
        var start = context.EachStep(step => model.Add(new("generator_start", id, step), 0, 1, generator.StartCost));
        var stop = context.EachStep(step => model.Add(new("generator_stop", id, step), 0, 1));

        var (upKw, downKw, firstKw, lastKw) = (
            generator.RampKwPerStep(window),
            generator.RampDownKwPerStep(window),
            generator.StartKw(window),
            generator.StopKw(window)
        );
        for (var step = 0; step < window.Count; step++)
        {
            var isFirst = step == 0;
            Var? onBefore = isFirst ? null : _on[step - 1],
                outputBefore = isFirst ? null : _output[step - 1];
            model
                .Equal(new("generator_switch", id, step), isFirst ? wasOn : 0)
                .Plus(_on[step])
                .Plus(onBefore, -1)
                .Plus(start[step], -1)
                .Plus(stop[step]);
            model
                .AtLeast(new("generator_min", id, step), 0)
                .Plus(_output[step])
                .Plus(_on[step], -generator.LowestRunningKw);
            model
                .AtMost(new("generator_max", id, step), 0)
                .Plus(_output[step])
                .Plus(_on[step], -generator.MaxKw)
                .Plus(start[step], generator.MaxKw - firstKw);
            Recent(
                model.AtMost(new("generator_min_up", id, step), 0).Plus(_on[step], -1),
                start,
                step,
                generator.MinUp,
                Array.LastIndexOf(_maxKw, 0, step) + 1
            );
            Recent(
                model.AtMost(new("generator_min_down", id, step), 1).Plus(_on[step]),
                stop,
                step,
                generator.MinDown,
                0
            );
            if (generator.QuadraticCost is { PerKw2H: > 0 } quadratic)
                AddChords(quadratic, step);
            if (upKw < generator.MaxKw)
            {
                model
                    .AtMost(new("generator_ramp_up", id, step), isFirst ? _startKw + (upKw * wasOn) : 0)
                    .Plus(_output[step])
                    .Plus(outputBefore, -1)
                    .Plus(onBefore, -upKw)
                    .Plus(start[step], -firstKw);
            }

            if (IsDerated(step) || Math.Min(downKw, lastKw) >= generator.MaxKw)
                continue;
            model
                .AtMost(
                    new("generator_ramp_down", id, step),
                    isFirst ? -_startKw + (Math.Abs(_startKw - lastKw) < Tolerance.Kw ? Tolerance.Kw : 0) : 0
                )
                .Plus(outputBefore)
                .Plus(_output[step], -1)
                .Plus(_on[step], -downKw)
                .Plus(stop[step], -lastKw);
        }

        if (Math.Max(upKw, downKw) < generator.MaxKw && !Enumerable.Range(0, window.Count).Any(IsDerated))
            Tighten(start, stop);
    }

    /// <summary>Runs wherever the relaxation leans on it, and wherever its minimum times and its ramp leave no choice.</summary>
    public IEnumerable<(Var, double)> Round(VariableValues relaxed)
    {
        var window = _context.Window;
        var (isOn, lockedUntil, lowestKw) = (_wasOn, _lockedSteps, _startKw);
        for (var step = 0; step < window.Count; step++)
        {
            var wanted = relaxed[_output[step]] > 0.3 * _generator.LowestRunningKw;
            if (IsDerated(step))
                lowestKw = 0;
            if (isOn && _maxKw[step] == 0)
                lockedUntil = step;
            if (wanted != isOn && step >= lockedUntil && lowestKw <= _generator.StopKw(window))
            {
                (isOn, lockedUntil) = (
                    wanted,
                    step + window.StepsToCover(wanted ? _generator.MinUp : _generator.MinDown)
                );
            }

            lowestKw -= _generator.RampDownKwPerStep(window);
            yield return (_on[step], isOn ? 1 : 0);
        }
    }

    public void Read(VariableValues values, PlanDraft draft)
    {
        var outputKw = _context.EachStep(step =>
            values[_on[step]] > 0.5
                ? Math.Clamp(values[_output[step]], _generator.LowestRunningKw, _generator.MaxKw)
                : 0
        );
        draft.Command(_generator, outputKw);
        foreach (var (step, kw) in outputKw.Index().Where(running => running.Item > 0))
        {
            draft.Add(_generator, Quantity.FuelKwh, step, kw * _fuelFactors[step] * _context.Hours);
            draft.Add(_generator, Quantity.SquaredKw2H, step, kw * kw * _context.Hours);
            draft.Add(_generator, Quantity.RunningHours, step, _context.Hours);
            if ((step == 0 ? _startKw : outputKw[step - 1]) == 0)
                draft.Add(_generator, Quantity.Starts, step, 1);
        }
    }

    /// <summary>Rows that any whole plan keeps anyway. They stop a generator that is half on from ramping as if it were two.</summary>
    private void Tighten(Var[] start, Var[] stop)
    {
        var (model, window, id, minKw, maxKw) = (
            _context.Model,
            _context.Window,
            _generator.Id,
            _generator.LowestRunningKw,
            _generator.MaxKw
        );
        var (upKw, downKw, firstKw, lastKw) = (
            _generator.RampKwPerStep(window),
            _generator.RampDownKwPerStep(window),
            _generator.StartKw(window),
            _generator.StopKw(window)
        );
        var upSteps = Math.Max(1, window.StepsToCover(_generator.MinUp));
        var sinceStart = Math.Min((upSteps + 1) / 2, (int)Math.Ceiling((maxKw - firstKw) / Math.Max(upKw, 1e-6)));
        for (var step = 0; step < window.Count; step++)
        {
            // A run is too long to have both a start and a stop this near.
            var reach = model.AtMost(new("generator_reach", id, step), 0).Plus(_output[step]).Plus(_on[step], -maxKw);
            for (var back = 0; back < sinceStart && back <= step; back++)
                reach.Plus(start[step - back], Math.Max(0, maxKw - firstKw - (back * upKw)));
            for (var ahead = 0; ahead < upSteps - sinceStart && step + 1 + ahead < window.Count; ahead++)
                reach.Plus(stop[step + 1 + ahead], Math.Max(0, maxKw - lastKw - (ahead * downKw)));
            if (step == 0)
                continue;

            model
                .AtMost(new("generator_rise", id, step), 0)
                .Plus(_output[step])
                .Plus(_output[step - 1], -1)
                .Plus(_on[step], -upKw - minKw)
                .Plus(_on[step - 1], minKw)
                .Plus(start[step], upKw + minKw - firstKw);
            model
                .AtMost(new("generator_fall", id, step), 0)
                .Plus(_output[step - 1])
                .Plus(_output[step], -1)
                .Plus(_on[step - 1], -downKw - minKw)
                .Plus(_on[step], minKw)
                .Plus(stop[step], downKw + minKw - lastKw);
        }
    }

    private void AddChords(QuadraticCost quadratic, int step)
    {
        var cost = _context.Model.Add(
            new("generator_quadratic", _generator.Id, step),
            0,
            double.PositiveInfinity,
            _context.Hours
        );
        double EdgeKw(int index) =>
            double.Lerp(_generator.LowestRunningKw, _generator.MaxKw, (double)index / quadratic.Segments);
        for (var index = 0; index < quadratic.Segments; index++)
        {
            _context
                .Model.AtLeast(new($"generator_chord{index}", _generator.Id, step), 0)
                .Plus(cost)
                .Plus(_output[step], -quadratic.PerKw2H * (EdgeKw(index) + EdgeKw(index + 1)))
                .Plus(_on[step], quadratic.PerKw2H * EdgeKw(index) * EdgeKw(index + 1));
        }
    }

    private bool IsDerated(int step) => _maxKw[step] < _generator.MaxKw - Tolerance.Kw;

    private void Recent(Constraint row, Var[] switches, int step, Duration minimumTime, int earliest)
    {
        var steps = Math.Max(1, _context.Window.StepsToCover(minimumTime));
        for (var earlier = Math.Max(earliest, step - steps + 1); earlier <= step; earlier++)
            row.Plus(switches[earlier]);
    }
}
