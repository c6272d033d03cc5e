namespace GridTwin.Simulation;

/// <summary>Output may move once a step by the ramp, as in the planner, so that a plan's level steps can be followed.</summary>
internal sealed class GeneratorPhysics(Generator generator, TimeGrid time, Profile availability) : Physics(time.Start)
{
    private GeneratorState _past = generator.InitialState(time.Start);
    private GeneratorState _next = generator.InitialState(time.Start);
    private double _lastStepKw = generator.InitialKw;
    private Instant _warmAt = time.Start;

    protected override void Advance(Instant from, Instant to, AssetReading reading)
    {
        if (_next.IsOn != _past.IsOn)
            reading.Events.Add(new(from, generator.Id, _next.IsOn ? "start" : "stop"));
        if (_next.IsOn && !_past.IsOn)
            reading.Amounts.Add((Quantity.Starts, 1));
        _past = _next;
        if (to >= time.NextBoundaryAfter(from))
            _lastStepKw = _past.OutputKw;
    }

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (now, askedKw) = (instruction.Now, instruction.SetPoint?.PowerKw ?? 0);
        var wantsOn = askedKw > Tolerance.Kw;
        var freeAt = _past.Since + (_past.IsOn ? generator.MinUp : generator.MinDown);
        var isHeld = wantsOn != _past.IsOn && now < freeAt;

        // A fault overrides the ramp down, and one that leaves less than the minimum trips the generator.
        var maxKw = generator.MaxKw * availability.At(now);
        var (isDerated, isTripped) = (maxKw < generator.MaxKw, maxKw < generator.LowestRunningKw);
        var isOn =
            !isTripped
            && (
                isHeld
                    ? _past.IsOn
                    : wantsOn || (_past.IsOn && !isDerated && _lastStepKw > generator.StopKw(time) + Tolerance.Kw)
            );
        reading.WakeAt(availability.NextChangeAfter(now));
        if (isHeld)
            reading.WakeAt(freeAt);
        if (isOn && !_past.IsOn)
            _warmAt = now + generator.StartDelay;

        var isWarmingUp = isOn && now < _warmAt;
        var aimKw = wantsOn ? Math.Clamp(askedKw, generator.LowestRunningKw, generator.MaxKw) : 0;
        var outputKw = isOn && !isWarmingUp ? Math.Min(maxKw, WithinRamp(aimKw, isDerated)) : 0;
        if (isWarmingUp)
            reading.WakeAt(_warmAt);
        else if (isOn && outputKw != aimKw)
            reading.WakeAt(time.NextBoundaryAfter(now));
        if (instruction.SetPoint is not null && !isWarmingUp)
        {
            reading.Breach = AssetReading.Derated(aimKw, isTripped ? 0 : maxKw)
                ?? Refusal(outputKw - aimKw, isHeld)
                ?? AssetReading.OutOfRange(askedKw, aimKw);
        }

        // On an island the governor follows the load, faster than the ramp.
        if (outputKw > 0)
            reading.Flexibility = new(BalancingRole.Generator, -maxKw, -generator.LowestRunningKw);
        if (outputKw > 0 && instruction.ForcedDrawKw is { } forcedKw)
            outputKw = -forcedKw;

        _next = new(isOn, isOn == _past.IsOn ? _past.Since : now, outputKw)
        {
            HighestKw = isWarmingUp || isTripped ? 0 : maxKw,
        };
        reading.PowerKw = outputKw;
        reading.State = _past with { Next = _next };
        reading.Rates.Add((Quantity.RunningHours, isOn ? 1 : 0));
        reading.Rates.Add((Quantity.FuelKwh, outputKw > 0 ? outputKw * generator.FuelFactorAt(outputKw) : 0));
        reading.Rates.Add((Quantity.SquaredKw2H, outputKw * outputKw));
    }

    private double WithinRamp(double aimKw, bool mayDrop)
    {
        var highestKw = _lastStepKw > 0 ? _lastStepKw + generator.RampKwPerStep(time) : generator.StartKw(time);
        return Math.Min(
            highestKw,
            Math.Max(
                aimKw,
                Math.Max(generator.LowestRunningKw, mayDrop ? 0 : _lastStepKw - generator.RampDownKwPerStep(time))
            )
        );
    }

    private Breach? Refusal(double differenceKw, bool isHeld)
    {
        if (Math.Abs(differenceKw) <= 2 * Tolerance.Kw)
            return null;
        if (!isHeld)
        {
            return Breach.OfPower(
                "ramp",
                "The set-point changes faster than the generator can ramp.",
                Math.Abs(differenceKw)
            );
        }

        return _past.IsOn
            ? Breach.OfPower("min_up", "It is told to stop before its minimum time on has passed.", differenceKw)
            : Breach.OfPower("min_down", "It is told to start before its minimum time off has passed.", -differenceKw);
    }
}
